sources += files(
  'clump.c',
  'components.c',
  'discs.c',
  'moments.c',
  'neighbours.c',
  'power_cell.c',
)

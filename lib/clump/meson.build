sources += files(
  'clump.c',
  'components.c',
  'moments.c',
  'neighbours.c',
  'power_cell.c',
)

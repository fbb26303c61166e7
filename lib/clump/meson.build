sources += files(
  'clipped.c',
  'clump.c',
  'components.c',
  'discs.c',
  'moments.c',
  'neighbours.c',
  'power_cell.c',
  'share.c',
)

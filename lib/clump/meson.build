sources += files(
  'cell.c',
  'chords.c',
  'clump.c',
  'fit.c',
  'gap.c',
  'moments.c',
  'neighbours.c',
  'overlap.c',
  'pieces.c',
  'protrusion.c',
)

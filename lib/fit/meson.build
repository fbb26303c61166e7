sources += files(
  'chords.c',
  'dice.c',
  'fit.c',
  'gap.c',
  'protrusion.c',
)

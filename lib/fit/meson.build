sources += files(
  'align.c',
  'chords.c',
  'dice.c',
  'fit.c',
  'gap.c',
  'protrusion.c',
)
subdir('contact')

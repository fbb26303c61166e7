sources += files(
  'align.c',
  'descriptors.c',
  'dice.c',
  'fit.c',
  'gap.c',
  'holes.c',
  'protrusion.c',
)
subdir('contact')

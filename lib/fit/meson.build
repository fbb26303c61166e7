sources += files(
  'align.c',
  'dice.c',
  'fit.c',
  'gap.c',
  'protrusion.c',
)
subdir('contact')

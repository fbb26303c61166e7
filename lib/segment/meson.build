sources += files(
  'basins.c',
  'connected.c',
  'container.c',
  'correct.c',
  'crevices.c',
  'extent.c',
  'grains.c',
  'otsu.c',
  'padding.c',
  'phases.c',
  'select.c',
  'spread.c',
  'survey.c',
  'threshold.c',
  'trend.c',
  'tube.c',
  'wall_blur.c',
  'warnings.c',
  'watershed.c',
)
kernels += files(
  'uphill_kernel.c',
)

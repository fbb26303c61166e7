sources += files(
  'bed.c',
  'cell_list.c',
  'container.c',
  'fill.c',
  'grading.c',
  'grow.c',
  'measure.c',
  'pairs.c',
  'population.c',
  'relax.c',
  'scatter.c',
  'specimen.c',
  'template.c',
)
kernels += files('forces_kernel.c', 'pairs_kernel.c')

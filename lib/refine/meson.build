sources += files(
  'breathe.c',
  'confine.c',
  'connect.c',
  'depth.c',
  'directions.c',
  'exchange.c',
  'lattice.c',
  'match.c',
  'pipeline.c',
  'refine.c',
  'refiner.c',
  'relax.c',
  'score.c',
  'tally.c',
)
kernels += files('caps_kernel.c', 'patch_kernel.c', 'score_kernel.c', 'tally_kernel.c')

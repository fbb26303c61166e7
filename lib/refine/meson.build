sources += files(
  'apart.c',
  'assemblage.c',
  'breathe.c',
  'confine.c',
  'connect.c',
  'coverage.c',
  'directions.c',
  'exchange.c',
  'lattice.c',
  'match.c',
  'packing.c',
  'refine.c',
  'refiner.c',
  'relax.c',
  'score.c',
  'signed_distance.c',
)
kernels += files(
  'caps_kernel.c',
  'coverage_kernel.c',
  'patch_kernel.c',
  'score_kernel.c',
)


sources += files(
  'cut_mesh.c',
  'cut_union.c',
  'fragments.c',
  'refit.c',
)
kernels += files('sift_kernel.c')

sources += files(
  'distances.c',
  'edt.c',
  'field.c',
)
kernels += files(
  'edt_kernel.c',
  'runs_kernel.c',
)

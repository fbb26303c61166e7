sources += files(
  'distances.c',
  'edt.c',
  'field.c',
  'layout.c',
)
kernels += files(
  'edt_kernel.c',
  'runs_kernel.c',
)

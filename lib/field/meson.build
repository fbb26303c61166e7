sources += files(
  'distances.c',
  'edt.c',
  'field.c',
  'layout.c',
  'window.c',
)
kernels += files(
  'edt_kernel.c',
  'runs_kernel.c',
)

sources += files(
  'array.c',
  'array_select.c',
  'boundary.c',
  'cavities.c',
  'cover.c',
  'grid.c',
  'mask.c',
  'scan.c',
  'scan_labels.c',
  'voxelise.c',
)
kernels += files(
  'cover_kernel.c',
)

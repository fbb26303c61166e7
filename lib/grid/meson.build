sources += files(
  'array.c',
  'array_select.c',
  'cavities.c',
  'cover.c',
  'geometry.c',
  'grid.c',
  'label_runs.c',
  'mask.c',
  'morphology.c',
  'region.c',
  'scan.c',
  'scan_labels.c',
  'scan_porosity.c',
  'solid.c',
  'voxelise.c',
  'smooth/fields.c',
  'smooth/isosurface.c',
  'smooth/samples.c',
  'smooth/smooth.c',
)
kernels += files(
  'cover_kernel.c',
)

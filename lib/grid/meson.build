sources += files(
  'boundary.c',
  'cavities.c',
  'cover.c',
  'grid.c',
  'mask.c',
  'voxelise.c',
)

sources += files(
  'batch.c',
  'clump_from_grid.c',
  'mesh_create.c',
)

subdir('breakage')
subdir('packing')
subdir('volume')

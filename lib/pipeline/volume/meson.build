sources += files(
  'grid_create.c',
  'scan_create.c',
  'scan_from_mesh.c',
)

sources += files(
  'clump.c',
  'grid.c',
  'grid_from_spheres.c',
  'mesh.c',
  'scan.c',
  'scan_from_mesh.c',
)

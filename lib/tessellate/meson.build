sources += files(
  'arcs.c',
  'clean_up.c',
  'collapse.c',
  'sphere_mesh.c',
  'stitch.c',
  'tessellate.c',
)

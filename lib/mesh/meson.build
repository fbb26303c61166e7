sources += files(
  'bodies.c',
  'bvh.c',
  'bvh_boxes.c',
  'bvh_queries.c',
  'cast.c',
  'figure.c',
  'mesh.c',
  'surface.c',
  'triangulate.c',
)
kernels += files(
  'nearest_kernel.c',
)

sources += files(
  'bodies.c',
  'bvh.c',
  'bvh_boxes.c',
  'bvh_queries.c',
  'cap.c',
  'cast.c',
  'clip.c',
  'figure.c',
  'mesh.c',
  'surface.c',
  'triangulate.c',
)
kernels += files(
  'nearest_kernel.c',
)

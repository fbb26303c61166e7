sources += files(
  'closed_mesh.c',
  'convex_polygon.c',
  'duplicates.c',
  'facet.c',
  'fins.c',
  'holes.c',
  'nesting.c',
  'overlaps.c',
  'repair.c',
  'seams.c',
  'weld.c',
  'winding.c',
)

sources += files(
  'cut_mesh.c',
  'cut_union.c',
  'fragments.c',
)

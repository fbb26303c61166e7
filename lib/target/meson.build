sources += files(
  'chords.c',
  'cut_mesh.c',
  'cut_union.c',
  'fragments.c',
  'lattice.c',
  'mesh.c',
  'outline.c',
  'target.c',
  'union.c',
  'voxels.c',
)

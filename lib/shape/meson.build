sources += files(
  'calipers.c',
  'descriptors.c',
  'group.c',
  'harmonics.c',
  'hull.c',
  'named.c',
  'poles.c',
  'rings.c',
  'subgroups.c',
  'symmetry.c',
)

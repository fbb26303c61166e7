sources += files(
  'basins.c',
  'connected.c',
  'otsu.c',
  'watershed.c',
)

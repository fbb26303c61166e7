sources += files(
  'batch.c',
  'clump_from_grid.c',
)

subdir('breakage')
subdir('packing')
subdir('volume')

sources += files(
  'batch.c',
  'clump_from_grid.c',
  'scan_clumps.c',
)

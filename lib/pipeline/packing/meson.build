sources += files(
  'fabric.c',
  'scan_clumps.c',
)

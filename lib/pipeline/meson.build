sources += files(
  'batch.c',
  'breakage.c',
  'check.c',
  'clump_from_grid.c',
  'keep_apart.c',
  'plan.c',
  'revise.c',
  'scan_clumps.c',
  'sweep.c',
  'symmetry.c',
  'unmet.c',
  'win_back.c',
)

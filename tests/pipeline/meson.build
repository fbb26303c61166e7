suites += {
  'pipeline-batch': files('batch.c'),
  'pipeline-clump': [targets, files('clump_from_grid.c')],
  'pipeline-promises': [targets, files('promises.c')],
}

subdir('breakage')
subdir('packing')
subdir('volume')

suites += {
  'pipeline-batch': files('batch.c'),
  'pipeline-clump': [targets, files('clump_from_grid.c')],
}

subdir('breakage')
subdir('packing')
subdir('volume')

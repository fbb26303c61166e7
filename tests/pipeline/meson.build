suites += {
  'pipeline-batch': files('batch.c'),
  'pipeline-clump': [targets, files('clump_from_grid.c')],
  'pipeline-scan': files('scan_clumps.c'),
}

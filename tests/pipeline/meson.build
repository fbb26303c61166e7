guarantees = files('drawn.c', 'guarantees.c')
suites += {
  'pipeline-batch': files('batch.c'),
  'pipeline-breakage': [targets, files('breakage.c')],
  'pipeline-clump': [targets, files('clump_from_grid.c')],
  'pipeline-guarantees': guarantees,
  'pipeline-promises': [targets, files('promises.c')],
  'pipeline-scan': files('scan_clumps.c'),
}

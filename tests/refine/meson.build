suites += {
  'pipeline': [targets, files('pipeline.c')],
  'refine': [targets, files('refine.c')],
}

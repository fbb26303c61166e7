suites += {
  'batch-scan': files('scan.c'),
  'batch-run': files('run.c'),
  'batch-packing': files('../write/files.c', 'packing.c'),
}

suites += {
  'mesh-corpus': files('corpus.c', 'oracle.c'),
  'mesh-create': files('create.c', 'oracle.c'),
  'mesh-queries': files('oracle.c', 'queries.c'),
}

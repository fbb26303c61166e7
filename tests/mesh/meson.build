suites += {'mesh-queries': files('oracle.c', 'queries.c')}

suites += {'solve': files('solve.c')}

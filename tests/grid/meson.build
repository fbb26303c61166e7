suites += {'grid': files('grid.c')}

suites += {'grid': files('grid.c')}
suites += {'grid-morphology': files('morphology.c')}
suites += {'grid-label-runs': files('label_runs.c')}
suites += {'grid-fields': files('fields.c')}

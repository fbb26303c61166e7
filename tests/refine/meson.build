suites += {'refine': [targets, files('refine.c')]}


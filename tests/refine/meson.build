suites += {'refine': [targets, files('refine.c')]}

subdir('apart')

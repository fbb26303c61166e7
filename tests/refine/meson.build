suites += {'refine': [targets, files('refine.c')], 'refine-kernels': [targets, files('kernels.c')]}

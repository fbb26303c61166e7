suites += {'pipeline-surface': [targets, files('surface.c')]}

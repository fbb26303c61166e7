suites += {'pipeline-breakage': [targets, files('cut.c')]}

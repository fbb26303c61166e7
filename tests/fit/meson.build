suites += {'fit': [sample_clumps, files('fit.c')]}

suites += {'tessellate': [sample_clumps, files('tessellate.c')]}

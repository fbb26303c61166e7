suites += {'packing': [sample_clumps, files('packing.c')]}

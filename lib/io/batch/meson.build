sources += files('clumps.c', 'packing.c', 'run.c', 'scan_file.c')

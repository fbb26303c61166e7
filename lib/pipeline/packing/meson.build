sources += files('scan_clumps.c')

suites += {'pipeline-scan': files('scan_clumps.c')}

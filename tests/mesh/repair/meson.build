suites += {'mesh-repair': files('../oracle.c', 'faults.c', 'repair.c')}

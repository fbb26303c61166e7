suites += {'field': files('edt.c', 'oracle.c')}

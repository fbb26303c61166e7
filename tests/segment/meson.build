suites += {'segment': files('segment.c')}

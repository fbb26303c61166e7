suites += {'base': files('base.c'), 'base-guest': files('guest.c', '../generate/targets.c')}

suites += {'base': files('base.c')}
if host_machine.system() != 'windows'
  suites += {'base-guest': files('guest.c', '../generate/targets.c')}
endif

sources += files('body.c', 'join.c', 'necks.c', 'network.c')

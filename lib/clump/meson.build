sources += files('cell.c', 'clump.c', 'moments.c', 'neighbours.c', 'pieces.c')

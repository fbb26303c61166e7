sources += files('grid.c', 'mask.c')

sources += files('cast.c', 'mesh.c', 'nearest.c', 'surface.c', 'tree.c', 'visit.c', 'weld.c')

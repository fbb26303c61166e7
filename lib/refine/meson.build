sources += files('breathe.c', 'confine.c', 'connect.c', 'directions.c', 'exchange.c', 'lattice.c', 'match.c', 'pipeline.c', 'refine.c', 'refiner.c', 'relax.c')
kernels += files('patch_kernel.c', 'tally_kernel.c')

sources += files('lbfgs.c')
kernels += files('lbfgs_kernel.c')

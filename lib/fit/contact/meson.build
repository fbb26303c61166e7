sources += files('cloud.c', 'contact.c')
kernels += files('approach_kernel.c')

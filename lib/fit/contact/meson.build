sources += files('cloud.c', 'contact.c', 'touch.c')
kernels += files('approach_kernel.c')

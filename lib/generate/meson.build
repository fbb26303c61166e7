sources += files('generator.c', 'masked.c', 'maxima.c', 'medial.c', 'quantities.c', 'queue.c', 'watch.c')
kernels += files('gain_kernel.c', 'ridge_kernel.c', 'sift_kernel.c')

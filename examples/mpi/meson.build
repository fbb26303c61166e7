# The command's batches on a cluster. The library itself never links MPI.
mpi = dependency('mpi', language: 'c', required: false, include_type: 'system')
build_mpi_example = mpi.found() and not meson.is_cross_build()
if build_mpi_example
  mss_clump_mpi = executable('mss-clump-mpi', 'main.c', dependencies: [command_dep, mpi])
endif

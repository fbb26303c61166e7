# The command's batches on a cluster. The library itself never links MPI.
mpi_wanted = get_option('mpi').disable_auto_if(meson.is_cross_build()).require(
  with_command,
  error_message: 'the MPI example is built on the command',
)
mpi = dependency('mpi', language: 'c', required: mpi_wanted, include_type: 'system')
build_mpi_example = mpi.found()
if build_mpi_example
  mss_clump_mpi = executable('mss-clump-mpi', 'main.c', dependencies: [command_dep, mpi])
endif

# Everything but main(), which the MPI example shares.
command_code = static_library(
  'command',
  'command.c',
  'cut.c',
  'particle.c',
  'single.c',
  'arguments/options.c',
  'arguments/pairing.c',
  'arguments/request.c',
  'arguments/values.c',
  'batch/batch.c',
  'batch/collect.c',
  'batch/digest.c',
  'batch/keys.c',
  'batch/migrate.c',
  'batch/names.c',
  'batch/packing.c',
  'batch/particle_list.c',
  'batch/record.c',
  'batch/run.c',
  'batch/state.c',
  'batch/summary.c',
  'batch/work.c',
  dependencies: command_support_dep,
)
command_dep = declare_dependency(
  link_with: command_code,
  include_directories: include_directories('.'),
  dependencies: command_support_dep,
)

manifest = []
if host_machine.system() == 'windows'
  manifest = import('windows').compile_resources(
    'windows/mss-clump.rc',
    depend_files: 'windows/mss-clump.manifest',
    include_directories: 'windows',
  )
endif

mss_clump = executable('mss-clump', 'main.c', manifest, dependencies: command_dep, install: true)
install_man('mss-clump.1')

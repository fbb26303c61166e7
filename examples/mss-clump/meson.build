# Everything but main(), which the MPI example shares.
command_args = ['-D_DEFAULT_SOURCE', '-D_FILE_OFFSET_BITS=64']
command_code = static_library(
  'command',
  'batch.c',
  'claims.c',
  'collect.c',
  'command.c',
  'console.c',
  'digest.c',
  'names.c',
  'options.c',
  'pairing.c',
  'particle.c',
  'record.c',
  'request.c',
  'roster.c',
  'single.c',
  'state.c',
  'summary.c',
  'system.c',
  'values.c',
  'work.c',
  c_args: command_args,
  dependencies: [mss_dep, libm],
)
command_dep = declare_dependency(
  link_with: command_code,
  compile_args: command_args,
  include_directories: include_directories('.'),
  dependencies: [mss_dep, libm],
)

mss_clump = executable('mss-clump', 'main.c', dependencies: command_dep, install: true)
install_man('mss-clump.1')

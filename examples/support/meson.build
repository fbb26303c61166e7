# What the commands share: the parser, the console, and paths.
support_args = ['-D_DEFAULT_SOURCE', '-D_FILE_OFFSET_BITS=64']
support_include = include_directories('..')
command_support_dep = declare_dependency(
  link_with: static_library(
    'command-support',
    'buffer.c',
    'console.c',
    'lines.c',
    'outputs.c',
    'parser.c',
    'path_conflicts.c',
    'system.c',
    'values.c',
    'volume_options.c',
    c_args: support_args,
    include_directories: support_include,
    dependencies: [mss_dep, libm],
  ),
  compile_args: support_args,
  include_directories: support_include,
  dependencies: [mss_dep, libm],
)

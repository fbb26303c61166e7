# Each folder adds to `suites`: a name, and the sources of one Check program.
suites = {}
foreach folder : layers
  subdir(folder)
endforeach

support = static_library(
  'support',
  'support/harness.c',
  'support/shapes.c',
  dependencies: [internal_dep, check],
)
support_dep = declare_dependency(
  link_with: support,
  include_directories: include_directories('.'),
  dependencies: [internal_dep, check],
  link_args: ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc'],
)

foreach name, files : suites
  test(name, executable('test-' + name, files, dependencies: support_dep), timeout: 600)
endforeach

foreach folder : ['fuzz', 'integration', 'bench']
  subdir(folder)
endforeach

# Each folder adds to `suites`: a name, and the sources of one Check program.
suites = {}
foreach folder : layers
  subdir(folder)
endforeach

# Windows lacks what some suites try: pipes, links, permissions, fork and locales of a thread's own.
posix_only = ['base-guest', 'read-corpus', 'read-files', 'read-locale', 'write-output']
on_windows = host_machine.system() == 'windows'
# Check's header takes MinGW's printf for Microsoft's, and lets an assertion seem to return.
check_args = on_windows ? ['-Wno-format', '-Wno-maybe-uninitialized'] : []

support = static_library(
  'support',
  'support/harness.c',
  'support/shapes.c',
  c_args: check_args,
  dependencies: [internal_dep, check],
)
support_dep = declare_dependency(
  link_with: support,
  compile_args: check_args,
  include_directories: include_directories('.'),
  dependencies: [internal_dep, check],
  link_args: ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc'],
)

# These judge the quality of many fits, on paths that other tests take too. Under the sanitisers they
# take minutes, so there they are left to .ci/slow.
long = ['pipeline-clump', 'pipeline-promises']

foreach name, files : suites
  if not (on_windows and name in posix_only)
    test(
      name,
      executable('test-' + name, files, dependencies: support_dep),
      suite: name in long ? ['long'] : [],
      timeout: 600,
    )
  endif
endforeach

unchecked = executable(
  'test-without-last-check',
  [guarantees, 'pipeline/no_last_check.c'],
  dependencies: support_dep,
  link_args: '-Wl,--wrap=mss_last_check',
)
test('pipeline-without-last-check', unchecked, env: {'MSS_DRAWS': '12'}, should_fail: true)

foreach folder : ['fuzz', 'integration', 'bench']
  subdir(folder)
endforeach

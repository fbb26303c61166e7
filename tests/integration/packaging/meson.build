# The quick checks of the ABI and the bindings. Those that need builds of their own are the scripts
# beside this file, which CI runs.
packaging = {'suite': 'packaging', 'timeout': 300}
pthreads = dependency('threads')
threads_test = executable('test-threads', 'threads.c', dependencies: [mss_dep, pthreads])
test('threads', threads_test, kwargs: packaging)
if meson.is_cross_build()
  subdir_done()
endif

tested = []
bindings = '../../../bindings'
interface_environment = {
  'PYTHONPATH': meson.project_source_root() / 'bindings',
  'MSS_CC': ' '.join(cc.cmd_array()),
}
foreach library : libraries
  kind = library.full_path().endswith('.a') ? 'MSS_STATIC' : 'MSS_SHARED'
  interface_environment += {kind: '"@0@"'.format(library.full_path())}
endforeach

if add_languages('cpp', native: false, required: false)
  interface_environment += {'MSS_CXX': ' '.join(meson.get_compiler('cpp').cmd_array())}
  cpp17 = {'override_options': ['cpp_std=c++17'], 'cpp_args': '-Wshadow'}
  executable('example-cpp', bindings / 'cpp/example.cpp', dependencies: mss_dep, kwargs: cpp17)
  cpp_test = executable(
    'test-cpp',
    bindings / 'cpp/test.cpp',
    include_directories: cpp_include,
    dependencies: support_dep,
    kwargs: cpp17,
  )
  test('binding-cpp', cpp_test, kwargs: packaging)
  tested += 'cpp'
endif

# Neither Python nor gfortran brings the runtime of the C compiler's sanitisers.
sanitised = get_option('b_sanitize') != 'none'

if not sanitised and add_languages('fortran', native: false, required: false)
  fc = meson.get_compiler('fortran')
  interface_environment += {'MSS_FC': ' '.join(fc.cmd_array())}
  f2008 = {
    'dependencies': mss_dep,
    'override_options': ['fortran_std=f2008', 'optimization=0'],
    'fortran_args': fc.get_supported_arguments('-fcheck=bounds,pointer'),
  }
  module = static_library('mss-fortran', mss_fortran_sources, kwargs: f2008)
  foreach name : ['test', 'example']
    source = bindings / 'fortran' / name + '.f90'
    program = executable(name + '-fortran', source, link_with: module, kwargs: f2008)
    test('binding-fortran-' + name, program, kwargs: packaging)
  endforeach
  tested += 'fortran'
endif

# The first Python on the path need not be the one that has NumPy.
foreach candidate : sanitised ? [] : ['python3', '/usr/bin/python3']
  numpy_python = find_program(candidate, required: false)
  if not numpy_python.found()
    continue
  elif run_command(numpy_python, '-c', 'import numpy', check: false).returncode() != 0
    continue
  endif
  test(
    'interface',
    numpy_python,
    args: ['-B', files('test_interface.py')],
    env: interface_environment,
    depends: libraries,
    kwargs: packaging,
  )
  if get_option('default_library') != 'static'
    test(
      'binding-python',
      numpy_python,
      args: ['-B', files(bindings / 'python/test_libmss.py')],
      env: {'MSS_LIBRARY': libmss.full_path()},
      depends: libmss,
      kwargs: packaging,
    )
    tested += 'python'
  endif
  break
endforeach

foreach language : sanitised ? ['cpp'] : ['cpp', 'fortran', 'python']
  if language not in tested
    test('binding-' + language, find_program('sh'), args: ['-c', 'exit 77'], kwargs: packaging)
  endif
endforeach

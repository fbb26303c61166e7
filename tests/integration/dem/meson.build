# The system's Python comes first, as it is the one that has the distribution's YADE and VTK.
dem_python = find_program('/usr/bin/python3', 'python3', required: false)
if not dem_python.found() or meson.is_cross_build()
  subdir_done()
endif

write_cases = executable(
  'write-cases',
  'write_cases.c',
  '../../support/shapes.c',
  include_directories: include_directories('../..'),
  dependencies: [internal_dep, check],
)
dem_environment = {'MSS_WRITE_CASES': write_cases.full_path()}
foreach name : ['documents', 'lammps', 'liggghts', 'vtk', 'yade']
  test(
    'dem-' + name,
    dem_python,
    args: ['-B', files('test_' + name + '.py')],
    env: dem_environment,
    depends: write_cases,
    suite: 'integration',
    timeout: 300,
  )
endforeach

if get_option('examples')
  test(
    'dem-pour',
    dem_python,
    args: ['-B', files('test_examples.py'), 'Pour'],
    env: {'MSS_CLUMP': mss_clump.full_path()},
    depends: mss_clump,
    suite: 'integration',
    timeout: 300,
  )
endif

if is_variable('drop_clump')
  test(
    'dem-drop',
    dem_python,
    args: ['-B', files('test_examples.py'), 'Drop'],
    # LAMMPS and MPI keep memory to the end, which is not ours to free.
    env: {'DROP_CLUMP': drop_clump.full_path(), 'ASAN_OPTIONS': 'detect_leaks=0'},
    depends: drop_clump,
    suite: 'integration',
    timeout: 300,
  )
endif

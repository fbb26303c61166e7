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

if not with_command
  subdir_done()
endif

# LAMMPS and MPI keep memory to the end, which is not ours to free.
programs = {
  'MSS_CLUMP': mss_clump.full_path(),
  'MSS_PACK': mss_pack.full_path(),
  'ASAN_OPTIONS': 'detect_leaks=0',
}
runs = {
  'pour': ['test_examples.py', 'Pour'],
  'beds': ['test_examples.py', 'Beds'],
  'bonded': ['test_bonded.py'],
  'crush': ['test_crush.py'],
  'packings': ['test_packings.py'],
  'rolling': ['test_rolling.py'],
  'tutorial': ['test_tutorial.py'],
}
linked = []
if is_variable('drop_clump')
  programs += {'DROP_CLUMP': drop_clump.full_path(), 'BREAK_CLUMP': break_clump.full_path()}
  runs += {'drop': ['test_examples.py', 'Drop'], 'break': ['test_examples.py', 'Break']}
  linked = [drop_clump, break_clump]
endif
if with_examples
  programs += {'MSS_SAMPLE_GRAIN': sample_grain.full_path()}
  linked += sample_grain
endif
foreach name, words : runs
  test(
    'dem-' + name,
    dem_python,
    args: ['-B', files(words[0]), words.length() > 1 ? words[1] : '-v'],
    env: programs,
    depends: [mss_clump, mss_pack, linked],
    suite: 'integration',
    timeout: 600,
  )
endforeach

# The system's Python comes first, as it is the one that has the distribution's NumPy and VTK.
command_python = find_program('/usr/bin/python3', 'python3', required: false)
if not with_examples or not with_command or not command_python.found() or meson.is_cross_build()
  subdir_done()
endif

command_programs = {
  'MSS_CLUMP': mss_clump,
  'MSS_SAMPLE_GRAIN': sample_grain,
  'MSS_EMBED': embed,
  'MSS_STEP': step,
}
if build_mpi_example
  command_programs += {'MSS_CLUMP_MPI': mss_clump_mpi}
endif
command_environment = environment()
command_depends = []
foreach variable, program : command_programs
  command_environment.set(variable, program.full_path())
  command_depends += program
endforeach

foreach name : ['usage', 'single', 'files', 'labels', 'resume', 'mpi', 'cases', 'volumes', 'planar']
  test(
    'command-' + name,
    command_python,
    args: ['-B', files('test_' + name + '.py')],
    env: command_environment,
    depends: command_depends,
    suite: 'integration',
    timeout: 600,
  )
endforeach

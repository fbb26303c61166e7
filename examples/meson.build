# The examples: clients of the public header alone.
embed = executable('embed', 'embed.c', dependencies: mss_dep)
step = executable('step', 'step.c', dependencies: mss_dep)
sample_grain = executable('sample-grain', 'sample-grain.c', dependencies: libm)

# examples/web/build compiles this for the browser. Here it only keeps up with the header.
static_library('web-bridge', 'web/bridge.c', dependencies: mss_dep)

subdir('lammps')
subdir('mpi')
subdir('paper')

# The command and the examples: clients of the public header alone.
subdir('mss-clump')
subdir('lammps')
subdir('mpi')
subdir('paper')

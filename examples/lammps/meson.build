liblammps = dependency('liblammps', required: get_option('lammps'), method: 'pkg-config')
if liblammps.found() and cc.has_header('lammps/library.h', dependencies: liblammps)
  drop_clump = executable('drop-clump', 'drop.c', dependencies: [mss_dep, liblammps, libm])
  break_clump = executable('break-clump', 'break.c', dependencies: [mss_dep, liblammps, libm])
endif

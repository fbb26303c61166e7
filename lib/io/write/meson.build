sources += files(
  'comments.c',
  'csv.c',
  'file.c',
  'json.c',
  'lammps.c',
  'liggghts.c',
  'mercurydpm.c',
  'output.c',
  'text.c',
  'vtk.c',
  'yade.c',
)

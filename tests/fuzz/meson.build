# A libFuzzer target for each reader. run.sh makes the build that links them; any other build only
# compiles them, so that they keep up with the library.
fuzz_targets = {
  'stl': ['mesh.c', 'BINARY_STL'],
  'obj': ['mesh.c', 'OBJ'],
  'ply': ['mesh.c', 'PLY'],
  'off': ['mesh.c', 'OFF'],
  'npy': ['volume.c', 'NPY'],
  'tiff': ['volume.c', 'TIFF'],
  'vtk': ['mesh.c', 'VTK'],
  'vtk-xml': ['mesh.c', 'VTK_XML'],
  'npz': ['volume.c', 'ZIP'],
  'matlab': ['volume.c', 'MATLAB'],
  'nrrd': ['volume.c', 'NRRD'],
  'metaimage': ['volume.c', 'METAIMAGE'],
  'nifti': ['volume.c', 'NIFTI'],
  'png': ['volume.c', 'PNG'],
  'outline': ['volume.c', 'OTHER_TEXT'],
  'raw': ['volume.c', 'OTHER_BINARY'],
  'table': ['table.c', 'OTHER_TEXT'],
  'sieves': ['sieves.c', 'OTHER_TEXT'],
  'archive': ['archive.c', 'OTHER_BINARY'],
}
fuzzing = '-fsanitize=fuzzer-no-link' in get_option('c_args')
foreach name, target : fuzz_targets
  build_target(
    'fuzz-' + name,
    target[0],
    target_type: fuzzing ? 'executable' : 'static_library',
    c_args: '-DFUZZ_KIND=MSS_KIND_' + target[1],
    link_args: '-fsanitize=fuzzer',
    dependencies: internal_dep,
  )
endforeach

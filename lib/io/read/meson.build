sources += files(
  'choice.c',
  'columns.c',
  'encoding.c',
  'faces.c',
  'folder.c',
  'header_fields.c',
  'inflate.c',
  'kind.c',
  'matlab.c',
  'metaimage.c',
  'nifti.c',
  'npy.c',
  'npz.c',
  'nrrd.c',
  'obj.c',
  'off.c',
  'outline.c',
  'ply.c',
  'ply_header.c',
  'raw.c',
  'shape.c',
  'slices.c',
  'source.c',
  'spheres.c',
  'stl.c',
  'table.c',
  'table_layout.c',
  'text.c',
  'volume.c',
  'volume_kind.c',
  'vtk.c',
  'vtk_cells.c',
  'vtk_legacy.c',
  'vtk_xml.c',
  'word.c',
)
if tiff.found()
  sources += files('tiff.c', 'tiff_file.c', 'tiff_notes.c', 'tiff_page.c')
endif
if png.found()
  sources += files('png.c')
endif

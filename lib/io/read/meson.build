sources += files(
  'columns.c',
  'encoding.c',
  'faces.c',
  'kind.c',
  'npy.c',
  'obj.c',
  'off.c',
  'ply.c',
  'ply_header.c',
  'raw.c',
  'scan_file.c',
  'shape.c',
  'source.c',
  'stl.c',
  'table.c',
  'table_layout.c',
  'text.c',
  'triangulate.c',
  'volume.c',
  'word.c',
)
if tiff.found()
  sources += files('tiff.c', 'tiff_file.c', 'tiff_notes.c', 'tiff_page.c')
endif

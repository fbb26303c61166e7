sources += files(
  'apart.c',
  'assemblage.c',
  'fabric.c',
  'list.c',
  'scan_fabric.c',
)
subdir('grow')

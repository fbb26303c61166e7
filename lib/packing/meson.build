sources += files(
  'apart.c',
  'assemblage.c',
  'fabric.c',
  'list.c',
  'scan_fabric.c',
)
subdir('bond')
subdir('grow')

sources += files(
  'context.c',
  'hash_table.c',
  'inertia.c',
  'memory.c',
  'number.c',
  'options.c',
  'parallel.c',
  'system.c',
  'version.c',
)

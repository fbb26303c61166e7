sources += files(
  'context.c',
  'inertia.c',
  'memory.c',
  'number.c',
  'options.c',
  'parallel.c',
  'system.c',
  'version.c',
)

suites += {
  'write-output': files('files.c', 'test_output.c'),
  'write-formats': files('files.c', 'test_formats.c'),
  'write-sheet': files('test_sheet.c'),
  'write-fields': files('files.c', 'test_fields.c'),
  'write-packing': files('files.c', 'test_packing.c'),
}

suites += {
  'write-output': files('files.c', 'test_output.c'),
}

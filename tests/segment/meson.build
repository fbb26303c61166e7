suites += {
  'segment': files('segment.c'),
  'segment-laboratory': files('laboratory.c'),
  'segment-slabs': files('slabs.c', '../field/oracle.c'),
}

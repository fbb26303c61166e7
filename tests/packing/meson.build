suites += {
  'packing': [sample_clumps, files('packing.c')],
  'packing-bed': [sample_clumps, files('bed.c')],
  'packing-population': files('population.c'),
}

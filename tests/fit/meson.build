suites += {
  'fit': [sample_clumps, files('fit.c')],
  'fit-contact': files('contact.c', '../generate/targets.c'),
}

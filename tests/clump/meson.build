sample_clumps = files('samples.c')
foreach name : ['list', 'moments']
  suites += {'clump-' + name: [sample_clumps, files(name + '.c')]}
endforeach

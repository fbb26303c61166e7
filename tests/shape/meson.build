foreach name : ['descriptors', 'named', 'symmetry']
  suites += {'shape-' + name: files(name + '.c')}
endforeach

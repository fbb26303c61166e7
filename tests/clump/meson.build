foreach name : ['fit', 'list', 'moments', 'surface']
  suites += {'clump-' + name: files(name + '.c', 'samples.c')}
endforeach

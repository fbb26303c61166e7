foreach name : ['moments', 'surface']
  suites += {'clump-' + name: files(name + '.c', 'samples.c')}
endforeach

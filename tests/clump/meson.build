foreach name : ['moments']
  suites += {'clump-' + name: files(name + '.c', 'samples.c')}
endforeach

fixtures = files('fixture.c', 'prism.c')
foreach name : ['corpus', 'files', 'locale', 'meshes', 'stored', 'tables', 'text', 'tiff', 'volumes']
  suites += {'read-' + name: files(name + '.c') + fixtures}
endforeach
suites += {'read-arrays': files('arrays.c'), 'read-polygons': files('polygons.c')}

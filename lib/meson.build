# A layer includes only itself and those before it, which CI checks.
layers = [
  'base',
  'solve',
  'mesh',
  'mesh/repair',
  'shape',
  'grid',
  'field',
  'segment',
  'clump',
  'target',
  'fit',
  'tessellate',
  'generate',
  'refine',
  'packing',
  'pipeline',
  'pipeline/create',
  'io/read',
  'io/write',
]

# Each layer adds to `sources`, and to `kernels` what is compiled once for each vector path.
sources = []
kernels = []
foreach layer : layers
  subdir(layer)
endforeach

public_include = include_directories('../include')
private_include = [public_include, include_directories('.')]
private_dependencies = [libm, threads, tiff, zlib, png]
private_args = ['-D_DEFAULT_SOURCE', '-D_FILE_OFFSET_BITS=64']
foreach name, library : {'THREADS': threads, 'TIFF': tiff, 'ZLIB': zlib, 'PNG': png}
  if library.found()
    private_args += '-DMSS_HAVE_' + name
  endif
endforeach

vector_objects = []
subdir('simd/128')
subdir('simd/avx2')

compilation = {
  'sources': sources + kernels,
  'objects': vector_objects,
  'include_directories': private_include,
  'dependencies': private_dependencies,
  'gnu_symbol_visibility': 'hidden',
}

# Not installed: it opens the internals to tests, and the installed libraries take its objects.
internal = static_library('mss-internal', c_args: private_args, pic: true, kwargs: compilation)
internal_dep = declare_dependency(
  link_with: internal,
  compile_args: private_args,
  include_directories: private_include,
  dependencies: private_dependencies,
)
precompiled = {
  'objects': internal.extract_all_objects(recursive: true),
  'dependencies': private_dependencies,
}

version_script = meson.current_source_dir() / 'package/mss.map'
libraries = []
if get_option('default_library') != 'shared'
  libmss = static_library('mss', pic: true, install: true, kwargs: precompiled)
  libraries += libmss
endif
if get_option('default_library') != 'static'
  if host_machine.system() == 'windows'
    # A DLL needs objects of its own: dllexport would make a static library's users export libmss.
    shared = compilation + {'c_args': private_args + '-DMSS_BUILDING_DLL'}
  else
    shared = precompiled + {
      'link_args': cc.get_supported_link_arguments('-Wl,--version-script=' + version_script),
      'link_depends': version_script,
    }
  endif
  libmss = shared_library('mss', version: meson.project_version(), install: true, kwargs: shared)
  libraries += libmss
endif

mss_dep = declare_dependency(link_with: libmss, include_directories: [public_include, cpp_include])
install_headers('../include/mss.h')
subdir('package')

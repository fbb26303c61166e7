# How pkg-config and CMake find the installed library.

# What a user of the static library links besides. OpenMP's runtime is asked for as libgomp where
# GCC compiled the calls to it, so that any compiler can do the linking.
static_link_flags = []
if openmp.found()
  static_link_flags += cc.get_id() == 'gcc' ? ['-lgomp', '-pthread'] : ['-fopenmp']
endif
if libm.found()
  static_link_flags += '-lm'
endif
static_requires = tiff.found() ? ['libtiff-4'] : []

if get_option('default_library') == 'static'
  needs = {'libraries': ['-L${libdir}', '-lmss', static_link_flags], 'requires': static_requires}
else
  needs = {
    'libraries': ['-L${libdir}', '-lmss'],
    'libraries_private': static_link_flags,
    'requires_private': static_requires,
  }
endif
import('pkgconfig').generate(
  name: 'mss',
  description: 'Clumps of spheres for DEM simulation',
  version: meson.project_version(),
  kwargs: needs,
)

fs = import('fs')
cmake_folder = get_option('libdir') / 'cmake/mss'
cmake_values = {
  'VERSION': meson.project_version(),
  'MAJOR': meson.project_version().split('.')[0],
  'POINTER_SIZE': cc.sizeof('void *'),
  'CONFIG_DIR': get_option('prefix') / cmake_folder,
  'INCLUDE_DIR': get_option('prefix') / get_option('includedir'),
  'BIN_DIR': get_option('prefix') / get_option('bindir'),
  'SHARED_NAME': get_option('default_library') == 'static' ? '' : fs.name(libmss.full_path()),
  'STATIC_LINK_FLAGS': ';'.join(static_link_flags),
  'HAVE_TIFF': tiff.found() ? 'TRUE' : 'FALSE',
}
foreach name : ['mss-config.cmake', 'mss-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: cmake_values,
    install_dir: cmake_folder,
    install_tag: 'devel',
  )
endforeach

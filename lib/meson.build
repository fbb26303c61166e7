# Each layer adds to `sources`, and to `kernels` what is compiled once for each vector path.
sources = []
kernels = []
foreach layer : ['base', 'mesh', 'grid', 'field', 'clump', 'generate', 'refine', 'io']
  subdir(layer)
endforeach

public_include = include_directories('../include')
private_include = [public_include, include_directories('.')]
private_args = ['-D_DEFAULT_SOURCE', '-D_FILE_OFFSET_BITS=64']
if tiff.found()
  private_args += '-DMSS_HAVE_TIFF'
endif

avx2_flags = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt']
vector_paths = []
if host_machine.cpu_family() == 'x86_64' and cc.has_multi_arguments(avx2_flags)
  private_args += '-DMSS_HAVE_AVX2'
  vector_paths += static_library(
    'mss-avx2',
    kernels,
    c_args: [private_args, avx2_flags, '-DMSS_COMPILING_AVX2'],
    include_directories: private_include,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  )
endif

# Not installed: it opens the internals to tests, and the installed libraries are made from it.
internal = static_library(
  'mss-internal',
  sources,
  kernels,
  c_args: private_args,
  include_directories: private_include,
  dependencies: [libm, openmp, tiff],
  link_whole: vector_paths,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
internal_dep = declare_dependency(
  link_with: internal,
  compile_args: private_args,
  include_directories: private_include,
  dependencies: [libm, openmp, tiff],
)

libmss = library(
  'mss',
  link_whole: internal,
  dependencies: [libm, openmp, tiff],
  version: meson.project_version(),
  install: true,
)
mss_dep = declare_dependency(link_with: libmss, include_directories: public_include)
install_headers('../include/mss.h')
import('pkgconfig').generate(libmss, description: 'Clumps of spheres for DEM simulation')

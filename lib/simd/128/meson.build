# The kernels again, for 128-bit vectors: SSE4, NEON or WebAssembly's.
flags_128 = {'x86_64': ['-msse4.2', '-mpopcnt'], 'aarch64': [], 'wasm32': ['-msimd128']}
family = host_machine.cpu_family()
if family not in flags_128 or host_machine.endian() != 'little' or not cc.compiles(
  '#include "base/lanes.h"',
  args: [flags_128[family], '-DMSS_COMPILING_128'],
  include_directories: private_include,
  name: '128-bit vectors',
)
  subdir_done()
endif

private_args += '-DMSS_HAVE_128'
vector_objects += static_library(
  'mss-128',
  kernels,
  c_args: [private_args, flags_128[family], '-DMSS_COMPILING_128'],
  include_directories: private_include,
  gnu_symbol_visibility: 'hidden',
  pic: true,
).extract_all_objects(recursive: false)

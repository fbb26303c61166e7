# The kernels again, for AVX2. Built from this folder, their objects get other names than the
# portable ones, which matters to whoever unpacks the static library.
avx2_flags = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt']
if host_machine.cpu_family() != 'x86_64' or not cc.has_multi_arguments(avx2_flags)
  subdir_done()
endif

# GCC does not align the stack to 32 bytes on Windows, yet spills vectors as if it did.
if host_machine.system() == 'windows' and cc.get_id() == 'gcc'
  avx2_flags += '-Wa,-muse-unaligned-vector-move'
  if not cc.has_multi_arguments(avx2_flags)
    subdir_done()
  endif
endif

private_args += '-DMSS_HAVE_AVX2'
vector_objects += static_library(
  'mss-avx2',
  kernels,
  c_args: [private_args, avx2_flags, '-DMSS_COMPILING_AVX2'],
  include_directories: private_include,
  gnu_symbol_visibility: 'hidden',
  pic: true,
).extract_all_objects(recursive: false)

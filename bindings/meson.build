# Fortran's compiled modules suit one compiler only, so it is the sources that are installed. The
# Python package is installed by pip.
install_headers('cpp/mss.hpp', 'fortran/mss_c.f90', 'fortran/mss.f90')
cpp_include = include_directories('cpp')
mss_fortran_sources = files('fortran/mss_c.f90', 'fortran/mss.f90')

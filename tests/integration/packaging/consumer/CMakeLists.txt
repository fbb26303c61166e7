cmake_minimum_required(VERSION 3.16)
project(consumer C Fortran)

find_package(mss 2 QUIET)
if(mss_FOUND)
  message(FATAL_ERROR "release 1 was taken for release 2")
endif()
find_package(mss 1.0 REQUIRED)

add_executable(consumer main.c)
target_link_libraries(consumer PRIVATE mss::mss)

add_executable(fortran-consumer example.f90 ${mss_FORTRAN_SOURCES})
target_link_libraries(fortran-consumer PRIVATE mss::mss)

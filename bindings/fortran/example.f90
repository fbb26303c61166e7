! Turns a volume in memory, an ellipsoid, into 20 refined spheres, and prints them.
!
!     include=$(pkg-config --variable=includedir mss)
!     gfortran $include/mss_c.f90 $include/mss.f90 example.f90 $(pkg-config --libs mss) && ./a.out
program example
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  use mss
  implicit none
  logical :: solid(60, 40, 30)
  type(mss_context) :: context
  type(mss_grid) :: grain
  type(mss_clump) :: clump
  real(real64) :: dice
  integer :: i, j, k

  do concurrent (i=1:60, j=1:40, k=1:30)
    solid(i, j, k) = norm2(([i, j, k] - 0.5) / [30, 20, 15] - 1) < 1
  end do

  if (mss_context_create(context) /= MSS_OK) error stop "out of memory"
  call check(mss_grid_create(context, solid, grain, mss_options(voxel_size=0.1_real64)))
  call check(mss_clump_from_grid(context, grain, clump, mss_options(max_spheres=20, refine=1)))
  call check(mss_clump_dice(context, clump, grain, dice))
  print "(4f10.5)", mss_clump_spheres(clump)
  print "(a, f7.5)", "Dice ", dice

  call mss_clump_free(clump)
  call mss_grid_free(grain)
  call mss_context_free(context)

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status == MSS_OK) return
    write (error_unit, "(a)") mss_context_error(context)
    error stop 1
  end subroutine
end program

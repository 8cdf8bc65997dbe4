! Pulls a dimer of polarizable waters apart.   gfortran water_dimer.f90 $(pkg-config --cflags --libs ankh-fortran)
program water_dimer
   use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
   use ankh
   implicit none
   type(ankh_force_field) :: field
   type(ankh_plan) :: plan
   real(dp) :: positions(3, 6), forces(3, 6), energy, polarization
   integer :: status, step

   positions = reshape([0.0_dp, 0.0_dp, 0.0_dp, 0.957_dp, 0.0_dp, 0.0_dp, -0.240_dp, 0.927_dp, 0.0_dp, &
                        2.9_dp, 0.0_dp, 0.0_dp, 3.24_dp, -0.48_dp, 0.757_dp, 3.24_dp, -0.48_dp, -0.757_dp], [3, 6])
   field%charges = [-0.66_dp, 0.33_dp, 0.33_dp, -0.66_dp, 0.33_dp, 0.33_dp]
   field%bonds = reshape([1, 2, 1, 3, 4, 5, 4, 6], [2, 4])
   field%polarizabilities = [0.837_dp, 0.496_dp, 0.496_dp, 0.837_dp, 0.496_dp, 0.496_dp]
   field%thole = spread(0.39_dp, 1, 6)
   field%groups = [1, 1, 1, 2, 2, 2]

   call ankh_make_plan(plan, status, positions, force_field=field, options=ankh_options(tolerance=1e-6_dp))
   call check(status)
   print '(4a14)', 'O-O distance', 'energy', 'polarization', 'force'
   do step = 1, 5
      call ankh_evaluate(plan, status, positions, energy=energy, polarization=polarization, forces=forces)
      call check(status)
      print '(4f14.5)', positions(1, 4), energy, polarization, sum(forces(1, 4:))
      positions(1, 4:) = positions(1, 4:) + 0.25_dp
   end do
   call ankh_destroy(plan, status)
   call check(status)

contains

   subroutine check(code)
      integer, intent(in) :: code

      if (code == ANKH_OK) return
      write (error_unit, '(2a)') 'water_dimer: ', ankh_message()
      error stop 1
   end subroutine
end program

! Every released name of the Fortran module, with arguments by position and by keyword. Lines are only ever added.
! The program prints the constants. Its calls have to compile and link, and are not run.
program names
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use ankh
   implicit none
   type(ankh_plan) :: p
   type(ankh_force_field) :: ff
   type(ankh_options) :: o
   real(dp), allocatable :: m(:, :), m2(:, :), v(:), grid(:, :, :)
   real(dp) :: e(3), s(3, 3)
   integer :: st, ids(1) = 1

   print '(*(i2))', ANKH_OK, ANKH_BAD_INPUT, ANKH_FAILED, ANKH_NO_PLAN, ANKH_NO_JVM, ANKH_BROKEN, &
      ANKH_AUTO, ANKH_FMM, ANKH_FFT, ANKH_HYBRID, ANKH_EWALD, ANKH_NO_POLARIZATION, ANKH_DIRECT, ANKH_MUTUAL, &
      ANKH_NO_FRAME, ANKH_Z_ONLY, ANKH_Z_THEN_X, ANKH_BISECTOR, ANKH_Z_BISECT, ANKH_THREE_FOLD
   if (command_argument_count() > 0) call every_name()

contains

   subroutine every_name()
      o = ankh_options(0.0_dp, 0.0_dp, 0.0_dp, 0.0_dp, 0.0_dp, 0, 0, 0, 0, 0)
      o = ankh_options(tolerance=0, force_tolerance=0, coulomb_constant=0, relative_energy=0, relative_force=0, &
                       threads=0, method=0, polarization=0, predictor=0, energy_only=0)
      allocate (character(1) :: ff%file, ff%key, ff%coordinates)
      allocate (ff%indices(1), ff%frames(1), ff%frame_atoms(3, 1), ff%groups(1), ff%bonds(2, 1), ff%pairs(2, 1), source=1)
      allocate (ff%charges(1), ff%dipoles(3, 1), ff%quadrupoles(6, 1), ff%polarizabilities(1), ff%thole(1), &
                ff%direct_thole(1), ff%permanent_scales(4), ff%polar_scales(4), ff%polar_intra_scales(4), &
                ff%direct_scales(4), ff%mutual_scales(4), ff%pair_scales(1), ff%pair_d_scales(1), ff%pair_p_scales(1), &
                ff%pair_mutual_scales(1), source=0.0_dp)
      call ankh_read(ff, st, m, m2)
      call ankh_read(force_field=ff, status=st, positions=m, box=m2)
      call ankh_make_plan(p, st, m, m, ff, ids, v, m, m, o, 0)
      call ankh_make_plan(plan=p, status=st, positions=m, box=m, force_field=ff, indices=ids, charges=v, dipoles=m, &
                          quadrupoles=m, options=o, comm=0)
      call ankh_evaluate(p, st, m, m, ids, v, m, m, e(1), e(2), e(3), m, m, m, v, m, m, m, m)
      call ankh_evaluate(plan=p, status=st, positions=m, box=m, indices=ids, charges=v, dipoles=m, quadrupoles=m, &
                         energy=e(1), permanent=e(2), polarization=e(3), forces=m, virial=m, induced_dipoles=m, &
                         potential=v, field=m, torques=m, field_gradient=m, atom_energies=m)
      call ankh_update(p, st, ff)
      call ankh_update(plan=p, status=st, force_field=ff)
      call ankh_reset_predictor(plan=p, status=st)
      call ankh_group_energies(p, st, ids, m)
      call ankh_group_energies(p, st, ids, v, 1)
      call ankh_group_energies(plan=p, status=st, groups=ids, energies=m)
      call ankh_group_energies(plan=p, status=st, groups=ids, energies=v, row=1)
      call ankh_probe(p, st, m, v, m2)
      call ankh_probe(plan=p, status=st, points=m, potential=v, field=m2)
      call ankh_make_map(p, st, 1.0_dp, .true., 'map.dx', grid, e, s)
      call ankh_make_map(plan=p, status=st, spacing=1.0_dp, rectangular=.true., file='map.dx', values=grid, origin=e, steps=s)
      call ankh_destroy(p, st)
      call ankh_destroy(plan=p, status=st)
      print *, ankh_message()
   end subroutine
end program

! Optional terms through the module. ANKH_CLASSPATH must hold the tests' own term, gaussian_core. Silent if all is well.
program terms
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use ankh
   implicit none
   ! Three neutral atoms on a line. Atoms 1 and 2 are bonded, and the site of atom 2 is drawn halfway to atom 1.
   real(dp), parameter :: x(3, 3) = reshape([0, 0, 0, 2, 0, 0, 9, 0, 0]/2.0_dp, [3, 3])
   real(dp), parameter :: near = -0.25_dp, far = 0.25_dp*((4/4.5_dp)**12 - 2*(4/4.5_dp)**6)
   real(dp), parameter :: exclusion(5, 1) = reshape([1, 3, 0, 0, 0], [5, 1])
   type(ankh_force_field) :: field
   type(ankh_plan) :: plan
   real(dp) :: total, energy, own(3), matrix(2, 2)
   integer :: status

   field%charges = [0, 0, 0]
   field%bonds = reshape([1, 2], [2, 1])
   call ankh_add_term(field, 'van_der_waals')
   call ankh_set_parameter(field, 'van_der_waals.radius', spread(2.0_dp, 1, 3))
   call ankh_set_parameter(field, 'van_der_waals.epsilon', spread(0.25_dp, 1, 3))
   call ankh_set_parameter(field, 'van_der_waals.reduction', [0.0_dp, 0.5_dp, 0.0_dp])
   call ankh_set_parameter(field, 'van_der_waals.parent', [0.0_dp, 1.0_dp, 0.0_dp])
   call ankh_set_setting(field, 'van_der_waals.cutoff', '2')
   call ankh_set_setting(field, 'van_der_waals.cutoff', ' 12 ')
   call ankh_make_plan(plan, status, x, force_field=field, options=ankh_options(method=ANKH_EWALD))
   call ankh_evaluate(plan, status, x, energy=total)
   call ankh_energy(plan, status, 'van_der_waals', energy)
   call expect(status == ANKH_OK .and. all(abs([total, energy] - near - far) < 1e-5_dp), 'energy')
   call ankh_atom_energies(plan, status, 'van_der_waals', own)
   call expect(status == ANKH_OK .and. all(abs(own - [far, near, far + near]/2) < 1e-5_dp), 'atoms')
   call ankh_group_energies(plan, status, [1, 2, 2], matrix, term='van_der_waals')
   call expect(status == ANKH_OK .and. all(abs(matrix(:, 2) - [far, near]) < 1e-5_dp), 'groups')

   call ankh_set_parameter(field, 'van_der_waals.pairs', transpose(exclusion))
   call ankh_update(plan, status, field)
   call expect(index(ankh_message(), 'has 5 values, not 1') > 0 .and. status == ANKH_BAD_INPUT, 'transposed')
   call ankh_set_parameter(field, 'van_der_waals.pairs', exclusion)
   call ankh_add_term(field, 'gaussian_core')
   call ankh_set_parameter(field, 'gaussian_core.height', spread(2.0_dp, 1, 3))
   call ankh_set_parameter(field, 'gaussian_core.width', spread(3.0_dp, 1, 3))
   call ankh_update(plan, status, field)
   call ankh_evaluate(plan, status, x, energy=total)
   call ankh_energy(plan, status, 'gaussian_core', energy)
   call expect(status == ANKH_OK .and. abs(total - energy - near) < 1e-5_dp, 'exclusion')
   call expect(abs(energy - 4*sum(exp(-[4.5_dp, 3.5_dp]**2/18))) < 1e-5_dp, 'a term from the class path')
   call ankh_destroy(plan, status)

contains

   subroutine expect(condition, what)
      logical, intent(in) :: condition
      character(*), intent(in) :: what

      if (condition) return
      print *, 'failed: ', what, '; message: ', ankh_message()
      error stop 1
   end subroutine
end program

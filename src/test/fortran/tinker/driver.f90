! Calls the stand-in as Tinker's programs call Tinker, and prints a line for each result.
!    driver COORDINATES KEY [hessian]
program driver
   use analyz
   use ankh
   use atoms
   use boxes
   use deriv
   use energi
   use files
   use keys
   use limits
   use mdstuf
   use polar
   use potent
   use virial
   implicit none
   double precision, allocatable :: positions(:, :), box(:, :), derivatives(:, :)
   double precision, external :: energy
   double precision :: total
   type(ankh_force_field) :: field
   character(240) :: key
   integer :: status, unit

   call get_command_argument(1, filename)
   field%file = trim(filename)
   call ankh_read(field, status, positions, box)
   if (status /= ANKH_OK) error stop 'the coordinates are unreadable'
   n = size(positions, 2)
   x = positions(1, :)
   y = positions(2, :)
   z = positions(3, :)
   lvec = transpose(box)
   allocate (aec(n), aem(n), aep(n), aev(n), dex(3, n), derivatives(3, n), uind(3, n), source=0d0)

   call get_command_argument(2, key)
   open (newunit=unit, file=key, status='old')
   do
      read (unit, '(a)', iostat=status) keyline(nkey + 1)
      if (status /= 0) exit
      nkey = nkey + 1
   end do
   use_ewald = any(keyline(:nkey) == 'ewald')
   call kextra()
   if (command_argument_count() > 2) call extra2(1)

   nfree = 3*n
   call gradient(total, derivatives)
   call show('gradient', [total])
   call show('derivatives', [derivatives])
   call show('virial', [vir])
   call show('induced', [uind])
   total = energy()
   call show('energy', [total])
   call analysis(total)
   call show('analysis', [total, em, ep, ev, sum(aem), sum(aep), sum(aev)])
   call show('switches', merge(1d0, 0d0, [use_charge, use_mpole, use_polar, use_vdw, use_extra]))

   ! RESPA counts the user term as a fast force.
   use_extra = .false.
   call gradient(total, derivatives)
   call show('slow', [total])
   use_extra = .true.
   use_mpole = .false.
   use_polar = .false.
   use_vdw = .false.
   call gradient(total, derivatives)
   call show('fast', [total, maxval(abs(derivatives))])

contains

   subroutine show(name, values)
      character(*), intent(in) :: name
      double precision, intent(in) :: values(:)

      write (*, '(2a, *(es25.16))') '=', name, values
   end subroutine
end program

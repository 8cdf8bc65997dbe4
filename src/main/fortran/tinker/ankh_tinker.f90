!> Lets Tinker's programs hand their nonbonded terms to ANKH, when the key says "ankh". See docs/reference/tinker.md.
!>
!> Compile this file against Tinker's modules, and link it ahead of libtinker.a with the flags of the pkg-config
!> package ankh-tinker. The file replaces the empty user term (kextra, extra, extra1, extra2 and extra3). The flags
!> make the linker pass every call of energy, gradient and analysis through this module.
!>
!> Tinker's switches for its own terms are off only during those three calls. So RESPA, which chooses terms by the
!> same switches, gets ANKH among the slow forces, although Tinker counts the user term as a fast one.
module ankh_tinker
   use, intrinsic :: iso_c_binding, only: c_double
   use ankh
   implicit none
   private
   public :: set_up, add_energy, add_gradient, add_analysis, is_on, fail

   integer, parameter :: dp = c_double
   integer, parameter :: charges = 1, multipoles = 2, polarization = 3, van_der_waals = 4

   logical, protected :: is_on = .false. !< whether the key asks for ANKH
   logical :: replaced(4) = .false. !< which of Tinker's terms ANKH computes
   logical :: wanted = .false. !< whether the call in progress includes those terms
   logical :: planned = .false.
   type(ankh_options) :: options
   type(ankh_plan) :: plan

   !> Tinker's switches, as they were before a call.
   type :: switches
      logical :: terms(4), extra
   end type

   interface
      real(dp) function tinker_energy() bind(c, name='__real_energy_')
         import
      end function
      subroutine tinker_gradient(energy, derivatives) bind(c, name='__real_gradient_')
         import
         real(dp), intent(inout) :: energy, derivatives(3, *)
      end subroutine
      subroutine tinker_analysis(energy) bind(c, name='__real_analysis_')
         import
         real(dp), intent(inout) :: energy
      end subroutine
   end interface

contains

   !> Reads the keywords. The plan waits for the first energy, when Tinker's set-up is complete.
   subroutine set_up()
      use keys, only: keyline, nkey
      use openmp, only: nthread
      character(len(keyline)) :: keyword, rest
      logical :: electrostatics_only
      integer :: line, status

      if (planned) call ankh_destroy(plan, status)
      planned = .false.
      is_on = .false.
      electrostatics_only = .false.
      options = ankh_options(threads=max(1, nthread))
      do line = 1, nkey
         call split(keyline(line), keyword, rest)
         select case (keyword)
         case ('ANKH')
            if (rest /= '' .and. rest /= 'ELECTROSTATICS') call bad_line(line, 'only "electrostatics" may follow')
            is_on = .true.
            electrostatics_only = rest /= ''
         case ('ANKH-TOLERANCE')
            options%tolerance = positive_number(rest, line)
         case ('ANKH-FORCE-TOLERANCE')
            options%force_tolerance = positive_number(rest, line)
         case default
            if (index(keyword, 'ANKH-') == 1) call bad_line(line, 'ANKH has no such keyword')
         end select
      end do
      replaced = is_on .and. term_switches()
      if (electrostatics_only) replaced(van_der_waals) = .false.
      if (is_on .and. .not. any(replaced)) call fail('the key says "ankh", but there is no term for it to compute')
   end subroutine

   !> Splits a line into its first word and the rest, in capitals and without a comment.
   subroutine split(line, keyword, rest)
      character(*), intent(in) :: line
      character(*), intent(out) :: keyword, rest
      integer :: i

      rest = line
      i = scan(rest, '#!')
      if (i > 0) rest(i:) = ''
      do i = 1, len_trim(rest)
         if (rest(i:i) < ' ') rest(i:i) = ' '
         if (rest(i:i) >= 'a' .and. rest(i:i) <= 'z') rest(i:i) = achar(iachar(rest(i:i)) - 32)
      end do
      rest = adjustl(rest)
      i = index(rest//' ', ' ')
      keyword = rest(:i - 1)
      rest = adjustl(rest(i:))
   end subroutine

   real(dp) function positive_number(text, line)
      character(*), intent(in) :: text
      integer, intent(in) :: line
      integer :: status

      positive_number = 0
      read (text, *, iostat=status) positive_number
      if (status /= 0 .or. .not. positive_number > 0) call bad_line(line, 'a positive number must follow')
   end function

   subroutine bad_line(line, cause)
      use keys, only: keyline
      integer, intent(in) :: line
      character(*), intent(in) :: cause
      character(12) :: number

      write (number, '(i0)') line
      call fail('line '//trim(number)//' of the key, "'//trim(adjustl(keyline(line)))//'": '//cause)
   end subroutine

   function term_switches()
      use potent, only: use_charge, use_mpole, use_polar, use_vdw
      logical :: term_switches(4)

      term_switches = [use_charge, use_mpole, use_polar, use_vdw]
   end function

   subroutine set_switches(chosen)
      use potent, only: use_charge, use_extra, use_mpole, use_polar, use_vdw
      type(switches), intent(in) :: chosen

      use_charge = chosen%terms(charges)
      use_mpole = chosen%terms(multipoles)
      use_polar = chosen%terms(polarization)
      use_vdw = chosen%terms(van_der_waals)
      use_extra = chosen%extra
   end subroutine

   !> Switches Tinker's terms off and the user term on, if the caller wants those terms. Returns what to restore.
   type(switches) function take_over() result(before)
      use potent, only: use_extra

      before = switches(term_switches(), use_extra)
      wanted = any(replaced .and. before%terms)
      if (.not. wanted) return
      if (any(replaced .and. .not. before%terms)) call fail('this program asks for only some of the terms of ANKH')
      call set_switches(switches(before%terms .and. .not. replaced, .true.))
   end function

   real(dp) function wrapped_energy() bind(c, name='__wrap_energy_')
      type(switches) :: before

      before = take_over()
      wrapped_energy = tinker_energy()
      call set_switches(before)
   end function

   subroutine wrapped_gradient(energy, derivatives) bind(c, name='__wrap_gradient_')
      real(dp), intent(inout) :: energy, derivatives(3, *)
      type(switches) :: before

      before = take_over()
      call tinker_gradient(energy, derivatives)
      call set_switches(before)
   end subroutine

   subroutine wrapped_analysis(energy) bind(c, name='__wrap_analysis_')
      real(dp), intent(inout) :: energy
      type(switches) :: before

      before = take_over()
      call tinker_analysis(energy)
      call set_switches(before)
   end subroutine

   !> In dynamics, only a Monte Carlo barostat asks for an energy alone.
   subroutine add_energy()
      use energi, only: ex
      integer :: status

      if (.not. wanted) return
      call make_plan()
      if (options%predictor == 1) then
         call ankh_mark_trial(plan, status)
         call check(status)
      end if
      call evaluate(ex)
   end subroutine

   subroutine add_gradient()
      use atoms, only: n
      use deriv, only: dex
      use energi, only: ex
      use virial, only: vir
      real(dp), allocatable :: forces(:, :)
      real(dp) :: strain_derivative(3, 3)

      if (.not. wanted) return
      call make_plan()
      allocate (forces(3, n))
      call evaluate(ex, forces=forces, strain_derivative=strain_derivative)
      dex(:, :n) = -forces
      vir = vir + strain_derivative
   end subroutine

   !> Gives each of ANKH's terms, and its share for each atom, the place of Tinker's own term in the analysis.
   subroutine add_analysis()
      use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
      use analyz, only: aec, aem, aep, aev
      use atoms, only: n
      use energi, only: ec, em, ep, ev
      use inter, only: einter
      real(dp), allocatable :: by_atom(:, :)
      real(dp) :: total
      integer :: status

      if (.not. wanted) return
      call make_plan()
      allocate (by_atom(2, n))
      call evaluate(total, by_atom=by_atom)
      if (replaced(multipoles)) then
         em = term_energy('permanent')
         aem(:n) = by_atom(1, :)
      else if (replaced(charges)) then
         ec = term_energy('permanent')
         aec(:n) = by_atom(1, :)
      end if
      if (replaced(polarization)) then
         ep = term_energy('polarization')
         aep(:n) = by_atom(2, :)
      end if
      if (replaced(van_der_waals)) then
         ev = term_energy('van_der_waals')
         call ankh_atom_energies(plan, status, 'van_der_waals', aev(:n))
         call check(status)
      end if
      einter = ieee_value(einter, ieee_quiet_nan) ! ANKH does not split its terms by molecule
   end subroutine

   real(dp) function term_energy(term)
      character(*), intent(in) :: term
      integer :: status

      term_energy = 0
      call ankh_energy(plan, status, term, term_energy)
      call check(status)
   end function

   !> Also stores the induced dipoles where Tinker's "save-uinduce" finds them.
   subroutine evaluate(energy, forces, strain_derivative, by_atom)
      use polar, only: uind
      real(dp), intent(out) :: energy
      real(dp), intent(inout), contiguous, optional :: forces(:, :), strain_derivative(:, :), by_atom(:, :)
      real(dp), allocatable :: positions(:, :), box(:, :), induced(:, :)
      integer :: status

      call read_frame(positions, box)
      if (replaced(polarization)) allocate (induced, mold=positions)
      call ankh_evaluate(plan, status, positions, box, energy=energy, forces=forces, virial=strain_derivative, &
                         induced_dipoles=induced, atom_energies=by_atom)
      call check(status)
      if (replaced(polarization)) uind(:, :size(induced, 2)) = induced
   end subroutine

   !> The box stays unallocated in open space. Tinker keeps a cube's vectors for its two other space-filling cells.
   subroutine read_frame(positions, box)
      use atoms, only: n, x, y, z
      use bound, only: use_bounds
      use boxes, only: dodecadron, lvec, octahedron, xbox
      real(dp), allocatable, intent(out) :: positions(:, :), box(:, :)

      allocate (positions(3, n))
      positions(1, :) = x(:n)
      positions(2, :) = y(:n)
      positions(3, :) = z(:n)
      if (.not. use_bounds) return
      box = transpose(lvec)
      if (octahedron .or. dodecadron) then
         box = xbox*reshape([2, 0, 0, 0, 2, 0, 1, 1, 1], [3, 3])/2
         if (dodecadron) box(3, 3) = xbox/sqrt(2.0_dp)
      end if
   end subroutine

   !> ANKH reads the coordinates' file again, with a copy of the key that Tinker holds, however Tinker found that key.
   subroutine make_plan()
      use files, only: filename
      use iounit, only: iout
      use mdstuf, only: nfree
      type(ankh_force_field) :: field
      real(dp), allocatable :: positions(:, :), box(:, :)
      integer :: status

      if (planned) return
      call refuse_other_models()
      options%predictor = merge(1, 0, nfree > 0) ! only dynamics counts degrees of freedom
      field%file = trim(filename)
      field%key = copy_of_key()
      if (replaced(van_der_waals)) call ankh_add_term(field, 'van_der_waals')
      call read_frame(positions, box)
      call ankh_make_plan(plan, status, positions, box, field, options=options)
      call remove_copy(field%key)
      call check(status)
      planned = .true.
      if (replaced(van_der_waals)) then
         write (iout, '(/, a)') ' ANKH  --  Computing the Electrostatics and van der Waals'
      else
         write (iout, '(/, a)') ' ANKH  --  Computing the Electrostatics'
      end if
   end subroutine

   !> Refuses what only the running program shows. ANKH's reader refuses the other physics that it lacks.
   subroutine refuse_other_models()
      use bound, only: use_bounds
      use ielscf, only: use_ielscf
      use limits, only: use_ewald
      use output, only: defsave, tefsave, udirsave, ustcsave, usyssave

      if (use_bounds .and. .not. use_ewald) call fail('ANKH never cuts electrostatics off, so a cell needs "ewald"')
      if (use_ewald .and. .not. use_bounds) call fail('"ewald" needs a cell')
      if (use_ielscf) call fail('"iel-scf" needs Tinker''s own polarization')
      if (defsave .or. tefsave .or. udirsave .or. ustcsave .or. usyssave) then
         call fail('of the dipoles and fields that Tinker can save, ANKH gives only "save-uinduce"')
      end if
   end subroutine

   !> Writes the key into a new folder, where no parameter file can be mistaken for the working directory's.
   function copy_of_key() result(path)
      use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_null_char, c_ptr
      use keys, only: keyline, nkey
      interface
         type(c_ptr) function mkdtemp(template) bind(c)
            import
            character(kind=c_char), intent(inout) :: template(*)
         end function
      end interface
      character(:), allocatable :: path
      character(4096) :: folder
      integer :: line, status, unit

      call get_environment_variable('TMPDIR', folder, status=status)
      if (status /= 0 .or. folder == '') folder = '/tmp'
      path = trim(folder)//'/ankh-XXXXXX'//c_null_char
      if (.not. c_associated(mkdtemp(path))) call fail('cannot make a folder in '//trim(folder)//'; set TMPDIR')
      path = path(:len(path) - 1)//'/your.key'
      open (newunit=unit, file=path, status='new', iostat=status)
      if (status == 0) write (unit, '(a)', iostat=status) (trim(keyline(line)), line=1, nkey)
      if (status == 0) close (unit, iostat=status)
      if (status /= 0) then
         call remove_copy(path)
         call fail('cannot write '//path)
      end if
   end function

   subroutine remove_copy(path)
      use, intrinsic :: iso_c_binding, only: c_char, c_int, c_null_char
      character(*), intent(in) :: path
      interface
         integer(c_int) function remove(name) bind(c)
            import
            character(kind=c_char), intent(in) :: name(*)
         end function
      end interface
      integer :: status

      status = remove(path//c_null_char)
      status = remove(path(:index(path, '/', back=.true.) - 1)//c_null_char)
   end subroutine

   !> Prints what ANKH has logged, such as why it planned again, and ends the program if the call failed.
   subroutine check(status)
      use iounit, only: iout
      integer, intent(in) :: status
      character(:), allocatable :: lines

      if (status /= ANKH_OK) call fail(ankh_message())
      lines = ankh_log()
      if (lines /= '') write (iout, '(/, 2a)') ' ANKH  --  ', lines
   end subroutine

   !> Tinker's own "fatal" would end with status 0, which a script takes for success.
   subroutine fail(cause)
      use iounit, only: iout
      character(*), intent(in) :: cause

      write (iout, '(/, 2a)') ' ANKH  --  ', cause
      stop 1
   end subroutine
end module

subroutine kextra()
   use ankh_tinker, only: set_up
   implicit none

   call set_up()
end subroutine

subroutine extra()
   use ankh_tinker, only: add_energy
   implicit none

   call add_energy()
end subroutine

subroutine extra1()
   use ankh_tinker, only: add_gradient
   implicit none

   call add_gradient()
end subroutine

subroutine extra2(atom)
   use ankh_tinker, only: fail, is_on
   implicit none
   integer, intent(in) :: atom

   if (is_on .and. atom > 0) call fail('ANKH has no second derivatives')
end subroutine

subroutine extra3()
   use ankh_tinker, only: add_analysis
   implicit none

   call add_analysis()
end subroutine

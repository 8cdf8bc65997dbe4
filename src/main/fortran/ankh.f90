!> ANKH from Fortran 2008: the functions of ankh.h, on arrays whose shapes are checked. See docs/reference/bindings.md.
!>
!> Units are kcal/mol, Angstroms and e. Atoms count from 1, though from 0 in messages. Vectors are (3, atoms),
!> quadrupoles (6, atoms), and the columns of a box are its vectors. A slab has two, and open space no box.
module ankh
   use, intrinsic :: iso_c_binding
   implicit none
   private
   public :: ankh_make_plan, ankh_evaluate, ankh_update, ankh_reset_predictor, ankh_destroy, ankh_read, ankh_message
   public :: ankh_group_energies, ankh_probe, ankh_make_map

   integer, parameter :: dp = c_double, long = c_int64_t
   integer(c_int), parameter :: periodic = 0, open_space = 1, slab = 2
   integer, parameter, public :: ANKH_OK = 0, ANKH_BAD_INPUT = 1, ANKH_FAILED = 2, ANKH_NO_PLAN = 3, ANKH_NO_JVM = 4, &
      ANKH_BROKEN = 5
   integer, parameter, public :: ANKH_AUTO = 0, ANKH_FMM = 1, ANKH_FFT = 2, ANKH_HYBRID = 3, ANKH_EWALD = 4
   integer, parameter, public :: ANKH_NO_POLARIZATION = 1, ANKH_DIRECT = 2, ANKH_MUTUAL = 3
   integer, parameter, public :: ANKH_NO_FRAME = 0, ANKH_Z_ONLY = 1, ANKH_Z_THEN_X = 2, ANKH_BISECTOR = 3, &
      ANKH_Z_BISECT = 4, ANKH_THREE_FOLD = 5

   type, public :: ankh_plan
      private
      integer(long) :: handle = 0
   end type

   !> 0 stands for the default.
   type, public, bind(c) :: ankh_options
      real(dp) :: tolerance = 0, force_tolerance = 0, coulomb_constant = 0, relative_energy = 0, relative_force = 0
      integer(c_int) :: threads = 0, method = 0, polarization = 0, predictor = 0, energy_only = 0
   end type

   !> Give a file, or the charges and whatever else there is. A frame atom of 0 is none.
   type, public :: ankh_force_field
      character(:), allocatable :: file, key, coordinates
      integer, allocatable :: indices(:), frames(:), frame_atoms(:, :), groups(:), bonds(:, :), pairs(:, :)
      real(dp), allocatable :: charges(:), dipoles(:, :), quadrupoles(:, :), polarizabilities(:), thole(:), direct_thole(:)
      real(dp), allocatable :: permanent_scales(:), polar_scales(:), polar_intra_scales(:), direct_scales(:), &
         mutual_scales(:)
      real(dp), allocatable :: pair_scales(:), pair_d_scales(:), pair_p_scales(:), pair_mutual_scales(:)
   end type

   type, bind(c) :: c_force_field
      type(c_ptr) :: file = c_null_ptr, key = c_null_ptr, coordinates = c_null_ptr
      integer(long) :: count = 0
      type(c_ptr) :: indices = c_null_ptr, per_atom(6) = c_null_ptr, frames = c_null_ptr, frame_atoms = c_null_ptr, &
         groups = c_null_ptr
      integer(long) :: bond_count = 0, pair_count = 0
      type(c_ptr) :: bonds = c_null_ptr, pairs = c_null_ptr, scales(5) = c_null_ptr, pair_scales(4) = c_null_ptr
   end type

   !> A force field's struct, with the converted copies that it points to.
   type :: converted_field
      type(c_force_field) :: struct
      character(kind=c_char), allocatable :: file(:), key(:), coordinates(:)
      integer(c_int), allocatable :: frames(:)
      integer(long), allocatable :: indices(:), frame_atoms(:), groups(:), bonds(:), pairs(:)
   end type

   type, bind(c) :: c_atoms
      integer(long) :: count
      type(c_ptr) :: positions, box
      integer(c_int) :: boundary
      type(c_ptr) :: indices = c_null_ptr, charges, dipoles, quadrupoles
   end type

   type, bind(c) :: c_results
      real(dp) :: energy = 0, permanent = 0, polarization = 0
      type(c_ptr) :: forces, virial, induced_dipoles, atom_energies, potential, field, torques, field_gradient
   end type

   type, bind(c) :: c_map
      real(dp) :: spacing
      integer(c_int) :: rectangular = 0, counts(3) = 0
      real(dp) :: origin(3) = 0, steps(3, 3) = 0
      type(c_ptr) :: file = c_null_ptr
      integer(long) :: room = 0
      type(c_ptr) :: values = c_null_ptr
   end type

   !> Splits the last step's permanent energy among groups that count from 1: into a matrix, or into one row of it.
   interface ankh_group_energies
      module procedure group_matrix, group_row
   end interface

   interface
      integer(c_int) function c_make_plan(options, field, atoms, plan) bind(c, name='ankh_make_plan')
         import
         type(ankh_options), intent(in) :: options
         type(c_ptr), value :: field
         type(c_atoms), intent(in) :: atoms
         integer(long), intent(out) :: plan
      end function
      integer(c_int) function c_make_plan_mpi(comm, options, field, atoms, plan) bind(c, name='ankh_fortran_make_plan')
         import
         integer(c_int), value :: comm
         type(ankh_options), intent(in) :: options
         type(c_ptr), value :: field
         type(c_atoms), intent(in) :: atoms
         integer(long), intent(out) :: plan
      end function
      integer(c_int) function c_evaluate(plan, atoms, results) bind(c, name='ankh_evaluate')
         import
         integer(long), value :: plan
         type(c_atoms), intent(in) :: atoms
         type(c_results), intent(inout) :: results
      end function
      integer(c_int) function c_update(plan, field) bind(c, name='ankh_update')
         import
         integer(long), value :: plan
         type(c_force_field), intent(in) :: field
      end function
      integer(c_int) function c_reset_predictor(plan) bind(c, name='ankh_reset_predictor')
         import
         integer(long), value :: plan
      end function
      integer(c_int) function c_destroy(plan) bind(c, name='ankh_destroy')
         import
         integer(long), value :: plan
      end function
      integer(c_int) function c_group_energies(plan, count, groups, group_count, row, energies) &
         bind(c, name='ankh_group_energies')
         import
         integer(long), value :: plan, count
         integer(c_int), intent(in) :: groups(*)
         integer(c_int), value :: group_count, row
         type(c_ptr), value :: energies
      end function
      integer(c_int) function c_probe(plan, count, points, potential, field) bind(c, name='ankh_probe')
         import
         integer(long), value :: plan, count
         type(c_ptr), value :: points, potential, field
      end function
      integer(c_int) function c_make_map(plan, map) bind(c, name='ankh_make_map')
         import
         integer(long), value :: plan
         type(c_map), intent(inout) :: map
      end function
      integer(c_int) function c_read(files, count, positions, box, boundary) bind(c, name='ankh_read')
         import
         type(c_force_field), intent(in) :: files
         type(c_ptr), value :: positions
         integer(long), intent(inout) :: count
         real(dp), intent(inout) :: box(3, 3)
         integer(c_int), intent(inout) :: boundary
      end function
      type(c_ptr) function c_message() bind(c, name='ankh_message')
         import
      end function
      !> Makes this thread's next call fail, on every rank.
      subroutine c_refuse(cause) bind(c, name='ankh_fortran_refuse')
         import
         character(kind=c_char), intent(in) :: cause(*)
      end subroutine
   end interface

contains

   !> Plans for a force field, or without one for bare sites. With `use mpi_f08`, pass comm%MPI_VAL.
   subroutine ankh_make_plan(plan, status, positions, box, force_field, indices, charges, dipoles, quadrupoles, &
                             options, comm)
      type(ankh_plan), intent(out) :: plan
      integer, intent(out) :: status
      real(dp), intent(in), target, contiguous :: positions(:, :)
      real(dp), intent(in), target, contiguous, optional :: box(:, :), charges(:), dipoles(:, :), quadrupoles(:, :)
      type(ankh_force_field), intent(in), target, optional :: force_field
      integer, intent(in), optional :: indices(:), comm
      type(ankh_options), intent(in), optional :: options
      type(ankh_options) :: chosen
      type(converted_field), target :: field
      type(c_ptr) :: field_pointer
      type(c_atoms) :: atoms
      integer(long), allocatable, target :: from_zero(:)

      if (present(options)) chosen = options
      field_pointer = c_null_ptr
      if (present(force_field)) then
         call convert(force_field, field)
         field_pointer = c_loc(field%struct)
      end if
      call view_atoms(atoms, from_zero, positions, box, indices, charges, dipoles, quadrupoles)
      if (present(comm)) then
         status = c_make_plan_mpi(int(comm, c_int), chosen, field_pointer, atoms, plan%handle)
      else
         status = c_make_plan(chosen, field_pointer, atoms, plan%handle)
      end if
   end subroutine

   !> Computes the results that are named. They are overwritten.
   subroutine ankh_evaluate(plan, status, positions, box, indices, charges, dipoles, quadrupoles, &
                            energy, permanent, polarization, forces, virial, induced_dipoles, potential, field, &
                            torques, field_gradient, atom_energies)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      real(dp), intent(in), target, contiguous :: positions(:, :)
      real(dp), intent(in), target, contiguous, optional :: box(:, :), charges(:), dipoles(:, :), quadrupoles(:, :)
      integer, intent(in), optional :: indices(:)
      real(dp), intent(out), optional :: energy, permanent, polarization
      real(dp), intent(inout), target, contiguous, optional :: forces(:, :), virial(:, :), induced_dipoles(:, :), &
         potential(:), field(:, :), torques(:, :), field_gradient(:, :), atom_energies(:, :)
      type(c_atoms) :: atoms
      type(c_results) :: results
      integer(long), allocatable, target :: from_zero(:)
      integer :: n

      n = size(positions, 2)
      call view_atoms(atoms, from_zero, positions, box, indices, charges, dipoles, quadrupoles)
      results%forces = matrix('forces', forces, 3, n)
      results%virial = matrix('virial', virial, 3, 3)
      results%induced_dipoles = matrix('induced_dipoles', induced_dipoles, 3, n)
      results%atom_energies = matrix('atom_energies', atom_energies, 2, n)
      results%potential = vector('potential', potential, n)
      results%field = matrix('field', field, 3, n)
      results%torques = matrix('torques', torques, 3, n)
      results%field_gradient = matrix('field_gradient', field_gradient, 6, n)
      status = c_evaluate(plan%handle, atoms, results)
      if (present(energy)) energy = results%energy
      if (present(permanent)) permanent = results%permanent
      if (present(polarization)) polarization = results%polarization
      if (present(virial) .and. status == ANKH_OK) virial = transpose(virial)
   end subroutine

   subroutine ankh_update(plan, status, force_field)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      type(ankh_force_field), intent(in), target :: force_field
      type(converted_field), target :: field

      call convert(force_field, field)
      status = c_update(plan%handle, field%struct)
   end subroutine

   subroutine ankh_reset_predictor(plan, status)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status

      status = c_reset_predictor(plan%handle)
   end subroutine

   subroutine ankh_destroy(plan, status)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status

      status = c_destroy(plan%handle)
   end subroutine

   subroutine group_matrix(plan, status, groups, energies)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      integer, intent(in) :: groups(:)
      real(dp), intent(inout), target, contiguous :: energies(:, :)
      type(c_ptr) :: into

      into = matrix('energies', energies, size(energies, 1), size(energies, 1))
      status = c_group_energies(plan%handle, size(groups, kind=long), int(groups - 1, c_int), &
                                size(energies, 1, c_int), -1_c_int, into)
   end subroutine

   subroutine group_row(plan, status, groups, energies, row)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      integer, intent(in) :: groups(:), row
      real(dp), intent(inout), target, contiguous :: energies(:)

      if (row < 1) call c_refuse('rows count from 1'//c_null_char)
      status = c_group_energies(plan%handle, size(groups, kind=long), int(groups - 1, c_int), size(energies, 1, c_int), &
                                int(row - 1, c_int), vector('energies', energies, size(energies)))
   end subroutine

   !> The potential and the field of the last step at any points.
   subroutine ankh_probe(plan, status, points, potential, field)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      real(dp), intent(in), target, contiguous :: points(:, :)
      real(dp), intent(inout), target, contiguous, optional :: potential(:), field(:, :)
      integer :: n

      n = size(points, 2)
      status = c_probe(plan%handle, int(n, long), matrix('points', points, 3, n), vector('potential', potential, n), &
                       matrix('field', field, 3, n))
   end subroutine

   !> The last step's potential on a grid. Rank 0 gets values(i, j, k), at origin + matmul(steps, [i, j, k] - 1).
   subroutine ankh_make_map(plan, status, spacing, rectangular, file, values, origin, steps)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      real(dp), intent(in) :: spacing
      logical, intent(in), optional :: rectangular
      character(*), intent(in), optional :: file
      real(dp), allocatable, intent(out), optional :: values(:, :, :)
      real(dp), intent(out), optional :: origin(3), steps(3, 3)
      character(kind=c_char), allocatable, target :: name(:)
      real(dp), allocatable, target :: flat(:)
      type(c_map) :: map

      map%spacing = spacing
      if (present(rectangular)) map%rectangular = merge(1, 0, rectangular)
      status = c_make_map(plan%handle, map)
      if (status /= ANKH_OK) return
      map%file = text(file, name)
      map%room = merge(product(int(map%counts, long)), 1_long, present(values))
      allocate (flat(map%room), source=0.0_dp)
      if (present(values)) map%values = c_loc(flat)
      status = c_make_map(plan%handle, map)
      if (present(values)) values = reshape(flat, map%counts, order=[3, 2, 1])
      if (present(origin)) origin = map%origin
      if (present(steps)) steps = map%steps
   end subroutine

   !> Reads the first frame of a force field's files. In open space the box stays unallocated, which is absent.
   subroutine ankh_read(force_field, status, positions, box)
      type(ankh_force_field), intent(in), target :: force_field
      integer, intent(out) :: status
      real(dp), allocatable, target, intent(out) :: positions(:, :), box(:, :)
      type(converted_field), target :: files
      real(dp) :: vectors(3, 3)
      integer(long) :: count
      integer(c_int) :: found

      call convert(force_field, files)
      count = 0
      vectors = 0
      found = open_space
      status = c_read(files%struct, count, c_null_ptr, vectors, found)
      if (status /= ANKH_OK) return
      allocate (positions(3, count))
      status = c_read(files%struct, count, matrix('positions', positions, 3, int(count)), vectors, found)
      if (found /= open_space) box = vectors(:, :merge(2, 3, found == slab))
   end subroutine

   !> Why this thread's last call failed.
   function ankh_message() result(message)
      character(:), allocatable :: message
      character(kind=c_char), pointer :: characters(:)
      integer :: length

      call c_f_pointer(c_message(), characters, [huge(length)])
      length = 0
      do while (characters(length + 1) /= c_null_char)
         length = length + 1
      end do
      allocate (character(length) :: message)
      message(:) = transfer(characters(:length), message)
   end function

   subroutine view_atoms(atoms, from_zero, positions, box, indices, charges, dipoles, quadrupoles)
      type(c_atoms), intent(out) :: atoms
      integer(long), allocatable, target, intent(out) :: from_zero(:)
      real(dp), intent(in), target, contiguous :: positions(:, :)
      real(dp), intent(in), target, contiguous, optional :: box(:, :), charges(:), dipoles(:, :), quadrupoles(:, :)
      integer, intent(in), optional :: indices(:)
      integer :: n

      n = size(positions, 2)
      atoms%count = n
      atoms%positions = matrix('positions', positions, 3, n)
      atoms%boundary = open_space
      if (present(box)) atoms%boundary = merge(slab, periodic, size(box, 2) == 2)
      atoms%box = matrix('box', box, 3, merge(2, 3, atoms%boundary == slab))
      if (present(indices)) atoms%indices = numbers('indices', shape(indices), [n], indices, -1, from_zero)
      atoms%charges = vector('charges', charges, n)
      atoms%dipoles = matrix('dipoles', dipoles, 3, n)
      atoms%quadrupoles = matrix('quadrupoles', quadrupoles, 6, n)
   end subroutine

   subroutine convert(from, to)
      type(ankh_force_field), intent(in), target :: from
      type(converted_field), intent(out), target :: to
      integer :: n, bonds, pairs

      n = 0
      bonds = 0
      pairs = 0
      if (allocated(from%charges)) n = size(from%charges)
      if (allocated(from%bonds)) bonds = size(from%bonds, 2)
      if (allocated(from%pairs)) pairs = size(from%pairs, 2)
      associate (s => to%struct)
         if (allocated(from%file)) s%file = text(from%file, to%file)
         if (allocated(from%key)) s%key = text(from%key, to%key)
         if (allocated(from%coordinates)) s%coordinates = text(from%coordinates, to%coordinates)
         s%count = n
         s%bond_count = bonds
         s%pair_count = pairs
         s%per_atom = [vector('charges', from%charges, n), matrix('dipoles', from%dipoles, 3, n), &
                       matrix('quadrupoles', from%quadrupoles, 6, n), vector('polarizabilities', from%polarizabilities, n), &
                       vector('thole', from%thole, n), vector('direct_thole', from%direct_thole, n)]
         s%scales = [vector('permanent_scales', from%permanent_scales, 4), vector('polar_scales', from%polar_scales, 4), &
                     vector('polar_intra_scales', from%polar_intra_scales, 4), &
                     vector('direct_scales', from%direct_scales, 4), vector('mutual_scales', from%mutual_scales, 4)]
         s%pair_scales = [vector('pair_scales', from%pair_scales, pairs), vector('pair_d_scales', from%pair_d_scales, pairs), &
                          vector('pair_p_scales', from%pair_p_scales, pairs), &
                          vector('pair_mutual_scales', from%pair_mutual_scales, pairs)]
         if (allocated(from%indices)) s%indices = numbers('indices', shape(from%indices), [n], from%indices, -1, to%indices)
         if (allocated(from%groups)) s%groups = numbers('groups', shape(from%groups), [n], from%groups, 0, to%groups)
         if (allocated(from%bonds)) s%bonds = numbers('bonds', shape(from%bonds), [2, bonds], from%bonds, -1, to%bonds)
         if (allocated(from%pairs)) s%pairs = numbers('pairs', shape(from%pairs), [2, pairs], from%pairs, -1, to%pairs)
         if (allocated(from%frame_atoms)) &
            s%frame_atoms = numbers('frame_atoms', shape(from%frame_atoms), [3, n], from%frame_atoms, -1, to%frame_atoms)
         if (allocated(from%frames)) then
            to%frames = int(from%frames, c_int)
            if (fits('frames', shape(from%frames), [n])) s%frames = c_loc(to%frames)
         end if
      end associate
   end subroutine

   !> Whether an array has the wanted shape and is not empty. A wrong shape makes the next call fail.
   logical function fits(name, found, wanted)
      character(*), intent(in) :: name
      integer, intent(in) :: found(:), wanted(:)
      character(48) :: found_text, wanted_text

      fits = all(found == wanted)
      if (.not. fits) then
         write (found_text, '(*(i0, :, ", "))') found
         write (wanted_text, '(*(i0, :, ", "))') wanted
         call c_refuse('the shape of '//name//' is ('//trim(found_text)//'), not ('//trim(wanted_text)//')'//c_null_char)
      end if
      fits = fits .and. all(found > 0)
   end function

   type(c_ptr) function vector(name, values, n)
      character(*), intent(in) :: name
      real(dp), target, contiguous, optional :: values(:)
      integer, intent(in) :: n

      vector = c_null_ptr
      if (.not. present(values)) return
      if (fits(name, shape(values), [n])) vector = c_loc(values)
   end function

   type(c_ptr) function matrix(name, values, rows, n)
      character(*), intent(in) :: name
      real(dp), target, contiguous, optional :: values(:, :)
      integer, intent(in) :: rows, n

      matrix = c_null_ptr
      if (.not. present(values)) return
      if (fits(name, shape(values), [rows, n])) matrix = c_loc(values)
   end function

   type(c_ptr) function numbers(name, found, wanted, values, shift, copy)
      character(*), intent(in) :: name
      integer, intent(in) :: found(:), wanted(:), values(*), shift
      integer(long), allocatable, target, intent(inout) :: copy(:)

      numbers = c_null_ptr
      if (.not. fits(name, found, wanted)) return
      copy = int(values(:product(found)), long) + shift
      numbers = c_loc(copy)
   end function

   type(c_ptr) function text(characters, copy)
      character(*), intent(in), optional :: characters
      character(kind=c_char), allocatable, target, intent(inout) :: copy(:)

      text = c_null_ptr
      if (.not. present(characters)) return
      copy = transfer(trim(characters)//c_null_char, c_null_char, len_trim(characters) + 1)
      text = c_loc(copy)
   end function
end module

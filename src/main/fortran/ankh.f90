!> ANKH from Fortran 2008: the functions of ankh.h, on arrays whose shapes are checked. See docs/reference/bindings.md.
!>
!> Units are kcal/mol, Angstroms and e. Atoms count from 1, though from 0 in messages. Vectors are (3, atoms),
!> quadrupoles (6, atoms), and the columns of a box are its vectors. A slab has two, and open space no box.
module ankh
   use, intrinsic :: iso_c_binding
   implicit none
   private
   public :: ankh_make_plan, ankh_evaluate, ankh_update, ankh_reset_predictor, ankh_destroy, ankh_read, ankh_message
   public :: ankh_group_energies, ankh_probe, ankh_make_map, ankh_log, ankh_mark_trial
   public :: ankh_add_term, ankh_set_parameter, ankh_set_setting, ankh_energy, ankh_atom_energies

   integer, parameter :: dp = c_double, long = c_int64_t
   integer(c_int), parameter :: periodic = 0, open_space = 1, slab = 2
   integer, parameter, public :: ANKH_OK = 0, ANKH_BAD_INPUT = 1, ANKH_FAILED = 2, ANKH_NO_PLAN = 3, ANKH_NO_JVM = 4, &
      ANKH_BROKEN = 5
   integer, parameter, public :: ANKH_AUTO = 0, ANKH_FMM = 1, ANKH_FFT = 2, ANKH_HYBRID = 3, ANKH_EWALD = 4
   integer, parameter, public :: ANKH_NO_POLARIZATION = 1, ANKH_DIRECT = 2, ANKH_MUTUAL = 3
   integer, parameter, public :: ANKH_NO_FRAME = 0, ANKH_Z_ONLY = 1, ANKH_Z_THEN_X = 2, ANKH_BISECTOR = 3, &
      ANKH_Z_BISECT = 4, ANKH_THREE_FOLD = 5
   integer, parameter, public :: ANKH_AMOEBA_SCALES = 1, ANKH_AMBER_SCALES = 2, ANKH_CHARMM_SCALES = 3, &
      ANKH_OPLS_SCALES = 4

   type, public :: ankh_plan
      private
      integer(long) :: handle = 0
   end type

   !> The options of ankh.h. 0 stands for the default.
   type, public, bind(c) :: ankh_options
      real(dp) :: tolerance = 0, force_tolerance = 0, coulomb_constant = 0, relative_energy = 0, relative_force = 0
      integer(c_int) :: threads = 0, method = 0, polarization = 0, predictor = 0, energy_only = 0
   end type

   !> An optional term, or one of its parameters or settings. The texts end in a null character.
   type :: named_entry
      character(kind=c_char), allocatable :: name(:), text(:)
      real(dp), allocatable :: values(:)
      integer :: row_length = 0
   end type

   !> Give a file, or the charges and whatever else there is. A frame atom of 0 is none. ankh.h explains the scales.
   type, public :: ankh_force_field
      character(:), allocatable :: file, key, coordinates
      integer, allocatable :: indices(:), frames(:), frame_atoms(:, :), groups(:), bonds(:, :), pairs(:, :)
      real(dp), allocatable :: charges(:), dipoles(:, :), quadrupoles(:, :), polarizabilities(:), thole(:), direct_thole(:)
      real(dp), allocatable :: permanent_scales(:), polar_scales(:), polar_intra_scales(:), direct_scales(:), &
         mutual_scales(:)
      real(dp), allocatable :: pair_scales(:), pair_d_scales(:), pair_p_scales(:), pair_mutual_scales(:)
      integer :: scale_preset = 0
      type(named_entry), allocatable :: entries(:) !< filled by ankh_add_term, ankh_set_parameter and ankh_set_setting
   end type

   type, bind(c) :: c_force_field
      type(c_ptr) :: file = c_null_ptr, key = c_null_ptr, coordinates = c_null_ptr
      integer(long) :: count = 0
      type(c_ptr) :: indices = c_null_ptr, per_atom(6) = c_null_ptr, frames = c_null_ptr, frame_atoms = c_null_ptr, &
         groups = c_null_ptr
      integer(long) :: bond_count = 0, pair_count = 0
      type(c_ptr) :: bonds = c_null_ptr, pairs = c_null_ptr, scales(5) = c_null_ptr, pair_scales(4) = c_null_ptr
   end type

   type, bind(c) :: c_parameter
      type(c_ptr) :: name
      integer(long) :: count
      type(c_ptr) :: values
      integer(long) :: row_length
   end type

   type, bind(c) :: c_setting
      type(c_ptr) :: name, text
   end type

   type, bind(c) :: c_extras
      integer(long) :: size = 0
      integer(c_int) :: fixed_plan = 0, scale_preset = 0
      integer(long) :: term_count = 0, parameter_count = 0, setting_count = 0
      type(c_ptr) :: terms = c_null_ptr, parameters = c_null_ptr, settings = c_null_ptr
      integer(long) :: count_from_one = 1
   end type

   !> The C structs of a force field, with the converted copies that they point to.
   type :: converted_field
      type(c_force_field) :: struct
      type(c_extras) :: extras
      type(c_ptr), allocatable :: terms(:)
      type(c_parameter), allocatable :: parameters(:)
      type(c_setting), allocatable :: settings(:)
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

   !> Sets an array that a term reads, such as 'van_der_waals.radius', in place of an earlier one of that name.
   !> A table is (values of a row, rows). Atoms in it count from 1, and 0 is no atom.
   interface ankh_set_parameter
      module procedure set_column, set_table
   end interface

   !> Splits a term of the last step among groups that count from 1: into a matrix, or into one row of it.
   !> The term is 'permanent' unless it is named.
   interface ankh_group_energies
      module procedure group_matrix, group_row
   end interface

   interface
      integer(c_int) function c_make_plan(options, field, extras, atoms, plan) bind(c, name='ankh_make_plan_with')
         import
         type(ankh_options), intent(in) :: options
         type(c_ptr), value :: field
         type(c_extras), intent(in) :: extras
         type(c_atoms), intent(in) :: atoms
         integer(long), intent(out) :: plan
      end function
      integer(c_int) function c_make_plan_mpi(comm, options, field, extras, atoms, plan) &
         bind(c, name='ankh_fortran_make_plan_with')
         import
         integer(c_int), value :: comm
         type(ankh_options), intent(in) :: options
         type(c_ptr), value :: field
         type(c_extras), intent(in) :: extras
         type(c_atoms), intent(in) :: atoms
         integer(long), intent(out) :: plan
      end function
      integer(c_int) function c_evaluate(plan, atoms, results) bind(c, name='ankh_evaluate')
         import
         integer(long), value :: plan
         type(c_atoms), intent(in) :: atoms
         type(c_results), intent(inout) :: results
      end function
      integer(c_int) function c_update(plan, field, extras) bind(c, name='ankh_update_with')
         import
         integer(long), value :: plan
         type(c_force_field), intent(in) :: field
         type(c_extras), intent(in) :: extras
      end function
      integer(c_int) function c_plan_count(plan, count) bind(c, name='ankh_plan_count')
         import
         integer(long), value :: plan
         integer(c_int), intent(inout) :: count
      end function
      integer(c_int) function c_reset_predictor(plan) bind(c, name='ankh_reset_predictor')
         import
         integer(long), value :: plan
      end function
      integer(c_int) function c_mark_trial(plan) bind(c, name='ankh_mark_trial')
         import
         integer(long), value :: plan
      end function
      integer(c_int) function c_destroy(plan) bind(c, name='ankh_destroy')
         import
         integer(long), value :: plan
      end function
      integer(c_int) function c_energy(plan, term, energy) bind(c, name='ankh_energy')
         import
         integer(long), value :: plan
         character(kind=c_char), intent(in) :: term(*)
         real(dp), intent(inout) :: energy
      end function
      integer(c_int) function c_atom_energies(plan, term, count, energies) bind(c, name='ankh_term_atom_energies')
         import
         integer(long), value :: plan, count
         character(kind=c_char), intent(in) :: term(*)
         real(dp), intent(inout) :: energies(*)
      end function
      integer(c_int) function c_group_energies(plan, term, count, groups, group_count, row, energies) &
         bind(c, name='ankh_term_group_energies')
         import
         character(kind=c_char), intent(in) :: term(*)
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
      type(c_ptr) function c_log() bind(c, name='ankh_log')
         import
      end function
      !> Makes this thread's next call fail, on every rank.
      subroutine c_refuse(cause) bind(c, name='ankh_fortran_refuse')
         import
         character(kind=c_char), intent(in) :: cause(*)
      end subroutine
   end interface

contains

   !> Switches on an optional term, such as 'van_der_waals'. Mistakes show when the force field is used.
   subroutine ankh_add_term(force_field, name)
      type(ankh_force_field), intent(inout) :: force_field
      character(*), intent(in) :: name
      integer :: place

      call find_entry(force_field, name, place)
   end subroutine

   !> Sets a setting of a term, such as 'van_der_waals.cutoff' to '12'.
   subroutine ankh_set_setting(force_field, name, value)
      type(ankh_force_field), intent(inout) :: force_field
      character(*), intent(in) :: name, value
      integer :: place

      call find_entry(force_field, name, place)
      force_field%entries(place)%text = terminated(adjustl(value))
   end subroutine

   subroutine set_column(force_field, name, values)
      type(ankh_force_field), intent(inout) :: force_field
      character(*), intent(in) :: name
      real(dp), intent(in) :: values(:)
      integer :: place

      call find_entry(force_field, name, place)
      force_field%entries(place)%values = values
      force_field%entries(place)%row_length = 0
   end subroutine

   subroutine set_table(force_field, name, values)
      type(ankh_force_field), intent(inout) :: force_field
      character(*), intent(in) :: name
      real(dp), intent(in) :: values(:, :)
      integer :: place

      call find_entry(force_field, name, place)
      force_field%entries(place)%values = reshape(values, [size(values)])
      force_field%entries(place)%row_length = size(values, 1)
   end subroutine

   !> Finds the entry with this name, or else adds one.
   subroutine find_entry(force_field, name, place)
      type(ankh_force_field), intent(inout) :: force_field
      character(*), intent(in) :: name
      integer, intent(out) :: place
      type(named_entry), allocatable :: longer(:)

      if (.not. allocated(force_field%entries)) allocate (force_field%entries(0))
      do place = 1, size(force_field%entries)
         if (size(force_field%entries(place)%name) /= len_trim(name) + 1) cycle
         if (all(force_field%entries(place)%name == terminated(name))) return
      end do
      allocate (longer(place))
      longer(:place - 1) = force_field%entries
      longer(place)%name = terminated(name)
      call move_alloc(longer, force_field%entries)
   end subroutine

   !> Plans for a force field, or without one for bare sites. With `use mpi_f08`, pass comm%MPI_VAL.
   !> If replanning is false, a later call that needs a new plan fails with ANKH_FAILED.
   subroutine ankh_make_plan(plan, status, positions, box, force_field, indices, charges, dipoles, quadrupoles, &
                             options, comm, replanning)
      type(ankh_plan), intent(out) :: plan
      integer, intent(out) :: status
      real(dp), intent(in), target, contiguous :: positions(:, :)
      real(dp), intent(in), target, contiguous, optional :: box(:, :), charges(:), dipoles(:, :), quadrupoles(:, :)
      type(ankh_force_field), intent(in), target, optional :: force_field
      integer, intent(in), optional :: indices(:), comm
      type(ankh_options), intent(in), optional :: options
      logical, intent(in), optional :: replanning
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
      field%extras%size = c_sizeof(field%extras)
      if (present(replanning)) field%extras%fixed_plan = merge(0, 1, replanning)
      call view_atoms(atoms, from_zero, positions, box, indices, charges, dipoles, quadrupoles)
      if (present(comm)) then
         status = c_make_plan_mpi(int(comm, c_int), chosen, field_pointer, field%extras, atoms, plan%handle)
      else
         status = c_make_plan(chosen, field_pointer, field%extras, atoms, plan%handle)
      end if
   end subroutine

   !> Computes the results that are passed, and overwrites them. plans is the number of plans made so far.
   subroutine ankh_evaluate(plan, status, positions, box, indices, charges, dipoles, quadrupoles, &
                            energy, permanent, polarization, forces, virial, induced_dipoles, potential, field, &
                            torques, field_gradient, atom_energies, plans)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      real(dp), intent(in), target, contiguous :: positions(:, :)
      real(dp), intent(in), target, contiguous, optional :: box(:, :), charges(:), dipoles(:, :), quadrupoles(:, :)
      integer, intent(in), optional :: indices(:)
      real(dp), intent(out), optional :: energy, permanent, polarization
      real(dp), intent(inout), target, contiguous, optional :: forces(:, :), virial(:, :), induced_dipoles(:, :), &
         potential(:), field(:, :), torques(:, :), field_gradient(:, :), atom_energies(:, :)
      integer, intent(out), optional :: plans
      type(c_atoms) :: atoms
      type(c_results) :: results
      integer(c_int) :: plan_count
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
      plan_count = 0
      if (present(plans) .and. status == ANKH_OK) status = c_plan_count(plan%handle, plan_count)
      if (present(plans)) plans = plan_count
   end subroutine

   !> Replaces the whole force field, such as by one with other charges. The plan is kept if it still holds.
   subroutine ankh_update(plan, status, force_field)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      type(ankh_force_field), intent(in), target :: force_field
      type(converted_field), target :: field

      call convert(force_field, field)
      status = c_update(plan%handle, field%struct, field%extras)
   end subroutine

   !> Says that the next call does not continue the dynamics.
   subroutine ankh_reset_predictor(plan, status)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status

      status = c_reset_predictor(plan%handle)
   end subroutine

   !> Says that the next call is a Monte Carlo trial, such as a barostat's, which the predictor must pass over.
   subroutine ankh_mark_trial(plan, status)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status

      status = c_mark_trial(plan%handle)
   end subroutine

   subroutine ankh_destroy(plan, status)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status

      status = c_destroy(plan%handle)
   end subroutine

   !> One term of a force field's last step: 'permanent', 'polarization' or an optional term. Not collective.
   subroutine ankh_energy(plan, status, term, energy)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      character(*), intent(in) :: term
      real(dp), intent(inout) :: energy

      status = c_energy(plan%handle, terminated(term), energy)
   end subroutine

   !> Splits an optional term of the last step among the atoms.
   subroutine ankh_atom_energies(plan, status, term, energies)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      character(*), intent(in) :: term
      real(dp), intent(inout) :: energies(:)

      status = c_atom_energies(plan%handle, terminated(term), size(energies, kind=long), energies)
   end subroutine

   subroutine group_matrix(plan, status, groups, energies, term)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      integer, intent(in) :: groups(:)
      real(dp), intent(inout), target, contiguous :: energies(:, :)
      character(*), intent(in), optional :: term
      type(c_ptr) :: into

      into = matrix('energies', energies, size(energies, 1), size(energies, 1))
      status = c_group_energies(plan%handle, term_or_permanent(term), size(groups, kind=long), int(groups - 1, c_int), &
                                size(energies, 1, c_int), -1_c_int, into)
   end subroutine

   subroutine group_row(plan, status, groups, energies, row, term)
      type(ankh_plan), intent(in) :: plan
      integer, intent(out) :: status
      integer, intent(in) :: groups(:), row
      real(dp), intent(inout), target, contiguous :: energies(:)
      character(*), intent(in), optional :: term

      if (row < 1) call c_refuse('rows count from 1'//c_null_char)
      status = c_group_energies(plan%handle, term_or_permanent(term), size(groups, kind=long), int(groups - 1, c_int), &
                                size(energies, 1, c_int), int(row - 1, c_int), vector('energies', energies, size(energies)))
   end subroutine

   function term_or_permanent(term) result(name)
      character(*), intent(in), optional :: term
      character(:), allocatable :: name

      name = 'permanent'//c_null_char
      if (present(term)) name = trim(term)//c_null_char
   end function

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

   !> Reads the first frame of a force field's files. In open space the box stays unallocated, so that passing it on
   !> counts as passing no box.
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

      message = from_c(c_message())
   end function

   !> What this thread's calls have logged since it last asked, such as why a plan was made. Each line ends in a newline.
   function ankh_log() result(lines)
      character(:), allocatable :: lines

      lines = from_c(c_log())
   end function

   function from_c(address) result(message)
      type(c_ptr), intent(in) :: address
      character(:), allocatable :: message
      character(kind=c_char), pointer :: characters(:)
      integer :: length

      call c_f_pointer(address, characters, [huge(length)])
      length = 0
      do while (characters(length + 1) /= c_null_char)
         length = length + 1
      end do
      allocate (character(length) :: message)
      message(:) = transfer(characters(:length), message)
   end function

   !> Points the C struct at the caller's arrays. from_zero holds a copy of the indices that counts from 0.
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
      to%extras%size = c_sizeof(to%extras)
      to%extras%scale_preset = from%scale_preset
      if (allocated(from%entries)) call convert_entries(from%entries, to)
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

   !> An entry with values is a parameter, one with a text is a setting, and one with neither is a term.
   subroutine convert_entries(entries, to)
      type(named_entry), intent(in), target :: entries(:)
      type(converted_field), intent(inout), target :: to
      integer :: i, count

      if (size(entries) == 0) return
      allocate (to%terms(size(entries)), to%parameters(size(entries)), to%settings(size(entries)))
      associate (s => to%extras)
         do i = 1, size(entries)
            if (allocated(entries(i)%values)) then
               s%parameter_count = s%parameter_count + 1
               count = size(entries(i)%values)
               to%parameters(s%parameter_count) = c_parameter(c_loc(entries(i)%name), count, &
                                                              vector('values', entries(i)%values, count), entries(i)%row_length)
            else if (allocated(entries(i)%text)) then
               s%setting_count = s%setting_count + 1
               to%settings(s%setting_count) = c_setting(c_loc(entries(i)%name), c_loc(entries(i)%text))
            else
               s%term_count = s%term_count + 1
               to%terms(s%term_count) = c_loc(entries(i)%name)
            end if
         end do
         s%terms = c_loc(to%terms)
         s%parameters = c_loc(to%parameters)
         s%settings = c_loc(to%settings)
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

   !> The address of an array of this length, or NULL if the array is absent. matrix does so for two dimensions.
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

   !> The address of a 64-bit copy of some integers, with a shift added.
   type(c_ptr) function numbers(name, found, wanted, values, shift, copy)
      character(*), intent(in) :: name
      integer, intent(in) :: found(:), wanted(:), values(*), shift
      integer(long), allocatable, target, intent(inout) :: copy(:)

      numbers = c_null_ptr
      if (.not. fits(name, found, wanted)) return
      copy = int(values(:product(found)), long) + shift
      numbers = c_loc(copy)
   end function

   !> The address of a copy of a text that ends in a null character.
   type(c_ptr) function text(characters, copy)
      character(*), intent(in), optional :: characters
      character(kind=c_char), allocatable, target, intent(inout) :: copy(:)

      text = c_null_ptr
      if (.not. present(characters)) return
      copy = terminated(characters)
      text = c_loc(copy)
   end function

   !> A text as C takes it: without its trailing blanks, and with a null character.
   pure function terminated(characters)
      character(*), intent(in) :: characters
      character(kind=c_char) :: terminated(len_trim(characters) + 1)

      terminated = transfer(trim(characters)//c_null_char, terminated)
   end function
end module

! The module on any number of ranks: checks FILE ENERGY, for the AMOEBA water box and its energy. Silent if all is well.
program checks
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
   use mpi
   use ankh
   implicit none
   real(dp), parameter :: bohr = 0.52917721067_dp, coulomb = 332.0637133_dp
   character(4096) :: file, text
   real(dp) :: expected
   integer :: rank, ranks, status

   call MPI_Init(status)
   call MPI_Comm_rank(MPI_COMM_WORLD, rank, status)
   call MPI_Comm_size(MPI_COMM_WORLD, ranks, status)
   call get_command_argument(1, file)
   call get_command_argument(2, text)
   read (text, *) expected
   call force_field()
   call bare_sites()
   call analysis()
   call presets_and_plans()
   call MPI_Finalize(status)

contains

   subroutine expect(condition, what)
      logical, intent(in) :: condition
      character(*), intent(in) :: what

      if (condition) return
      print *, 'failed: ', what, '; message: ', ankh_message()
      error stop 1
   end subroutine

   subroutine fails(code, words)
      integer, intent(in) :: code
      character(*), intent(in) :: words

      call expect(index(ankh_message(), words) > 0 .and. status == code, words)
   end subroutine

   !> AMOEBA water's atoms with these numbers, without their bonds.
   function water(mine) result(field)
      integer, intent(in) :: mine(:)
      type(ankh_force_field) :: field
      real(dp), parameter :: dipoles(3, 2) = bohr*reshape([0.0_dp, 0.0_dp, 0.14279_dp, -0.03859_dp, 0.0_dp, -0.05818_dp], [3, 2])
      real(dp), parameter :: quadrupoles(6, 2) = bohr**2/3*reshape([0.37928_dp, -0.41809_dp, 0.03881_dp, 0.0_dp, 0.0_dp, &
                                       0.0_dp, -0.03673_dp, -0.10739_dp, 0.14412_dp, 0.0_dp, -0.00203_dp, 0.0_dp], [6, 2])
      integer :: oxygen(size(mine)), n
      logical :: h(size(mine))

      n = size(mine)
      oxygen = mine - mod(mine - 1, 3)
      h = mine /= oxygen
      allocate (field%indices, source=mine)
      allocate (field%groups, source=oxygen)
      allocate (field%charges, source=merge(0.25983_dp, -0.51966_dp, h))
      allocate (field%polarizabilities, source=merge(0.496_dp, 0.837_dp, h))
      allocate (field%thole(n), source=0.39_dp)
      allocate (field%frames, source=merge(ANKH_Z_THEN_X, ANKH_BISECTOR, h))
      allocate (field%dipoles(3, n), field%quadrupoles(6, n), field%frame_atoms(3, n))
      field%dipoles(:, :) = dipoles(:, merge(2, 1, h))
      field%quadrupoles(:, :) = quadrupoles(:, merge(2, 1, h))
      field%frame_atoms(1, :) = merge(oxygen, oxygen + 1, h)
      field%frame_atoms(2, :) = merge(oxygen + 1, oxygen + 2, mine == oxygen + 2)
      field%frame_atoms(3, :) = 0
   end function

   subroutine force_field()
      real(dp), allocatable :: x(:, :), box(:, :), forces(:, :), all_forces(:, :), dipoles(:, :)
      integer, allocatable :: mine(:)
      type(ankh_force_field) :: field, from_file
      type(ankh_plan) :: plan
      real(dp) :: energy, permanent, polarization
      integer :: i, n

      from_file%file = 'absent.xyz'
      call ankh_read(from_file, status, x, box)
      call fails(ANKH_BAD_INPUT, 'absent.xyz')
      from_file%file = file
      from_file%coordinates = file
      call ankh_read(from_file, status, x, box)
      call expect(status == ANKH_OK .and. all(shape(x) == [3, 648]) .and. all(shape(box) == 3), 'read')
      mine = [(i, i=rank + 1, 648, ranks)]
      n = size(mine)
      allocate (forces(3, n), dipoles(3, n), all_forces(3, 648))
      call ankh_make_plan(plan, status, x, box, from_file)
      call ankh_evaluate(plan, status, x, box, forces=all_forces)
      call ankh_destroy(plan, status)

      field = water(mine)
      field%bonds = reshape([(field%groups(i), field%groups(i) + 1 + mod(mine(i), 2), i=1, n), &
                             (field%groups(i), field%groups(i) + 2 - mod(mine(i), 2), i=1, n)], [2, 2*n])
      call ankh_make_plan(plan, status, x(:, mine), box, field, mine, options=ankh_options(predictor=1), comm=MPI_COMM_WORLD)
      call ankh_evaluate(plan, status, x(:, mine), box, mine, energy=energy, permanent=permanent, &
                         polarization=polarization, forces=forces, induced_dipoles=dipoles)
      call expect(status == ANKH_OK .and. abs(energy/expected - 1) < 2e-5_dp, 'energy')
      call expect(abs(permanent + polarization - energy) < 1e-9_dp .and. permanent < polarization, 'terms')
      call expect(maxval(abs(forces - all_forces(:, mine))) < 0.05_dp .and. maxval(dipoles) > 0.01_dp, 'forces')
      call ankh_mark_trial(plan, status)
      call expect(status == ANKH_OK, 'trial')
      call ankh_reset_predictor(plan, status)
      call expect(status == ANKH_OK, 'reset')

      deallocate (field%bonds)
      field%pairs = reshape([(mine(i), field%groups(i) + mod(mine(i), 3), i=1, n)], [2, n])
      field%pair_scales = spread(0.0_dp, 1, n)
      field%pair_d_scales = field%pair_scales
      field%pair_p_scales = field%pair_scales
      call ankh_update(plan, status, field)
      call ankh_evaluate(plan, status, x(:, mine), box, mine, energy=energy)
      call expect(status == ANKH_OK .and. abs(energy/expected - 1) < 2e-5_dp, 'pairs')

      ! The last rank alone makes each mistake.
      call ankh_evaluate(plan, status, x(:, mine), box, mine, forces=forces(:, :merge(5, n, rank == ranks - 1)))
      call fails(ANKH_BAD_INPUT, 'the shape of forces is (3, 5)')
      call ankh_evaluate(plan, status, x(:merge(2, 3, rank == ranks - 1), mine), box, mine)
      call fails(ANKH_BAD_INPUT, 'the shape of positions')
      if (rank == ranks - 1) field%thole = [0.39_dp]
      call ankh_update(plan, status, field)
      call fails(ANKH_BAD_INPUT, 'the shape of thole is (1)')
      if (rank == ranks - 1) x(1, mine(1)) = ieee_value(energy, ieee_quiet_nan)
      call ankh_evaluate(plan, status, x(:, mine), box, mine)
      call fails(ANKH_BAD_INPUT, 'finite')
      call ankh_destroy(plan, status)
      call expect(status == ANKH_OK, 'destroy')
      call ankh_evaluate(plan, status, x(:, mine), box, mine)
      call fails(ANKH_NO_PLAN, 'destroyed')
   end subroutine

   !> A charge at the origin and a site at r along x, against the formulas; then a sheet with its Madelung constant.
   subroutine bare_sites()
      real(dp), parameter :: r = 3, q(2) = [1, 0]
      real(dp) :: x(3, 2), mu(3, 2), theta(6, 2), energy, forces(3, 2), torques(3, 2), virial(3, 3), potential(2), &
                  field(3, 2), gradient(6, 2)
      type(ankh_plan) :: plan

      x = 0
      x(1, 2) = r
      mu = 0
      mu(2, 2) = 0.2_dp
      theta = 0
      theta(:3, 2) = [0.2_dp, -0.1_dp, -0.1_dp]
      call ankh_make_plan(plan, status, x, charges=q, dipoles=mu, quadrupoles=theta, options=ankh_options(method=ANKH_EWALD))
      call ankh_evaluate(plan, status, x, charges=q, dipoles=mu, quadrupoles=theta, energy=energy, forces=forces, &
                         torques=torques, virial=virial, potential=potential, field=field, field_gradient=gradient)
      call expect(status == ANKH_OK, 'bare sites')
      call expect(all(abs([energy, forces(2, 2), torques(3, 2), virial(2, 1), virial(1, 2), potential(2), field(1, 2), &
                           gradient(1, 2)]/coulomb - [0.6_dp/r**3, 0.2_dp/r**3, -0.2_dp/r**2, -0.2_dp/r**2, 0.0_dp, 1/r, &
                                                      1/r**2, -2/r**3]) < 1e-7_dp), 'formulas')
      call ankh_evaluate(plan, status, x, r*reshape([1, 1, 0, 1, -1, 0], [3, 2]), charges=[1.0_dp, -1.0_dp], energy=energy)
      call expect(status == ANKH_OK .and. abs(energy*r/coulomb + 1.6155426267_dp) < 2e-5_dp, 'sheet')
      call ankh_destroy(plan, status)
   end subroutine

   !> Two charges in open space.
   subroutine analysis()
      real(dp), parameter :: x(3, 2) = reshape([0, 0, 0, 3, 0, 0], [3, 2])
      real(dp) :: energies(2, 2), matrix(2, 2), row(3), potential(1), field(3, 1), origin(3), steps(3, 3), point(3, 1)
      real(dp), allocatable :: values(:, :, :)
      type(ankh_force_field) :: ions
      type(ankh_plan) :: plan

      allocate (ions%charges, source=[1.0_dp, -1.0_dp])
      call ankh_make_plan(plan, status, x, force_field=ions)
      call ankh_evaluate(plan, status, x, atom_energies=energies)
      call ankh_group_energies(plan, status, [1, 2], matrix)
      call ankh_group_energies(plan, status, [3, 1], row, 3)
      call expect(all(abs([2*energies(1, :), matrix(1, 2), row(1)] + coulomb/3) < 0.1_dp), 'energies')
      call ankh_group_energies(plan, status, [1, 2], matrix(:, :1))
      call fails(ANKH_BAD_INPUT, 'the shape of energies')
      call ankh_make_map(plan, status, 1.3_dp, values=values, origin=origin, steps=steps)
      point(:, 1) = origin + matmul(steps, [1, 2, 3])
      call ankh_probe(plan, status, point, potential, field)
      call expect(abs(potential(1) - coulomb*(1/norm2(point(:, 1)) - 1/norm2(point(:, 1) - x(:, 2)))) < 0.01_dp, 'probe')
      call expect(abs(values(2, 3, 4) - potential(1)) < 0.01_dp, 'map')
      call ankh_destroy(plan, status)
   end subroutine

   !> A chain of five atoms on a line, of which the first, fourth and fifth are charged.
   subroutine presets_and_plans()
      real(dp) :: x(3, 5), forces(3, 5), energy
      type(ankh_force_field) :: chain
      type(ankh_plan) :: plan
      type(ankh_options), parameter :: for_energies = ankh_options(method=ANKH_FFT, energy_only=1)
      character(:), allocatable :: lines
      integer :: plans

      x = 0
      x(1, :) = [0, 1, 2, 3, 4]
      allocate (chain%charges, source=[1.0_dp, 0.0_dp, 0.0_dp, 1.0_dp, 1.0_dp])
      allocate (chain%bonds, source=reshape([1, 2, 2, 3, 3, 4, 4, 5], [2, 4]))
      chain%scale_preset = ANKH_AMOEBA_SCALES
      call ankh_make_plan(plan, status, x, force_field=chain, options=for_energies)
      call ankh_evaluate(plan, status, x, energy=energy, plans=plans)
      call expect(abs(energy/coulomb - 0.4_dp/3 - 0.8_dp/4) < 1e-5_dp .and. plans == 1, 'preset')
      lines = ankh_log()
      call ankh_evaluate(plan, status, x, forces=forces, plans=plans)
      lines = ankh_log()
      call expect(plans == 2 .and. index(lines, 'notice: plan 2') == 1 .and. index(lines, 'forces') > 0, 'log')
      call ankh_destroy(plan, status)

      call ankh_make_plan(plan, status, x, force_field=chain, options=for_energies, replanning=.false.)
      call ankh_evaluate(plan, status, x, forces=forces)
      call fails(ANKH_FAILED, 'plan')
      call ankh_destroy(plan, status)

      deallocate (chain%bonds)
      chain%polarizabilities = [0, 0, 0, 2, 2]
      chain%thole = spread(0.0_dp, 1, 5)
      x(1, 5) = 9
      call ankh_make_plan(plan, status, x, force_field=chain, options=ankh_options(method=ANKH_EWALD))
      x(1, 5) = 4
      call ankh_evaluate(plan, status, x)
      call fails(ANKH_FAILED, 'index 3')
      call fails(ANKH_FAILED, 'index 4')
      x(1, 5) = 0
      call ankh_evaluate(plan, status, x)
      call fails(ANKH_FAILED, 'index 0')
      call fails(ANKH_FAILED, 'index 4')
      call ankh_destroy(plan, status)
   end subroutine
end program

! Stands in for Tinker's library: the variables that ankh_tinker.f90 uses, and the three routines that it wraps.
module analyz
   double precision, allocatable :: aec(:), aem(:), aep(:), aev(:)
end module
module atoms
   integer :: n
   double precision, allocatable :: x(:), y(:), z(:)
end module
module bound
   logical :: use_bounds = .true.
end module
module boxes
   double precision :: lvec(3, 3), xbox
   logical :: octahedron = .false., dodecadron = .false.
end module
module deriv
   double precision, allocatable :: dex(:, :)
end module
module energi
   double precision :: ec, em, ep, ev, ex
end module
module files
   character(240) :: filename
end module
module ielscf
   logical :: use_ielscf = .false.
end module
module inter
   double precision :: einter
end module
module iounit
   integer :: iout = 6
end module
module keys
   integer :: nkey = 0
   character(240) :: keyline(50)
end module
module limits
   logical :: use_ewald
end module
module mdstuf
   integer :: nfree = 0
end module
module openmp
   integer :: nthread = 1
end module
module output
   logical :: defsave = .false., tefsave = .false., udirsave = .false., ustcsave = .false., usyssave = .false.
end module
module polar
   double precision, allocatable :: uind(:, :)
end module
module potent
   logical :: use_charge = .false., use_mpole = .true., use_polar = .true., use_vdw = .true., use_extra = .true.
end module
module virial
   double precision :: vir(3, 3)
end module

! Each of the host's own terms is a round number, which shows in the total if the term is counted.
double precision function own_terms(user_term)
   use energi
   use potent
   implicit none
   external :: user_term

   ec = 0
   em = merge(1d6, 0d0, use_mpole)
   ep = merge(2d6, 0d0, use_polar)
   ev = merge(4d6, 0d0, use_vdw)
   ex = 0
   if (use_extra) call user_term()
   own_terms = ec + em + ep + ev + ex
end function

double precision function energy()
   implicit none
   double precision, external :: own_terms
   external :: extra

   energy = own_terms(extra)
end function

subroutine gradient(total, derivatives)
   use atoms
   use deriv
   use virial
   implicit none
   double precision :: total, derivatives(3, n)
   double precision, external :: own_terms
   external :: extra1

   dex = 0
   vir = 0
   total = own_terms(extra1)
   derivatives = dex
end subroutine

subroutine analysis(total)
   implicit none
   double precision :: total
   double precision, external :: own_terms
   external :: extra3

   total = own_terms(extra3)
end subroutine

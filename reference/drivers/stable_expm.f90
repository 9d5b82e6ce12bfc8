! The routine of ../stable under test:
!     gfortran -O2 stable_expm.f90 -o stable_expm
!     hamexp suite --class hamiltonian --persistent --command ./stable_expm
include "driver.f90"
include "../stable/hamiltonian_exp.f90"

program stable_expm
    use driver, only: dp, run
    use hamiltonian_exponential, only: hamiltonian_exp
    implicit none

    call run(exponential)

contains

    function exponential(a) result(m)
        real(dp), intent(in) :: a(:, :)
        real(dp) :: m(size(a, 1), size(a, 1))

        m = hamiltonian_exp(a, 1.0_dp)
    end function

end program

! A Fortran code under test.  Put yours in the place of `exponential`.
!     gfortran -O2 taylor.f90 -o taylor && hamexp suite --persistent --command ./taylor
include "driver.f90"

program taylor
    use, intrinsic :: iso_fortran_env, only: error_unit
    use, intrinsic :: ieee_arithmetic, only: ieee_is_finite, ieee_quiet_nan, ieee_value
    use driver, only: dp, run
    implicit none

    call run(exponential)

contains

    ! Scaling and squaring of a Taylor series.
    function exponential(a) result(m)
        real(dp), intent(in) :: a(:, :)
        real(dp) :: m(size(a, 1), size(a, 1)), term(size(a, 1), size(a, 1))
        integer :: squarings, k

        if (.not. ieee_is_finite(norm2(a))) then
            write (error_unit, *) "the norm of the matrix overflows"
            flush (error_unit)
            m = ieee_value(1.0_dp, ieee_quiet_nan)
            return
        end if
        squarings = max(0, exponent(norm2(a)))
        m = 0
        do k = 1, size(a, 1)
            m(k, k) = 1
        end do
        term = m
        do k = 1, 18
            term = matmul(term, scale(a, -squarings))/k
            m = m + term
        end do
        do k = 1, squarings
            m = matmul(m, m)
        end do
    end function

end program

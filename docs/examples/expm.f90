! exp(F tau) of a quadrupole with k = 2, as correctly rounded doubles.
!     gfortran $(pkg-config --variable=fortran_module hamexp) expm.f90 $(pkg-config --libs hamexp)
program quadrupole
    use, intrinsic :: iso_fortran_env, only: real64
    use hamexp
    implicit none
    real(real64) :: f(2, 2), m(2, 2, 3)
    integer :: k

    f(1, :) = [0, 1]
    f(2, :) = [-2, 0]
    call hamexp_expm(m, f, [0.1_real64, 1.0_real64, 100.0_real64])
    do k = 1, size(m, 3)
        print "(4es24.16)", m(1, :, k), m(2, :, k)
    end do
end program

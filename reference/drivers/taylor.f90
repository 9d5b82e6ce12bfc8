! A Fortran code under test.  Put yours in the place of `exponential`.
!     gfortran -O2 taylor.f90 -o taylor && hamexp suite --command ./taylor
program driver
    implicit none
    integer, parameter :: dp = kind(1d0)
    real(dp), allocatable :: f(:, :)
    real(dp) :: tau
    character(4096) :: path
    integer :: unit, status, n, i

    call get_command_argument(1, path)
    open (newunit=unit, file=path, action="read")
    n = 0
    do
        read (unit, *, iostat=status)
        if (status /= 0) exit
        n = n + 1
    end do
    rewind (unit)
    allocate (f(n, n))
    read (unit, *) (f(i, :), i=1, n)

    call get_command_argument(2, path)
    open (newunit=unit, file=path, action="read")
    do
        read (unit, *, iostat=status) tau
        if (status /= 0) exit
        print "(*(es25.16e3))", tau, transpose(exponential(f*tau))   ! row by row
    end do

contains

    ! Scaling and squaring of a Taylor series.
    function exponential(a) result(m)
        real(dp), intent(in) :: a(:, :)
        real(dp) :: m(size(a, 1), size(a, 1)), term(size(a, 1), size(a, 1))
        integer :: squarings, k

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

! A program written for the Fortran module of hamexp 1.1.0, which must run on every later library.
program client
    use, intrinsic :: ieee_arithmetic
    use hamexp
    implicit none
    integer, parameter :: dp = kind(1d0)
    real(dp) :: drifts(2, 2, 2), m(2, 2, 2)
    complex(dp) :: z(2, 2, 2)
    integer :: status
    character(200) :: message

    drifts = reshape([0, 0, 1, 0, 0, 2, 0, 0], [2, 2, 2])
    call hamexp_expm_stack(m, drifts, [3.0_dp, 5.0_dp])
    if (any(m /= reshape([1, 0, 3, 1, 1, 10, 0, 1], [2, 2, 2]))) error stop "a real stack"
    call hamexp_expm_stack(z, drifts*(0, 1))
    if (z(1, 2, 1) /= (0, 1) .or. z(2, 1, 2) /= (0, 2)) error stop "a complex stack"

    ! The module finds the matrix at fault by the start of the library's message.
    drifts(1, 2, 2) = ieee_value(0.0_dp, ieee_quiet_nan)
    call hamexp_expm_stack(m, drifts, status=status, message=message)
    if (status /= hamexp_bad_input) error stop "the status of a failure"
    if (message /= "matrix 2: entry (1, 2) is NaN or infinite") error stop "the place of a failure"
end program

! A program written for the Fortran module of hamexp 1.0.0, which must run on every later library.
program client
    use hamexp
    implicit none
    integer, parameter :: dp = kind(1d0)
    real(dp) :: drift(2, 2), m(2, 2, 1), x(2, 1)
    integer :: status
    character(200) :: message

    drift = reshape([0, 0, 1, 0], [2, 2])
    call hamexp_expm(m, drift, [3.0_dp])
    if (any(m(:, :, 1) /= reshape([1, 0, 3, 1], [2, 2]))) error stop "hamexp_expm"
    call hamexp_table(x, drift, [3.0_dp], round=hamexp_up)
    if (any(x(:, 1) /= [1, 3])) error stop "hamexp_table"
    call hamexp_table(x, drift, [3.0_dp], status, message, round=99)
    if (status /= hamexp_misuse .or. message == "") error stop "the message of a failure"
end program

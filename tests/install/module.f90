! The Fortran module: the layout of arrays, rounding, failures, and a caller that traps overflow.
program try_module
    use, intrinsic :: ieee_arithmetic
    use hamexp
    implicit none
    integer, parameter :: dp = kind(1d0), many = 40
    real(dp) :: f(3, 3), taus(many), m(3, 3, 2*many), x(3, many), up(1, many), down(1, many)
    integer :: status, k
    character(200) :: message

    ! A nilpotent matrix, whose series ends.
    f = 0
    f(1, 2) = 1
    f(2, 3) = 4
    taus = [(k/4.0_dp, k=1, many)]
    m = 7
    call hamexp_expm(m(:, :, 1::2), f, taus, status, message)
    call require(status == hamexp_ok .and. message == "", "success")
    call require(all(m(1, 2, 1::2) == taus .and. m(1, 3, 1::2) == 2*taus**2), "the upper entries")
    call require(all(m(2, 1, 1::2) == 0 .and. m(2, 1, 2::2) == 7), "the other entries")
    call hamexp_table(x, f, taus)
    call require(all(x(1, :) == 1 .and. x(2, :) == taus .and. x(3, :) == taus**2/2), "x_k")

    call hamexp_table(up, f(1:1, 2:2), taus, round=hamexp_up)
    call hamexp_table(down, f(1:1, 2:2), taus, round=hamexp_down)
    call require(all(up == nearest(down, 1.0_dp)), "up and down")
    call hamexp_table(up, f(1:1, 2:2), 1000*taus, round=hamexp_zero)
    call require(up(1, many) == huge(up), "overflow toward zero")

    call hamexp_table(up, f(1:1, 2:2), -72*taus)
    call require(up(1, many) > 0 .and. up(1, many) < tiny(up), "gradual underflow")

    call hamexp_expm(m, f, taus, status, message)
    call require(status == hamexp_misuse .and. index(message, "size(taus)") > 0, "a wrong shape")
    f(3, 1) = ieee_value(0.0_dp, ieee_positive_inf)
    call hamexp_table(x, f, taus, status, message)
    call require(status == hamexp_bad_input .and. all(ieee_is_nan(x)) .and. message /= "", "infinity")

contains

    subroutine require(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (holds) return
        print *, "The Fortran module fails on ", what
        error stop 1
    end subroutine

end program

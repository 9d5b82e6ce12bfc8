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

    call try_real_stack()
    call try_complex_stack()
    call try_functions()

contains

    subroutine try_real_stack()
        real(dp) :: g(3, 3, many), e(3, 3, many), one(3, 3, 1)

        g = reshape([(sin(real(k, dp)**2), k=1, size(g))], shape(g))
        m = 7
        call hamexp_expm_stack(m(:, :, 1::2), g, taus, status, message)
        call require(status == hamexp_ok .and. all(m(:, :, 2::2) == 7), "a stack")
        call hamexp_expm_stack(e, g, round=hamexp_up)
        do k = 1, many
            call hamexp_expm(one, g(:, :, k), taus(k:k))
            call require(all(one(:, :, 1) == m(:, :, 2*k - 1)), "the matrices of a stack")
            call hamexp_expm(one, g(:, :, k), [1.0_dp], round=hamexp_up)
            call require(all(one(:, :, 1) == e(:, :, k)), "a stack without taus, rounded up")
        end do

        call hamexp_expm_stack(e(:, :, 1:0), g(:, :, 1:0), status=status)
        call require(status == hamexp_ok, "an empty stack")
        call hamexp_expm_stack(e, g, taus(2:), status)
        call require(status == hamexp_misuse, "too few taus")
        call hamexp_expm_stack(e(1:2, :, :), g(1:2, :, :), status=status)
        call require(status == hamexp_misuse, "a stack that is not square")
        call hamexp_expm_stack(e, g, status=status, round=9)
        call require(status == hamexp_misuse, "an unknown rounding")

        g(3, 1, 10) = ieee_value(0.0_dp, ieee_quiet_nan)
        call hamexp_expm_stack(e, g, taus, status, message)
        call require(status == hamexp_bad_input .and. all(ieee_is_nan(e)), "NaN in a stack")
        call require(message == "matrix 10: entry (3, 1) is NaN or infinite", "the place of NaN")
        call hamexp_expm_stack(one, g(:, :, 1:1), g(3, 1, 10:10), status, message)
        call require(message == "matrix 1: its tau is NaN or infinite", "the place of a bad tau")
    end subroutine

    subroutine try_complex_stack()
        complex(dp) :: g(3, 3, 2), e(3, 3, 2)

        g = 0
        g(1, 2, :) = (1, 2)
        g(2, 3, :) = (0, 4)
        call hamexp_expm_stack(e, g, [1.0_dp, 3.0_dp])
        call require(all(e(1, 2, :) == [(1, 2), (3, 6)]), "a complex stack")
        call require(all(e(1, 3, :) == [(-4, 2), (-36, 18)]) .and. all(e(3, 1, :) == 0), "corners")
        g(1, 2, 2) = cmplx(0, ieee_value(0.0_dp, ieee_positive_inf), dp)
        call hamexp_expm_stack(e, g, status=status, message=message)
        call require(message == "matrix 2: entry (1, 2) is NaN or infinite", "imaginary infinity")
        call require(status == hamexp_bad_input .and. all(ieee_is_nan(aimag(e))), "complex NaN")
    end subroutine

    ! Of a drift, whose series end.
    subroutine try_functions()
        real(dp) :: drift(2, 2, 1), square(2, 2, 1), b(2, 3, 1), held(2, 3, 1)
        complex(dp) :: q(2, 2, 1), g(2, 2, 1)

        drift = reshape([0, 0, 1, 0], shape(drift))
        b = reshape([1, 2, 3, 4, 5, 6], shape(b))
        call hamexp_evaluate("integral", held, drift, b, [2.0_dp])
        call require(all(held == reshape([6, 4, 14, 8, 22, 12], shape(b))), "an integral")
        call hamexp_evaluate("phi", square, drift, taus=[3.0_dp], index=2)
        call require(all(square == reshape([1, 0, 1, 1], shape(square))/2.0_dp), "phi")
        call hamexp_evaluate("logm", square, drift + reshape([1, 0, 0, 1], shape(drift)))
        call require(all(square == drift), "a logarithm")
        q = 0
        q(2, 2, 1) = 1
        call hamexp_evaluate("gramian", g, drift*(0, 1), q, [6.0_dp])
        call require(all(g == reshape([(72, 0), (0, -18), (0, 18), (6, 0)], shape(g))), "a Gramian")
        call hamexp_evaluate("logm", square, drift, status=status, message=message)
        call require(index(message, "matrix 1: an eigenvalue is zero") == 1, "a singular map")
        call hamexp_evaluate("frechet", square, drift, status=status)
        call require(status == hamexp_misuse .and. all(ieee_is_nan(square)), "a missing operand")
    end subroutine

    subroutine require(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (holds) return
        print *, "The Fortran module fails on ", what
        error stop 1
    end subroutine

end program

! hamexp for Fortran 2008: exp(F tau) and its coefficients as correctly rounded doubles.
!
! Compiled modules differ between compilers, so compile this file with your own code:
!     gfortran $(pkg-config --variable=fortran_module hamexp) mine.f90 $(pkg-config --libs hamexp)
!
! Arrays are in Fortran's order.  Each call prepares the matrix anew, so give it all tau at once.
! After a failure the results are NaN, `status` is not hamexp_ok and `message` has the cause;
! without `status`, a failure stops the program.  `round` is hamexp_nearest unless given.
module hamexp
    use, intrinsic :: iso_c_binding
    use, intrinsic :: iso_fortran_env, only: error_unit
    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
    implicit none
    private
    public :: hamexp_expm, hamexp_table

    integer, parameter, public :: hamexp_ok = 0, hamexp_bad_input = 2, hamexp_limit = 3, &
                                  hamexp_misuse = 5
    ! The values of mpfr_rnd_t.
    integer, parameter, public :: hamexp_nearest = 0, hamexp_zero = 1, hamexp_up = 2, hamexp_down = 3

    integer(c_int), parameter :: coefficients = 0, exponential = 1

    interface
        type(c_ptr) function context_new() bind(c, name="hamexp_context_new")
            import
        end function
        subroutine context_free(ctx) bind(c, name="hamexp_context_free")
            import
            type(c_ptr), value :: ctx
        end subroutine
        type(c_ptr) function context_message(ctx) bind(c, name="hamexp_context_message")
            import
            type(c_ptr), value :: ctx
        end function
        integer(c_int) function matrix_new(matrix, rows, columns, ctx) &
            bind(c, name="hamexp_matrix_new")
            import
            type(c_ptr), intent(out) :: matrix
            integer(c_size_t), value :: rows, columns
            type(c_ptr), value :: ctx
        end function
        integer(c_int) function matrix_set(matrix, values, ctx) &
            bind(c, name="hamexp_matrix_set_doubles")
            import
            type(c_ptr), value :: matrix, ctx
            real(c_double), intent(in) :: values(*)
        end function
        subroutine matrix_free(matrix) bind(c, name="hamexp_matrix_free")
            import
            type(c_ptr), value :: matrix
        end subroutine
        integer(c_int) function solver_new(solver, matrix, quantity, ctx) &
            bind(c, name="hamexp_solver_new")
            import
            type(c_ptr), intent(out) :: solver
            type(c_ptr), value :: matrix, ctx
            integer(c_int), value :: quantity
        end function
        subroutine solver_free(solver) bind(c, name="hamexp_solver_free")
            import
            type(c_ptr), value :: solver
        end subroutine
        integer(c_int) function eval_doubles(values, solver, taus, count, round, ctx) &
            bind(c, name="hamexp_eval_doubles")
            import
            real(c_double), intent(out) :: values(*)
            type(c_ptr), value :: solver, ctx
            real(c_double), intent(in) :: taus(*)
            integer(c_size_t), value :: count
            integer(c_int), value :: round
        end function
        integer(c_size_t) function string_length(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    ! m(:, :, k) = exp(f taus(k))
    subroutine hamexp_expm(m, f, taus, status, message, round)
        real(c_double), intent(out) :: m(:, :, :)
        real(c_double), intent(in) :: f(:, :), taus(:)
        integer, intent(out), optional :: status
        character(*), intent(out), optional :: message
        integer, intent(in), optional :: round
        integer :: outcome, k
        character(:), allocatable :: cause

        outcome = hamexp_misuse
        cause = "hamexp_expm: f must be (n, n), and m (n, n, size(taus))"
        if (all([shape(m), size(f, 2)] == [size(f, 1), size(f, 1), size(taus), size(f, 1)])) &
            call evaluate(m, outcome, cause, exponential, f, taus, round)
        if (outcome /= hamexp_ok) m = ieee_value(0.0_c_double, ieee_quiet_nan)
        do k = 1, size(m, 3)
            if (outcome == hamexp_ok) m(:, :, k) = transpose(m(:, :, k))
        end do
        call finish(outcome, cause, status, message)
    end subroutine

    ! exp(f taus(k)) = x(1, k) + x(2, k) f + ... + x(n, k) f**(n - 1)
    subroutine hamexp_table(x, f, taus, status, message, round)
        real(c_double), intent(out) :: x(:, :)
        real(c_double), intent(in) :: f(:, :), taus(:)
        integer, intent(out), optional :: status
        character(*), intent(out), optional :: message
        integer, intent(in), optional :: round
        integer :: outcome
        character(:), allocatable :: cause

        outcome = hamexp_misuse
        cause = "hamexp_table: f must be (n, n), and x (n, size(taus))"
        if (all([shape(x), size(f, 2)] == [size(f, 1), size(taus), size(f, 1)])) &
            call evaluate(x, outcome, cause, coefficients, f, taus, round)
        if (outcome /= hamexp_ok) x = ieee_value(0.0_c_double, ieee_quiet_nan)
        call finish(outcome, cause, status, message)
    end subroutine

    subroutine evaluate(values, outcome, cause, quantity, f, taus, round)
        real(c_double), intent(out) :: values(*)
        integer, intent(out) :: outcome
        character(:), allocatable, intent(out) :: cause
        integer(c_int), intent(in) :: quantity
        real(c_double), intent(in) :: f(:, :), taus(:)
        integer, intent(in), optional :: round
        type(c_ptr) :: ctx, matrix, solver
        character(kind=c_char), pointer :: text(:)
        real(c_double), allocatable :: rows(:, :)
        integer(c_int) :: mode
        integer :: i

        mode = hamexp_nearest
        if (present(round)) mode = int(round, c_int)
        allocate (rows, source=transpose(f))
        solver = c_null_ptr
        ctx = context_new()
        outcome = matrix_new(matrix, size(f, 1, c_size_t), size(f, 1, c_size_t), ctx)
        if (outcome == hamexp_ok) outcome = matrix_set(matrix, rows, ctx)
        if (outcome == hamexp_ok) outcome = solver_new(solver, matrix, quantity, ctx)
        if (outcome == hamexp_ok) &
            outcome = eval_doubles(values, solver, taus, size(taus, kind=c_size_t), mode, ctx)
        cause = ""
        if (outcome /= hamexp_ok .and. c_associated(ctx)) then
            call c_f_pointer(context_message(ctx), text, [string_length(context_message(ctx))])
            do i = 1, size(text)
                cause = cause//text(i)
            end do
        end if
        call solver_free(solver)
        call matrix_free(matrix)
        call context_free(ctx)
    end subroutine

    subroutine finish(outcome, cause, status, message)
        integer, intent(in) :: outcome
        character(*), intent(in) :: cause
        integer, intent(out), optional :: status
        character(*), intent(out), optional :: message

        if (present(message)) message = cause
        if (present(status)) then
            status = outcome
        else if (outcome /= hamexp_ok) then
            write (error_unit, "(2a)") "hamexp: ", cause
            error stop 1
        end if
    end subroutine

end module

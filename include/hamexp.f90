! hamexp for Fortran 2008: exp(F tau) and the functions that go with it, as correctly rounded doubles.
!
! Compiled modules differ between compilers, so compile this file with your own code:
!     gfortran $(pkg-config --variable=fortran_module hamexp) mine.f90 $(pkg-config --libs hamexp)
!
! Arrays are in Fortran's order.  hamexp_expm and hamexp_table prepare the matrix anew in each call,
! so give them all tau at once.  For many matrices, call hamexp_expm_stack.
! After a failure the results are NaN, `status` is not hamexp_ok and `message` has the cause;
! without `status`, a failure stops the program.  `round` is hamexp_nearest unless given.
module hamexp
    use, intrinsic :: iso_c_binding
    use, intrinsic :: iso_fortran_env, only: error_unit
    use, intrinsic :: ieee_arithmetic, only: ieee_is_finite, ieee_value, ieee_quiet_nan
    implicit none
    private
    public :: hamexp_evaluate, hamexp_expm, hamexp_expm_stack, hamexp_table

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
        integer(c_int) function expm_real(values, matrices, order, count, taus, round, ctx) &
            bind(c, name="hamexp_expm_doubles")
            import
            real(c_double), intent(out) :: values(*)
            real(c_double), intent(in) :: matrices(*)
            integer(c_size_t), value :: order, count
            real(c_double), intent(in) :: taus(*)
            integer(c_int), value :: round
            type(c_ptr), value :: ctx
        end function
        integer(c_int) function expm_complex(values, matrices, order, count, taus, round, ctx) &
            bind(c, name="hamexp_expm_complex_doubles")
            import
            complex(c_double_complex), intent(out) :: values(*)
            complex(c_double_complex), intent(in) :: matrices(*)
            integer(c_size_t), value :: order, count
            real(c_double), intent(in) :: taus(*)
            integer(c_int), value :: round
            type(c_ptr), value :: ctx
        end function
        type(c_ptr) function function_find(name) bind(c, name="hamexp_function_find")
            import
            character(kind=c_char), intent(in) :: name(*)
        end function
        integer(c_int) function function_stack(values, row, index, matrices, operands, order, &
                                               columns, count, taus, format, is_complex, round, ctx) &
            bind(c, name="hamexp_function_stack")
            import
            real(c_double), intent(out) :: values(*)
            type(c_ptr), value :: row, operands, ctx
            real(c_double), intent(in) :: matrices(*), taus(*)
            integer(c_size_t), value :: order, columns, count
            integer(c_int), value :: index, format, is_complex, round
        end function
        integer(c_size_t) function string_length(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
    end interface

    ! m(:, :, k) = exp(f(:, :, k) taus(k)), real or complex.  Without `taus`, each is 1.
    ! The library reads each matrix by rows, and so gets its transpose.  It writes the exponential
    ! of that by rows, which is the exponential that is wanted, by columns.
    interface hamexp_expm_stack
        module procedure real_stack, complex_stack
    end interface

    ! values(:, :, k) is the function of this name at f(:, :, k), with(:, :, k) and taus(k), real or
    ! complex.  The names are "frechet", "phi", "integral", "gramian", "logm", "state" and "expm".
    ! `with` has the shape of `values`; it is absent where there is none, or for the identity.
    interface hamexp_evaluate
        module procedure evaluate_real, evaluate_complex
    end interface

    character(*), parameter :: wrong_stack = &
        "hamexp_expm_stack: f and m must both be (n, n, k), with n > 0, and taus (k)"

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
        if (outcome /= hamexp_ok) m = nan()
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
        if (outcome /= hamexp_ok) x = nan()
        call finish(outcome, cause, status, message)
    end subroutine

    subroutine real_stack(m, f, taus, status, message, round)
        real(c_double), intent(out) :: m(:, :, :)
        real(c_double), intent(in) :: f(:, :, :)
        real(c_double), intent(in), optional :: taus(:)
        integer, intent(out), optional :: status
        character(*), intent(out), optional :: message
        integer, intent(in), optional :: round
        integer :: outcome, k
        character(:), allocatable :: cause
        type(c_ptr) :: ctx

        outcome = hamexp_misuse
        cause = wrong_stack
        if (is_stack(shape(m), shape(f), taus)) then
            ctx = context_new()
            outcome = expm_real(m, f, size(f, 1, c_size_t), size(f, 3, c_size_t), &
                                taus_or_ones(size(f, 3), taus), mode_of(round), ctx)
            cause = cause_of(outcome, ctx)
            call context_free(ctx)
            call renumber(cause, k)
            if (k > 0) call name_entry(cause, k, ieee_is_finite(f(:, :, k)))
        end if
        if (outcome /= hamexp_ok) m = nan()
        call finish(outcome, cause, status, message)
    end subroutine

    subroutine complex_stack(m, f, taus, status, message, round)
        complex(c_double_complex), intent(out) :: m(:, :, :)
        complex(c_double_complex), intent(in) :: f(:, :, :)
        real(c_double), intent(in), optional :: taus(:)
        integer, intent(out), optional :: status
        character(*), intent(out), optional :: message
        integer, intent(in), optional :: round
        integer :: outcome, k
        character(:), allocatable :: cause
        type(c_ptr) :: ctx

        outcome = hamexp_misuse
        cause = wrong_stack
        if (is_stack(shape(m), shape(f), taus)) then
            ctx = context_new()
            outcome = expm_complex(m, f, size(f, 1, c_size_t), size(f, 3, c_size_t), &
                                   taus_or_ones(size(f, 3), taus), mode_of(round), ctx)
            cause = cause_of(outcome, ctx)
            call context_free(ctx)
            call renumber(cause, k)
            if (k > 0) call name_entry(cause, k, ieee_is_finite(real(f(:, :, k))) .and. &
                                                 ieee_is_finite(aimag(f(:, :, k))))
        end if
        if (outcome /= hamexp_ok) m = cmplx(nan(), nan(), c_double)
        call finish(outcome, cause, status, message)
    end subroutine

    subroutine evaluate_real(name, values, f, with, taus, index, status, message, round)
        character(*), intent(in) :: name
        real(c_double), intent(out) :: values(:, :, :)
        real(c_double), intent(in) :: f(:, :, :)
        real(c_double), intent(in), optional :: with(:, :, :)
        real(c_double), intent(in), optional :: taus(:)
        integer, intent(in), optional :: index, round
        integer, intent(out), optional :: status
        character(*), intent(out), optional :: message
        real(c_double), allocatable :: rows(:, :, :, :), operands(:, :, :, :)

        if (present(with)) operands = by_rows(with)
        allocate (rows(1, size(values, 2), size(values, 1), size(values, 3)))
        call evaluate_rows(name, rows, by_rows(f), operands, taus, index, status, message, round)
        values = reshape(rows, shape(values), order=[2, 1, 3])
    end subroutine

    subroutine evaluate_complex(name, values, f, with, taus, index, status, message, round)
        character(*), intent(in) :: name
        complex(c_double), intent(out) :: values(:, :, :)
        complex(c_double), intent(in) :: f(:, :, :)
        complex(c_double), intent(in), optional :: with(:, :, :)
        real(c_double), intent(in), optional :: taus(:)
        integer, intent(in), optional :: index, round
        integer, intent(out), optional :: status
        character(*), intent(out), optional :: message
        real(c_double), allocatable :: rows(:, :, :, :), operands(:, :, :, :)

        if (present(with)) operands = by_rows(real(with), aimag(with))
        allocate (rows(2, size(values, 2), size(values, 1), size(values, 3)))
        call evaluate_rows(name, rows, by_rows(real(f), aimag(f)), operands, taus, index, &
                           status, message, round)
        values = reshape(cmplx(rows(1, :, :, :), rows(2, :, :, :), c_double), shape(values), &
                         order=[2, 1, 3])
    end subroutine

    ! As the library has matrices: (part, column, row, matrix).
    function by_rows(re, im) result(rows)
        real(c_double), intent(in) :: re(:, :, :)
        real(c_double), intent(in), optional :: im(:, :, :)
        real(c_double), allocatable :: rows(:, :, :, :)
        integer :: k

        allocate (rows(merge(2, 1, present(im)), size(re, 2), size(re, 1), size(re, 3)))
        do k = 1, size(re, 3)
            rows(1, :, :, k) = transpose(re(:, :, k))
            if (present(im)) rows(2, :, :, k) = transpose(im(:, :, k))
        end do
    end function

    subroutine evaluate_rows(name, values, f, operands, taus, index, status, message, round)
        character(*), intent(in) :: name
        real(c_double), intent(out) :: values(:, :, :, :)
        real(c_double), intent(in) :: f(:, :, :, :)
        real(c_double), intent(in), allocatable, target :: operands(:, :, :, :)
        real(c_double), intent(in), optional :: taus(:)
        integer, intent(in), optional :: index, round
        integer, intent(out), optional :: status
        character(*), intent(out), optional :: message
        integer(c_int), parameter :: binary64 = 64
        integer :: outcome, k
        character(:), allocatable :: cause
        type(c_ptr) :: ctx, with
        logical :: fits

        fits = size(values) > 0 .and. &
               is_stack([size(values, 3), size(values, 3), size(values, 4)], shape(f(1, :, :, :)), taus)
        if (allocated(operands)) fits = fits .and. all(shape(operands) == shape(values))
        outcome = hamexp_misuse
        if (fits) then
            with = c_null_ptr
            if (allocated(operands)) with = c_loc(operands)
            k = 1
            if (present(index)) k = index
            ctx = context_new()
            outcome = function_stack(values, function_find(trim(name)//c_null_char), int(k, c_int), f, &
                                     with, size(f, 2, c_size_t), size(values, 2, c_size_t), &
                                     size(f, 4, c_size_t), taus_or_ones(size(f, 4), taus), binary64, &
                                     int(size(f, 1) - 1, c_int), mode_of(round), ctx)
            cause = cause_of(outcome, ctx)
            call context_free(ctx)
            call renumber(cause, k)
        end if
        if (outcome == hamexp_misuse) cause = "hamexp_evaluate: the name must be that of a function, "// &
            "f (n, n, k), values and any operand that it takes (n, c, k), and taus (k)"
        if (outcome /= hamexp_ok) values = nan()
        call finish(outcome, cause, status, message)
    end subroutine

    logical function is_stack(m_shape, f_shape, taus)
        integer, intent(in) :: m_shape(3), f_shape(3)
        real(c_double), intent(in), optional :: taus(:)

        is_stack = all(m_shape == f_shape) .and. f_shape(1) == f_shape(2) .and. f_shape(1) > 0
        if (present(taus)) is_stack = is_stack .and. size(taus) == f_shape(3)
    end function

    function taus_or_ones(count, taus) result(all_taus)
        integer, intent(in) :: count
        real(c_double), intent(in), optional :: taus(:)
        real(c_double), allocatable :: all_taus(:)

        allocate (all_taus(count), source=1.0_c_double)
        if (present(taus)) all_taus(:) = taus
    end function

    ! The library's "matrix 0: ..." becomes "matrix 1: ...".  k is the new number, or 0 if none.
    subroutine renumber(cause, k)
        character(:), allocatable, intent(inout) :: cause
        integer, intent(out) :: k
        character(*), parameter :: prefix = "matrix "
        integer :: colon

        k = 0
        if (index(cause, prefix) /= 1) return
        colon = index(cause, ":")
        read (cause(len(prefix) + 1:colon - 1), *) k
        k = k + 1
        cause = prefix//decimal(k)//cause(colon:)
    end subroutine

    ! If matrix k has an entry that is not finite, that is the cause.
    subroutine name_entry(cause, k, is_finite)
        character(:), allocatable, intent(inout) :: cause
        integer, intent(in) :: k
        logical, intent(in) :: is_finite(:, :)
        integer :: place(2)

        if (all(is_finite)) return
        place = minloc(merge(1, 0, is_finite))
        cause = "matrix "//decimal(k)//": entry ("//decimal(place(1))//", "//decimal(place(2))// &
                ") is NaN or infinite"
    end subroutine

    function decimal(number) result(text)
        integer, intent(in) :: number
        character(:), allocatable :: text
        character(range(number) + 2) :: digits

        write (digits, "(i0)") number
        text = trim(digits)
    end function

    real(c_double) function nan()
        nan = ieee_value(0.0_c_double, ieee_quiet_nan)
    end function

    integer(c_int) function mode_of(round)
        integer, intent(in), optional :: round

        mode_of = hamexp_nearest
        if (present(round)) mode_of = int(round, c_int)
    end function

    function cause_of(outcome, ctx) result(cause)
        integer, intent(in) :: outcome
        type(c_ptr), intent(in) :: ctx
        character(:), allocatable :: cause
        character(kind=c_char), pointer :: text(:)
        integer :: i

        cause = ""
        if (outcome == hamexp_ok .or. .not. c_associated(ctx)) return
        call c_f_pointer(context_message(ctx), text, [string_length(context_message(ctx))])
        do i = 1, size(text)
            cause = cause//text(i)
        end do
    end function

    subroutine evaluate(values, outcome, cause, quantity, f, taus, round)
        real(c_double), intent(out) :: values(*)
        integer, intent(out) :: outcome
        character(:), allocatable, intent(out) :: cause
        integer(c_int), intent(in) :: quantity
        real(c_double), intent(in) :: f(:, :), taus(:)
        integer, intent(in), optional :: round
        type(c_ptr) :: ctx, matrix, solver
        real(c_double), allocatable :: rows(:, :)
        integer(c_int) :: mode

        mode = mode_of(round)
        allocate (rows, source=transpose(f))
        solver = c_null_ptr
        ctx = context_new()
        outcome = matrix_new(matrix, size(f, 1, c_size_t), size(f, 1, c_size_t), ctx)
        if (outcome == hamexp_ok) outcome = matrix_set(matrix, rows, ctx)
        if (outcome == hamexp_ok) outcome = solver_new(solver, matrix, quantity, ctx)
        if (outcome == hamexp_ok) &
            outcome = eval_doubles(values, solver, taus, size(taus, kind=c_size_t), mode, ctx)
        cause = cause_of(outcome, ctx)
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

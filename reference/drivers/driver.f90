! The reading and printing that a driver in Fortran needs.  It gives `run` only the exponential.
! Given two file names, the program runs one case; given none, it serves `--persistent`.
module driver
    use, intrinsic :: iso_fortran_env, only: input_unit, output_unit
    implicit none
    private
    public :: run
    integer, parameter, public :: dp = kind(1d0)

    abstract interface
        function matrix_function(a) result(m)
            import :: dp
            real(dp), intent(in) :: a(:, :)
            real(dp) :: m(size(a, 1), size(a, 1))
        end function
    end interface

contains

    subroutine run(exponential)
        procedure(matrix_function) :: exponential

        if (command_argument_count() == 0) then
            call run_persistent(exponential)
        else
            call run_files(exponential)
        end if
    end subroutine

    ! Each case is a line "N K", the N rows of the matrix, and K lines of tau.
    subroutine run_persistent(exponential)
        procedure(matrix_function) :: exponential
        integer :: n, taus, status

        do
            read (input_unit, *, iostat=status) n, taus
            if (status /= 0) exit
            call run_case(exponential, input_unit, n, input_unit, taus)
        end do
    end subroutine

    subroutine run_files(exponential)
        procedure(matrix_function) :: exponential
        integer :: matrix_unit, tau_unit, n, taus

        call open_argument(1, matrix_unit, n)
        call open_argument(2, tau_unit, taus)
        call run_case(exponential, matrix_unit, n, tau_unit, taus)
    end subroutine

    subroutine open_argument(position, unit, lines)
        integer, intent(in) :: position
        integer, intent(out) :: unit, lines
        character(4096) :: path
        integer :: status

        call get_command_argument(position, path)
        open (newunit=unit, file=path, action="read")
        lines = 0
        do
            read (unit, *, iostat=status)
            if (status /= 0) exit
            lines = lines + 1
        end do
        rewind (unit)
    end subroutine

    subroutine run_case(exponential, matrix_unit, n, tau_unit, taus)
        procedure(matrix_function) :: exponential
        integer, intent(in) :: matrix_unit, n, tau_unit, taus
        real(dp) :: f(n, n), tau
        integer :: i

        read (matrix_unit, *) (f(i, :), i=1, n)
        do i = 1, taus
            read (tau_unit, *) tau
            print "(*(es25.16e3))", tau, transpose(exponential(f*tau))   ! row by row
        end do
        flush (output_unit)
    end subroutine

end module

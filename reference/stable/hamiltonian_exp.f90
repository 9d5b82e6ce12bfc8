! M = exp(F tau) for a Hamiltonian F of even order up to 32, in any form.
! One file to copy, in Fortran 2008; it needs no library.
!
!     m = hamiltonian_exp(f, tau)
!
!     powers = hamiltonian_prepare(f)                for many tau
!     m = hamiltonian_evaluate(powers, tau)
!
! The method is that of C. Baumgarten, "Analytic Expressions for Exponentials of Specific
! Hamiltonian Matrices", up to the roots.  For the order 2n, G = F^2 satisfies
!
!     G^n + p_1 G^(n-1) + ... + p_n = 0,
!
! and the p_k follow from the traces of its powers.  So each of the two series in
! exp(F) = C(G) + F S(G) folds into n terms.  No root is taken and nothing is divided by a gap, so
! frequencies may meet or vanish.
!
! For any other matrix the result is WRONG, without a sign of it; see hamiltonian_defect.  If F is
! not square, or its order is odd or too large, the result is NaN.
module hamiltonian_exponential
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
    implicit none
    private
    public :: hamiltonian_exp, hamiltonian_prepare, hamiltonian_evaluate, hamiltonian_defect

    integer, parameter :: max_order = 32
    ! tau is halved until |G| tau^2 is at most this, so that no angle is above 4.  A larger one
    ! would cancel digits in the series, and each squaring doubles the error.
    integer, parameter :: reach = 16
    ! Of each series: the first term left out is at most 4^34 / 34!, which is 1e-18.
    integer, parameter :: terms = 17

    type, public :: hamiltonian_powers
        private
        real(dp) :: norm = 0   ! of F^2.  Below, G is F^2 over this, so that its powers stay in range
        real(dp), allocatable :: f(:, :), p(:)
        real(dp), allocatable :: g(:, :, :)   ! 1, G, G^2, ...
    end type

contains

    pure function hamiltonian_exp(f, tau) result(m)
        real(dp), intent(in) :: f(:, :), tau
        real(dp) :: m(size(f, 1), size(f, 2))

        m = hamiltonian_evaluate(hamiltonian_prepare(f*tau), 1.0_dp)
    end function

    ! F^2 must neither overflow nor underflow.
    pure function hamiltonian_prepare(f) result(powers)
        real(dp), intent(in) :: f(:, :)
        type(hamiltonian_powers) :: powers
        real(dp) :: g(size(f, 1), size(f, 1)), half_traces(max_order/2)
        integer :: n, k

        allocate (powers%f, source=f)
        n = size(f, 1)/2
        if (any(shape(f) /= 2*n) .or. n < 1 .or. 2*n > max_order) return
        g = matmul(f, f)
        powers%norm = maxval(sum(abs(g), dim=2))
        if (powers%norm > 0) g = g/powers%norm
        allocate (powers%g(2*n, 2*n, 0:n - 1), powers%p(0:n), source=0.0_dp)
        do k = 1, 2*n
            powers%g(k, k, 0) = 1
        end do
        do k = 1, n - 1
            powers%g(:, :, k) = matmul(g, powers%g(:, :, k - 1))
        end do

        ! The recurrence of Faddeev and LeVerrier.  The paper's t_k is (-1)^k half_traces(k).
        powers%p(0) = 1
        do k = 1, n
            half_traces(k) = sum(transpose(g)*powers%g(:, :, k - 1))/2
            powers%p(k) = -dot_product(powers%p(k - 1:0:-1), half_traces(1:k))/k
        end do
    end function

    pure function hamiltonian_evaluate(powers, tau) result(m)
        type(hamiltonian_powers), intent(in) :: powers
        real(dp), intent(in) :: tau
        real(dp) :: m(size(powers%f, 1), size(powers%f, 2)), step, z
        integer :: squarings, k

        if (.not. allocated(powers%g)) then
            m = ieee_value(tau, ieee_quiet_nan)
            return
        end if
        step = tau
        z = tau*powers%norm*tau
        squarings = 0
        do while (z > reach .and. z <= huge(z))
            step = step/2
            z = z/4
            squarings = squarings + 1
        end do
        m = series(powers, z, 0) + step*matmul(powers%f, series(powers, z, 1))

        ! Square the matrix.  To double the coefficients instead would be cheaper, and is unstable.
        do k = 1, squarings
            m = matmul(m, m)
        end do
    end function

    ! C(zG), or if `odd` is 1 S(zG), by Horner's rule on the coefficients x of 1, G, G^2, ...:
    !
    !     C(w) = 1 + w/(1 2) (1 + w/(3 4) (1 + ...)),   S(w) = 1 + w/(2 3) (1 + w/(4 5) (1 + ...)).
    pure function series(powers, z, odd) result(total)
        type(hamiltonian_powers), intent(in) :: powers
        real(dp), intent(in) :: z
        integer, intent(in) :: odd
        real(dp) :: total(size(powers%f, 1), size(powers%f, 1)), x(0:size(powers%g, 3) - 1)
        integer :: n, last, k

        n = size(x)
        x = 0
        x(0) = 1
        do last = 2*terms - 2 + odd, 2, -2
            ! Times G; the polynomial replaces G^n.
            x = ([0.0_dp, x(:n - 2)] - x(n - 1)*powers%p(n:1:-1))*(z/((last - 1)*last))
            x(0) = x(0) + 1
        end do
        total = 0
        do k = n - 1, 0, -1
            total = total + x(k)*powers%g(:, :, k)
        end do
    end function

    ! F is Hamiltonian if J F is symmetric.  This is how far it is from that, relative to its size.
    ! Above 1e-15 or so, F is outside the contract.  The nearest of three forms counts.
    pure function hamiltonian_defect(f) result(defect)
        real(dp), intent(in) :: f(:, :)
        real(dp) :: defect, a(size(f, 1), size(f, 2))
        integer :: n

        n = size(f, 1)/2
        defect = huge(defect)
        if (any(shape(f) /= 2*n) .or. n < 1) return
        a(1::2, :) = f(2::2, :)   ! the coordinates (q1, p1, q2, p2, ...)
        a(2::2, :) = -f(1::2, :)
        defect = sum(abs(a - transpose(a)))
        a(2*n - 1:, :) = -a(2*n - 1:, :)   ! the same, with the last pair exchanged
        defect = min(defect, sum(abs(a - transpose(a))))
        a(:n, :) = f(n + 1:, :)   ! (q1, q2, ..., p1, p2, ...)
        a(n + 1:, :) = -f(:n, :)
        defect = min(defect, sum(abs(a - transpose(a))))/(sum(abs(f)) + tiny(defect))
    end function

end module

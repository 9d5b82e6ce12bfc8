AC_PREREQ([2.69])
AC_INIT([hamexp], [1.0.0])
AC_CONFIG_SRCDIR([include/hamexp.h])
AC_CONFIG_AUX_DIR([.build-aux])
AC_CONFIG_MACRO_DIRS([.build-aux/m4])
AC_CONFIG_HEADERS([src/config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT

AC_CACHE_CHECK([for the option that makes $CC accept C11], [hx_cv_c11], [
  hx_cv_c11=unsupported
  hx_saved=$CFLAGS
  for hx_option in "" -std=gnu11; do
    CFLAGS="$hx_saved $hx_option"
    AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#if __STDC_VERSION__ < 201112L
                                         #error
                                         #endif]])], [hx_cv_c11=${hx_option:-none}; break])
  done
  CFLAGS=$hx_saved])
AS_CASE([$hx_cv_c11],
  [unsupported], [AC_MSG_ERROR([$CC is no C11 compiler; name one with CC=])],
  [-*], [CC="$CC $hx_cv_c11"])

dnl HX_ADD_FLAGS(VARIABLE, FLAGS): appends those of the flags that the compiler knows.
AC_DEFUN([HX_ADD_FLAGS], [
  for hx_flag in $2; do
    AC_MSG_CHECKING([whether $CC accepts $hx_flag])
    hx_saved=$CFLAGS
    CFLAGS="$CFLAGS -Werror `echo $hx_flag | sed s/^-Wno-/-W/`"
    AC_COMPILE_IFELSE([AC_LANG_SOURCE([extern int declared;])],
      [$1="$$1 $hx_flag"; AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no])])
    CFLAGS=$hx_saved
  done
  AC_SUBST([$1])])

dnl GCC 11 and later mistake FLINT's one-element array types for overflows.
HX_ADD_FLAGS([WARNINGS], [-Wall -Wextra -Wno-stringop-overflow -Wno-stringop-overread])
AC_SUBST([TEST_WARNINGS], [$WARNINGS])
AC_ARG_ENABLE([strict], [AS_HELP_STRING([--enable-strict], [many more warnings, as errors])])
AS_IF([test "$enable_strict" = yes], [
  HX_ADD_FLAGS([WARNINGS], [-Werror -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
    -Wmissing-prototypes -Wold-style-definition -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef \
    -Wvla -Wpointer-arith])])

dnl These must follow the user's CFLAGS, which may hold -Ofast.
HX_ADD_FLAGS([IEEE_CFLAGS], [-fno-fast-math -ffp-contract=off])
CFLAGS="$CFLAGS$IEEE_CFLAGS"
AC_OPENMP
AC_CACHE_CHECK([whether AVX2 and AVX-512 can be chosen at run time], [hx_cv_dispatch],
  [AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <immintrin.h>
     __attribute__((target("avx512f,avx512dq"))) void f(__m512d *x)
     { *x = _mm512_fmadd_pd(*x, *x, *x); }]], [[return __builtin_cpu_supports("avx512dq");]])],
    [hx_cv_dispatch=yes], [hx_cv_dispatch=no])])
AS_IF([test "$hx_cv_dispatch" = yes],
  [AC_DEFINE([HAVE_X86_DISPATCH], [1], [The compiler can build and choose the x86 kernels.])])

dnl HX_REQUIRE(NAME, LIBRARY, PROLOGUE, BODY, ADVICE): a link test, as not all have a .pc file.
AC_DEFUN([HX_REQUIRE], [
  AC_MSG_CHECKING([for $1])
  hx_saved=$LIBS
  hx_found=no
  for hx_library in $2; do
    LIBS="-l$hx_library $hx_saved"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[$3]], [[$4]])], [hx_found=-l$hx_library; break])
  done
  AC_MSG_RESULT([$hx_found])
  AS_IF([test "$hx_found" = no], [AC_MSG_ERROR([$1 was not found.
$5])])])

AC_SEARCH_LIBS([fegetenv], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
AC_SEARCH_LIBS([iconv_open], [iconv], [], [AC_MSG_ERROR([iconv was not found; install libiconv.])])
HX_REQUIRE([GMP 6 or later], [gmp], [#include <gmp.h>
  #if __GNU_MP_VERSION < 6
  #error
  #endif], [mpz_t x; mpz_init(x);], [Install libgmp-dev.])
HX_REQUIRE([MPFR 4 or later], [mpfr], [#include <mpfr.h>],
  [return (int)mpfr_flags_save();], [Install libmpfr-dev.])
HX_REQUIRE([MPC 1.1 or later], [mpc], [#include <mpc.h>
  #if MPC_VERSION < MPC_VERSION_NUM(1, 1, 0)
  #error
  #endif], [mpc_t x; mpc_init2(x, 53);], [Install libmpc-dev.])
HX_REQUIRE([FLINT 2.8 or later], [flint], [#include <flint/flint.h>
  #if __FLINT_RELEASE < 20800
  #error
  #endif], [flint_cleanup();], [Install libflint-dev.])
HX_REQUIRE([Arb], [flint flint-arb arb], [#include <flint/flint.h>
  #if __FLINT_VERSION >= 3
  #include <flint/arb_mat.h>
  #else
  #include <arb_mat.h>
  #endif], [arb_mat_t a; arb_mat_init(a, 1, 1); arb_mat_exp(a, a, 53);], [Install libflint-arb-dev.])
AC_SUBST([DEPENDENCY_LIBS], [$LIBS])
LIBS=

dnl Only the tests need what follows.
AC_CHECK_HEADER([criterion/criterion.h],
  [AC_CHECK_LIB([criterion], [criterion_initialize], [hx_criterion=yes])])
AM_CONDITIONAL([HAVE_CRITERION], [test "$hx_criterion" = yes])
AC_ARG_VAR([PYTHON], [Python 3 with mpmath, NumPy and SciPy, for the tests only])
AC_CACHE_CHECK([for Python with mpmath, NumPy and SciPy], [ac_cv_path_PYTHON],
  [AC_PATH_PROGS_FEATURE_CHECK([PYTHON], [python3],
    ["$ac_path_PYTHON" -c 'import mpmath, numpy, scipy' 2>/dev/null &&
       ac_cv_path_PYTHON=$ac_path_PYTHON ac_path_PYTHON_found=:], [ac_cv_path_PYTHON=no])])
PYTHON=$ac_cv_path_PYTHON

AC_CONFIG_FILES([Makefile hamexp.pc:src/hamexp.pc.in])
AC_OUTPUT

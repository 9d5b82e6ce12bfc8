AC_PREREQ([2.69])
AC_INIT([hamexp], [1.2.0])
AC_CONFIG_SRCDIR([include/hamexp.h])
AC_CONFIG_AUX_DIR([.build-aux])
AC_CONFIG_MACRO_DIRS([.build-aux/m4])
AC_CONFIG_HEADERS([src/config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AC_PROG_LN_S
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
HX_ADD_FLAGS([WARNINGS], [-Wall -Wno-stringop-overflow -Wno-stringop-overread])
AC_SUBST([TEST_WARNINGS], [$WARNINGS])
dnl FLINT's headers pass these only as the system's.
AC_ARG_ENABLE([strict], [AS_HELP_STRING([--enable-strict], [many more warnings, as errors])])
AS_IF([test "$enable_strict" = yes], [
  HX_ADD_FLAGS([WARNINGS], [-Werror -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
    -Wmissing-prototypes -Wold-style-definition -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef \
    -Wvla -Wpointer-arith])])

dnl The error bounds need IEEE arithmetic.  -Ofast is replaced, since nothing after it keeps GCC from
dnl linking in code that turns on flush-to-zero in every process that loads the library.
HX_ADD_FLAGS([IEEE_CFLAGS], [-fno-fast-math -fno-unsafe-math-optimizations -ffp-contract=off])
CFLAGS="`printf '%s\n' "$CFLAGS" | sed s/-Ofast/-O3/g`$IEEE_CFLAGS"
dnl The threads are POSIX's.  The switch keeps the name by which clusters' recipes know it.
AC_ARG_ENABLE([openmp], [AS_HELP_STRING([--disable-openmp], [never start a thread])])
AS_IF([test "$enable_openmp" = no], [hx_threads=0], [hx_threads=1])
AC_DEFINE_UNQUOTED([HX_USES_THREADS], [$hx_threads], [Whether the library may start threads.])
AC_CACHE_CHECK([whether AVX2 and AVX-512 can be chosen at run time], [hx_cv_dispatch],
  [AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <immintrin.h>
     __attribute__((target("avx512f,avx512dq"))) void f(__m512d *x)
     { *x = _mm512_fmadd_pd(*x, *x, *x); }]], [[return __builtin_cpu_supports("avx512dq");]])],
    [hx_cv_dispatch=yes], [hx_cv_dispatch=no])])
AS_IF([test "$hx_cv_dispatch" = yes],
  [AC_DEFINE([HAVE_X86_DISPATCH], [1], [The compiler can build and choose the x86 kernels.])])

dnl hx_find FOLDERS FILES: sets hx_folder and hx_file to the first that exist below hx_prefix.
hx_find () {
  for hx_folder in $1; do
    for hx_file in $2; do
      test -f "$hx_prefix/$hx_folder/$hx_file" && return
    done
  done
  return 1
}
hx_multiarch=`$CC -print-multiarch 2>/dev/null`

dnl HX_WITH(OPTION, HEADERS, LIBRARIES): sets hx_OPTION to the library under the prefix.  That must
dnl really hold it, or the system's would be taken in silence.  A later prefix is searched first.
AC_DEFUN([HX_WITH], [
  AC_ARG_WITH([$1], [AS_HELP_STRING([--with-$1=PREFIX], [use the $1 under PREFIX])])
  hx_$1=
  AS_CASE([$with_$1],
    [""|yes], [],
    [no], [test $1 = arb || AC_MSG_ERROR([hamexp cannot do without $1])],
    [hx_prefix=`CDPATH= cd "$with_$1" 2>/dev/null && pwd` ||
       AC_MSG_ERROR([--with-$1: there is no folder $with_$1])
     AS_CASE([$hx_prefix], [*" "*|*,*|*:*],
       [AC_MSG_ERROR([--with-$1: the linker cannot take a blank, comma or colon in $hx_prefix])])
     hx_find "include include/$hx_multiarch include/$1" "$2" ||
       AC_MSG_ERROR([--with-$1: $hx_prefix/include has no m4_bpatsubst([$2], [ ], [ or ]).
Name the folder above include/ and lib/.])
     test "$hx_prefix/$hx_folder" = /usr/include ||
       DEPENDENCY_CPPFLAGS="-I$hx_prefix/$hx_folder $DEPENDENCY_CPPFLAGS"
     for hx_library in $3; do
       hx_find "lib64 lib lib/$hx_multiarch" "lib$hx_library.so lib$hx_library.dylib lib$hx_library.a" &&
         hx_$1=$hx_library && break
     done
     test -n "$hx_$1" || AC_MSG_ERROR([--with-$1: $hx_prefix has no lib$1 in lib/ or lib64/])
     hx_folder=$hx_prefix/$hx_folder
     hx_flags="-L$hx_folder -Wl,-rpath,$hx_folder${hx_rpath_link:+,-rpath-link,$hx_folder}"
     test "$hx_prefix" = /usr || DEPENDENCY_LDFLAGS="$hx_flags $DEPENDENCY_LDFLAGS"])])

dnl A linker with a sysroot, as conda's, does not seek in the run path what a library needs in turn.
AC_MSG_CHECKING([whether the linker takes -rpath-link])
hx_saved=$LDFLAGS
LDFLAGS="$LDFLAGS -Wl,-rpath-link,."
AC_LINK_IFELSE([AC_LANG_PROGRAM([], [])], [hx_rpath_link=yes], [hx_rpath_link=])
LDFLAGS=$hx_saved
AC_MSG_RESULT([${hx_rpath_link:-no}])

DEPENDENCY_CPPFLAGS= DEPENDENCY_LDFLAGS=
HX_WITH([gmp], [gmp.h], [gmp])
HX_WITH([mpfr], [mpfr.h], [mpfr])
HX_WITH([mpc], [mpc.h], [mpc])
HX_WITH([flint], [flint/flint.h], [flint])
HX_WITH([arb], [arb.h flint/arb.h], [arb flint-arb flint])
AC_SUBST([DEPENDENCY_CPPFLAGS])
AC_SUBST([DEPENDENCY_LDFLAGS])
hx_user_cppflags=$CPPFLAGS hx_user_ldflags=$LDFLAGS
CPPFLAGS="$DEPENDENCY_CPPFLAGS $CPPFLAGS" LDFLAGS="$DEPENDENCY_LDFLAGS $LDFLAGS"

dnl HX_REQUIRE(OPTION, NAME, PACKAGE, LIBRARIES, HEADER, NEW-ENOUGH, BODY)
dnl A link test, as not all have a sound .pc file.
AC_DEFUN([HX_REQUIRE], [
  AC_MSG_CHECKING([for $2 or later])
  hx_saved=$LIBS
  hx_trouble="was not found"
  AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include <$5>]])], [
    hx_trouble="is needed, and the one found is too old"
    AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include <$5>]], [[_Static_assert($6, "too old");]])], [
      hx_trouble="has its header, but cannot be linked (see config.log).
LIBS= adds what it needs; LDFLAGS=-Wl,-rpath-link,PREFIX/lib says where that is"
      for hx_library in $4; do
        LIBS="-l$hx_library $hx_saved"
        AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <$5>]], [[$7]])], [hx_trouble=; break])
      done])])
  AS_IF([test -z "$hx_trouble"], [AC_MSG_RESULT([-l$hx_library])], [
    AC_MSG_RESULT([no])
    AC_MSG_ERROR([$2 or later $hx_trouble.
Install it (on Debian: $3), or say where it is with --with-$1=PREFIX.])])])

AC_SEARCH_LIBS([fegetenv], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])

dnl GNU libiconv's header renames the functions, so a test without it would find the wrong ones.
AC_MSG_CHECKING([for the library of iconv.h])
hx_saved=$LIBS hx_iconv=no
for hx_library in "" -liconv; do
  LIBS="$hx_library $hx_saved"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <iconv.h>]], [[return !iconv_open("", "");]])],
    [hx_iconv=${hx_library:-libc}; break])
done
AC_MSG_RESULT([$hx_iconv])
test "$hx_iconv" != no ||
  AC_MSG_ERROR([iconv.h or its library was not found (see config.log); install libiconv.])

dnl What goes beyond POSIX.  The sources do without all of it but getopt_long, which Linux, macOS,
dnl the BSDs and Solaris have.
AC_CHECK_HEADERS([getopt.h], [AC_CHECK_FUNC([getopt_long], [hx_getopt=yes])])
test "$hx_getopt" = yes || AC_MSG_ERROR([the C library has no getopt_long])
AC_CHECK_HEADERS([sys/ioctl.h sys/prctl.h sys/random.h])
AC_CHECK_FUNCS([getentropy sched_getaffinity])
AC_CHECK_DECLS([environ], [], [], [[#include <unistd.h>]])
AC_CACHE_CHECK([for extended attributes as Linux has them], [hx_cv_xattr],
  [AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <sys/xattr.h>]],
     [[return getxattr("", "", 0, 0) + fsetxattr(0, "", "", 0, 0) + fremovexattr(0, "");]])],
    [hx_cv_xattr=yes], [hx_cv_xattr=no])])
AS_IF([test "$hx_cv_xattr" = yes],
  [AC_DEFINE([HAVE_LINUX_XATTR], [1], [Files have extended attributes, with Linux's calls.])])

HX_REQUIRE([gmp], [GMP 6], [libgmp-dev], [gmp], [gmp.h],
  [__GNU_MP_VERSION >= 6], [mpz_t x; mpz_init(x);])
HX_REQUIRE([mpfr], [MPFR 4], [libmpfr-dev], [mpfr], [mpfr.h],
  [MPFR_VERSION_MAJOR >= 4], [return (int)mpfr_flags_save();])
HX_REQUIRE([mpc], [MPC 1.1], [libmpc-dev], [mpc], [mpc.h],
  [MPC_VERSION >= MPC_VERSION_NUM(1, 1, 0)], [mpc_t x; mpc_init2(x, 53);])
HX_REQUIRE([flint], [FLINT 2.9], [libflint-dev], [flint], [flint/flint.h],
  [__FLINT_RELEASE >= 20900], [flint_cleanup();])
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include <flint/flint.h>]],
                                   [[_Static_assert(__FLINT_VERSION >= 3, "Arb is apart");]])],
  [test -z "$hx_arb" || AC_MSG_NOTICE([FLINT 3 has its own Arb, which is the one used])],
  [HX_REQUIRE([arb], [Arb 2.21], [libflint-arb-dev], [${hx_arb:-flint-arb arb}], [arb_mat.h],
     [__ARB_RELEASE >= 22100], [arb_mat_t a; arb_mat_init(a, 1, 1); arb_mat_exp(a, a, 53);])])

dnl FLINT's headers hold much of its code, so those of another version could give wrong digits.
AC_MSG_CHECKING([whether FLINT runs, and is that of its headers])
AC_RUN_IFELSE([AC_LANG_PROGRAM([[#include <iconv.h>
                                 #include <string.h>
                                 #include <flint/flint.h>]],
                               [[if (!*flint_version) /* never: but its library must be loaded too */
                                   iconv_open("", "");
                                 return strcmp(flint_version, FLINT_VERSION) != 0;]])],
  [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([a library cannot be loaded, or FLINT is not the version of its headers (see config.log).
Name each one's prefix with --with-flint=PREFIX and the like, and look at LD_LIBRARY_PATH.])],
  [AC_MSG_RESULT([unknown, in a cross build])])

AC_SUBST([DEPENDENCY_LIBS], [$LIBS])
AS_IF([test "$enable_shared" = no], [AC_SUBST([STATIC_ONLY_LIBS], [$LIBS])])
CPPFLAGS=$hx_user_cppflags LDFLAGS=$hx_user_ldflags LIBS=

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

dnl The package is plain Python over the shared library, so installing it needs no NumPy.
AC_ARG_WITH([python], [AS_HELP_STRING([--with-python=PROGRAM],
  [install the Python package for this Python; --without-python leaves it out])])
AC_ARG_VAR([pythondir], [the folder that the Python package is installed in])
hx_new_python () { "$1" -c 'import sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null; }
PACKAGE_PYTHON=no
hx_package="no, as no Python 3.10 or later was found"
AS_CASE([$with_python],
  [no], [hx_package="no, as --without-python was given"],
  [""|yes], [for hx_python in "$PYTHON" python3; do
               hx_new_python "$hx_python" && PACKAGE_PYTHON=`command -v "$hx_python"` && break
             done],
  [hx_new_python "$with_python" && PACKAGE_PYTHON=`command -v "$with_python"`])
AS_IF([test "$enable_shared" = no],
  [PACKAGE_PYTHON=no hx_package="no, as it needs the shared library"])
AS_IF([test "$PACKAGE_PYTHON" = no],
  [pythondir=
   test "${with_python:-no}" = no ||
     AC_MSG_ERROR([--with-python=$with_python: the package needs Python 3.10 or later, and the shared library])],
  [AS_IF([test -z "$pythondir"],
     [hx_prefix=$prefix
      test "$hx_prefix" != NONE || hx_prefix=$ac_default_prefix
      hx_folder=`"$PACKAGE_PYTHON" "$srcdir/src/python/places.py" folder "${hx_prefix:-/}"` ||
        AC_MSG_ERROR([$PACKAGE_PYTHON names no folder for packages; give pythondir= or --without-python])
      pythondir='${prefix}'/$hx_folder])
   hx_package="in $pythondir, for $PACKAGE_PYTHON"])
AC_SUBST([PACKAGE_PYTHON])
AM_CONDITIONAL([PYTHON_PACKAGE], [test "$PACKAGE_PYTHON" != no])

AC_CONFIG_FILES([Makefile hamexp.pc:src/hamexp.pc.in])
AC_OUTPUT
AC_MSG_NOTICE([shared library: $enable_shared; static library: $enable_static])
AC_MSG_NOTICE([Python package: $hx_package])

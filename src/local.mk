# The tests link against the internal library, where the hx_ names are visible.
noinst_LTLIBRARIES = libinternal.la
libinternal_la_LIBADD = $(DEPENDENCY_LIBS)
libinternal_la_SOURCES =

# The version is CURRENT:REVISION:AGE, and the soname's number is CURRENT - AGE.  A release that
# adds functions raises both, so that libhamexp.so.0 goes on serving older programs.
lib_LTLIBRARIES = libhamexp.la
libhamexp_la_SOURCES =
libhamexp_la_LIBADD = libinternal.la
libhamexp_la_LDFLAGS = $(AM_LDFLAGS) -version-info 2:0:2 -no-undefined \
	-export-symbols-regex '^hamexp_'

# The program has the library's objects linked in: it then runs from the build tree without a
# wrapper script, and from any prefix without ldconfig or a run path.
bin_PROGRAMS = hamexp
hamexp_CPPFLAGS = $(AM_CPPFLAGS) -DREFERENCE_DIR='"$(referencedir)"'
hamexp_LDADD = libinternal.la
hamexp_SOURCES =

include src/core/local.mk
include src/matrix/local.mk
include src/spectrum/local.mk
include src/solver/local.mk
include src/kernel/local.mk
include src/beam/local.mk
include src/formula/local.mk
include src/explain/local.mk
include src/read/local.mk
include src/tau/local.mk
include src/grade/local.mk
include src/function/local.mk
include src/table/local.mk
include src/judge/local.mk
include src/results/local.mk
include src/hunt/local.mk
include src/command/local.mk
include src/cli/local.mk

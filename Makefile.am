ACLOCAL_AMFLAGS = -I .build-aux/m4

AM_CPPFLAGS = -I$(srcdir)/include -I$(srcdir)/src -Isrc
AM_CFLAGS = $(WARNINGS) $(OPENMP_CFLAGS)

include_HEADERS = include/hamexp.h
pkginclude_HEADERS = \
	include/hamexp/base.h include/hamexp/explain.h include/hamexp/files.h \
	include/hamexp/matrix.h include/hamexp/solver.h include/hamexp/validate.h

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = hamexp.pc

EXTRA_DIST = quickstart
CLEANFILES =

include src/local.mk
include tests/local.mk
include reference/local.mk
include docs/local.mk

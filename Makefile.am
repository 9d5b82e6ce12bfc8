ACLOCAL_AMFLAGS = -I .build-aux/m4

AM_CPPFLAGS = -I$(srcdir)/include -I$(srcdir)/src -Isrc $(DEPENDENCY_CPPFLAGS)
AM_CFLAGS = $(WARNINGS)
AM_LDFLAGS = $(DEPENDENCY_LDFLAGS)

include_HEADERS = include/hamexp.h include/hamexp.f90
pkginclude_HEADERS = \
	include/hamexp/analysis.h include/hamexp/base.h include/hamexp/beam.h include/hamexp/explain.h include/hamexp/files.h \
	include/hamexp/function.h \
	include/hamexp/hunt.h include/hamexp/json.h \
	include/hamexp/matrix.h include/hamexp/solver.h include/hamexp/table.h \
	include/hamexp/validate.h

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = hamexp.pc

EXTRA_DIST = quickstart
CLEANFILES =

include src/local.mk
include src/python/local.mk
include src/site/local.mk
include tests/local.mk
include reference/local.mk
include docs/local.mk

install-data-local: install-reference install-python install-site
uninstall-local: uninstall-reference uninstall-python uninstall-site
clean-local: clean-python
dist-hook: dist-python

# The folders that are hamexp's alone go too, unless something else was put there.
uninstall-hook:
	for folder in "$(pkgincludedir)" "$(pkgdatadir)" "$(docdir)" "$(modulefiledir)"; do \
	  case $$folder in \
	  *hamexp*) find "$(DESTDIR)$$folder" -depth -type d -exec rmdir {} \; 2> /dev/null || :;; \
	  esac; \
	done

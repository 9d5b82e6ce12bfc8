EXTRA_PROGRAMS = tests/suite
tests_suite_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/tests
tests_suite_CFLAGS = $(TEST_WARNINGS)
tests_suite_LDADD = libinternal.la -lcriterion
tests_suite_SOURCES =
include tests/sources.mk

CLEANFILES += $(EXTRA_PROGRAMS) tests/suite.log tests/valgrind.*.log

if HAVE_CRITERION
SUITE = tests/suite$(EXEEXT)
endif
check-local: $(SUITE) hamexp$(EXEEXT) stage-python
	CFLAGS='$(CFLAGS)' $(SHELL) $(srcdir)/tests/run '$(SUITE)' '$(PYTHON)'
	$(SHELL) $(srcdir)/tests/released/replay.sh ./hamexp$(EXEEXT)

installcheck-local:
	CC='$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)' stage='$(DESTDIR)' bindir='$(bindir)' \
	  libdir='$(libdir)' includedir='$(includedir)' datadir='$(datadir)' docdir='$(docdir)' \
	  mandir='$(mandir)' pythondir='$(pythondir)' python='$(PACKAGE_PYTHON)' \
	  $(SHELL) $(srcdir)/tests/install/run.sh

# Criterion runs each test in a process of its own, and does not see how that ends.
.PHONY: check-valgrind
check-valgrind: tests/suite$(EXEEXT)
	rm -f tests/valgrind.*.log
	valgrind -q --trace-children=yes --leak-check=full --log-file=tests/valgrind.%p.log \
	  --suppressions=$(abs_srcdir)/tests/valgrind.supp tests/suite
	cat tests/valgrind.*.log | diff /dev/null -

# These take minutes, and all but the last need root; see docs/source.md.
.PHONY: check-slurm check-flint3 check-rootless check-portable
check-slurm: hamexp$(EXEEXT)
	$(srcdir)/tests/site/slurm ./hamexp$(EXEEXT)
check-flint3:
	$(srcdir)/tests/site/debian apt $(DEBIAN_SUITE)
check-rootless:
	$(srcdir)/tests/site/debian conda $(DEBIAN_SUITE)
check-portable:
	$(srcdir)/tests/site/portable $(SYSTEMS)

# Needs Octave, R, and Python with pandas, SciPy, mpmath, SymPy and PyTorch.
.PHONY: check-exports
check-exports: hamexp$(EXEEXT)
	rm -rf tests/exported
	$(PYTHON) $(srcdir)/tests/exports/run.py tests/exported ./hamexp$(EXEEXT) $(OLDER)

EXTRA_PROGRAMS += tests/bench/arb_elements tests/bench/arb_expm tests/bench/stack
tests_bench_arb_elements_LDADD = $(DEPENDENCY_LIBS)
tests_bench_arb_expm_LDADD = $(DEPENDENCY_LIBS)
tests_bench_stack_LDADD = libinternal.la
CLEANFILES += tests/bench/eigen_expm tests/bench/eigen_stack tests/bench/stable
EIGEN_COMPILE = $(CXX) -O3 -march=native -DNDEBUG `pkg-config --cflags eigen3`

tests/bench/eigen_expm: $(srcdir)/tests/bench/eigen_expm.cc
	$(EIGEN_COMPILE) $(srcdir)/tests/bench/eigen_expm.cc -o $@
tests/bench/eigen_stack: $(srcdir)/tests/bench/eigen_stack.cc
	$(EIGEN_COMPILE) $(srcdir)/tests/bench/eigen_stack.cc -o $@
# With the options that Eigen gets.
tests/bench/stable: $(srcdir)/tests/bench/stable.c $(srcdir)/reference/stable/hamiltonian_exp.h
	$(CC) -O3 -march=native $(srcdir)/tests/bench/stable.c -o $@

# Needs Eigen, GNU time, and Python as the tests do.
.PHONY: bench
bench: hamexp$(EXEEXT) tests/bench/arb_expm$(EXEEXT) tests/bench/stack$(EXEEXT) \
  tests/bench/arb_elements$(EXEEXT) tests/bench/eigen_expm tests/bench/eigen_stack tests/bench/stable \
  stage-python
	OMP_NUM_THREADS=1 PYTHONPATH=python $(PYTHON) $(srcdir)/tests/bench/bench.py $(SECTIONS)

# Runs the codes that are installed; see docs/scoreboard.md.
.PHONY: scoreboard
scoreboard: hamexp$(EXEEXT)
	$(PYTHON) $(srcdir)/tests/scoreboard/scoreboard.py ./hamexp$(EXEEXT) tests/scores $(SCOREBOARD)

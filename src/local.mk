# The tests link against the internal library, where the hx_ names are visible.
noinst_LTLIBRARIES = libinternal.la
libinternal_la_LIBADD = $(DEPENDENCY_LIBS)
libinternal_la_SOURCES = \
	src/core/backend.h src/core/context.c src/core/context.h src/core/digits.c \
	src/core/digits.h src/core/guard.c src/core/guard.h src/core/ieee.c src/core/ieee.h \
	src/core/limits.c src/core/print.c src/core/print.h src/core/random.h src/core/rounding.c \
	src/core/rounding.h src/core/text.c src/core/text.h \
	src/matrix/charpoly.c src/matrix/charpoly.h src/matrix/floating.c src/matrix/floating.h \
	src/matrix/matrix.c src/matrix/matrix.h src/matrix/symplectic.c src/matrix/symplectic.h \
	src/spectrum/analysis.c src/spectrum/analysis.h src/spectrum/eigenvalues.c \
	src/spectrum/isolate.c src/spectrum/jordan.c src/spectrum/jordan.h src/spectrum/krein.c \
	src/spectrum/krein.h src/spectrum/roots.c src/spectrum/roots.h src/spectrum/spectrum.c \
	src/spectrum/spectrum.h \
	src/solver/batch.c src/solver/batch.h src/solver/direct.c src/solver/direct.h \
	src/solver/eval.c src/solver/exact.c src/solver/exact.h src/solver/fixed.c \
	src/solver/fixed.h src/solver/kernel.c src/solver/kernel.h src/solver/kernel_avx2.c \
	src/solver/kernel_avx512.c src/solver/kernel_body.h src/solver/kernel_portable.c \
	src/solver/residue.c src/solver/residue.h src/solver/route.c src/solver/route.h \
	src/solver/solver.c src/solver/solver.h src/solver/spectral.c src/solver/spectral.h \
	src/solver/stepper.c src/solver/stepper.h src/solver/system.c src/solver/system.h \
	src/solver/weights.c src/solver/weights.h src/solver/ziv.c \
	src/formula/closed.c src/formula/expression.c src/formula/expression.h \
	src/formula/formula.c src/formula/formula.h src/formula/modes.c src/formula/modes.h \
	src/formula/notation.c src/formula/page.c src/formula/pattern.c src/formula/python.c \
	src/formula/radical.c src/formula/radical.h \
	src/validate/condition.c src/validate/condition.h src/validate/family.c \
	src/validate/family.h src/validate/measure.c src/validate/measure.h src/validate/paper.c \
	src/validate/paper.h src/validate/study.c src/validate/study.h src/validate/verdict.c \
	src/validate/verdict.h \
	src/io/analysis_json.c src/io/analysis_report.h src/io/analysis_text.c src/io/array.c \
	src/io/block.c src/io/block.h src/io/cells.c src/io/check.c src/io/check_report.c \
	src/io/content.c src/io/content.h src/io/encoding.c src/io/encoding.h src/io/explain.c \
	src/io/generate.c src/io/header.c src/io/labels.c src/io/lines.c src/io/market.c \
	src/io/npy.c src/io/npy.h src/io/number.c src/io/number.h src/io/options.c \
	src/io/options.h src/io/pasted.c src/io/read.c src/io/read.h src/io/results.c \
	src/io/results.h src/io/row.c src/io/sheet.c src/io/sheet.h src/io/source.c \
	src/io/source.h src/io/span.c src/io/span.h src/io/stored.c src/io/stored.h \
	src/io/study_report.c src/io/table.c src/io/table.h src/io/tau_file.c src/io/taus.c \
	src/io/taus.h src/io/text.c src/io/verify.c src/io/write.c

lib_LTLIBRARIES = libhamexp.la
libhamexp_la_SOURCES =
libhamexp_la_LIBADD = libinternal.la
libhamexp_la_LDFLAGS = $(AM_LDFLAGS) -version-info 0:0:0 -no-undefined \
	-export-symbols-regex '^hamexp_'

# To libtool, -static means only that libhamexp is linked in: the program then runs from the
# build tree without a wrapper script, and from any prefix without ldconfig.
bin_PROGRAMS = hamexp
hamexp_CPPFLAGS = $(AM_CPPFLAGS) -DREFERENCE_DIR='"$(referencedir)"'
hamexp_LDFLAGS = $(AM_LDFLAGS) -static
hamexp_LDADD = libhamexp.la $(DEPENDENCY_LIBS)
hamexp_SOURCES = \
	src/cli/analyze.c src/cli/check.c src/cli/child.c src/cli/child.h src/cli/cli.h \
	src/cli/dataset.c src/cli/formula.c src/cli/generate.c src/cli/html.c src/cli/main.c \
	src/cli/manifest.c src/cli/manifest.h src/cli/messages.c src/cli/options.c \
	src/cli/output.c src/cli/process.c src/cli/progress.c src/cli/run.c src/cli/score.c \
	src/cli/score.h src/cli/study.c src/cli/suite.c src/cli/sweep.c src/cli/tables.c \
	src/cli/values.c src/cli/verify.c

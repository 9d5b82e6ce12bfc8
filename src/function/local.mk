libinternal_la_SOURCES += \
	src/function/coefficients.c \
	src/function/eval.c \
	src/function/expm.c \
	src/function/fast.c \
	src/function/fast.h \
	src/function/function.h \
	src/function/line.c \
	src/function/line_blame.c \
	src/function/line_blame.h \
	src/function/line_probe.c \
	src/function/line_probe.h \
	src/function/list.c \
	src/function/solver.c \
	src/function/solver.h \
	src/function/state.c \
	src/function/subject.c \
	src/function/subject.h \
	src/function/truth.c \
	src/function/truth.h

libinternal_la_SOURCES += \
	src/judge/access.c \
	src/judge/array.c \
	src/judge/array.h \
	src/judge/diagnosis.c \
	src/judge/elements.c \
	src/judge/elements.h \
	src/judge/faults.c \
	src/judge/faults.h \
	src/judge/figures.c \
	src/judge/figures.h \
	src/judge/gauge.c \
	src/judge/gauge.h \
	src/judge/report.c \
	src/judge/report.h \
	src/judge/slips.c \
	src/judge/slips.h \
	src/judge/sum.c \
	src/judge/sum.h \
	src/judge/verdict.c \
	src/judge/verdict.h

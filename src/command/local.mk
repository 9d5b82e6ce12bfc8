libinternal_la_SOURCES += \
	src/command/analyze.c \
	src/command/check.c \
	src/command/command.h \
	src/command/formula.c \
	src/command/generate.c \
	src/command/hunt.c \
	src/command/lattice.c \
	src/command/matrix.c \
	src/command/options.c \
	src/command/options.h \
	src/command/released.c \
	src/command/study.c \
	src/command/subject.c \
	src/command/table.c

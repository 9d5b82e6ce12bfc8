libinternal_la_SOURCES += \
	src/results/columns.c \
	src/results/columns.h \
	src/results/layout.c \
	src/results/layout.h \
	src/results/results.c \
	src/results/results.h \
	src/results/rows.c \
	src/results/rows.h \
	src/results/task.h

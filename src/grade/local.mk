libinternal_la_SOURCES += \
	src/grade/condition.c \
	src/grade/condition.h \
	src/grade/derivative.c \
	src/grade/derivative.h \
	src/grade/errors.c \
	src/grade/errors.h \
	src/grade/grade.c \
	src/grade/grade.h \
	src/grade/printed.c \
	src/grade/printed.h \
	src/grade/standing.c \
	src/grade/standing.h

libinternal_la_SOURCES += \
	src/hunt/case.c \
	src/hunt/case.h \
	src/hunt/draw.c \
	src/hunt/draw.h \
	src/hunt/findings.c \
	src/hunt/findings.h \
	src/hunt/habitat.c \
	src/hunt/habitat.h \
	src/hunt/operand.c \
	src/hunt/operand.h \
	src/hunt/print.c \
	src/hunt/referee.c \
	src/hunt/referee.h \
	src/hunt/search.c \
	src/hunt/search.h \
	src/hunt/shrink.c \
	src/hunt/shrink.h \
	src/hunt/space.c \
	src/hunt/space.h \
	src/hunt/specimen.c \
	src/hunt/specimen.h \
	src/hunt/structure.c \
	src/hunt/structure.h

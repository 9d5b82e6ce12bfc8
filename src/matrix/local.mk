libinternal_la_SOURCES += \
	src/matrix/charpoly.c \
	src/matrix/charpoly.h \
	src/matrix/class.c \
	src/matrix/class.h \
	src/matrix/family.c \
	src/matrix/family.h \
	src/matrix/floating.c \
	src/matrix/floating.h \
	src/matrix/hint.c \
	src/matrix/hint.h \
	src/matrix/invariants.c \
	src/matrix/matrix.c \
	src/matrix/matrix.h \
	src/matrix/scale.c \
	src/matrix/symplectic.c \
	src/matrix/symplectic.h

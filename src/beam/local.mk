libinternal_la_SOURCES += \
	src/beam/access.c \
	src/beam/convention.c \
	src/beam/convention.h \
	src/beam/element.c \
	src/beam/element.h \
	src/beam/flow.c \
	src/beam/flow.h \
	src/beam/jet.h \
	src/beam/lattice.c \
	src/beam/lattice.h \
	src/beam/line.c \
	src/beam/line.h \
	src/beam/map.c \
	src/beam/map.h \
	src/beam/product.c \
	src/beam/product.h \
	src/beam/transfer.c \
	src/beam/walk.c \
	src/beam/walk.h

libinternal_la_SOURCES += \
	src/tau/file.c \
	src/tau/file.h \
	src/tau/grid.c \
	src/tau/grid.h \
	src/tau/grid_syntax.c \
	src/tau/grid_syntax.h \
	src/tau/list.c \
	src/tau/list.h \
	src/tau/taus.c \
	src/tau/taus.h

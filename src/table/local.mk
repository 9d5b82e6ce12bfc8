libinternal_la_SOURCES += \
	src/table/access.c \
	src/table/block.c \
	src/table/block.h \
	src/table/current.c \
	src/table/file.h \
	src/table/header.c \
	src/table/header.h \
	src/table/lattice.c \
	src/table/lattice.h \
	src/table/reader.c \
	src/table/reader.h \
	src/table/row.c \
	src/table/row.h \
	src/table/settings.c \
	src/table/settings.h \
	src/table/stored.c \
	src/table/stored.h \
	src/table/stored_matrix.c \
	src/table/stored_matrix.h \
	src/table/table.c \
	src/table/table.h \
	src/table/verify.c \
	src/table/write.c

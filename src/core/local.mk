libinternal_la_SOURCES += \
	src/core/backend.h \
	src/core/context.c \
	src/core/context.h \
	src/core/digits.c \
	src/core/digits.h \
	src/core/guard.c \
	src/core/guard.h \
	src/core/ieee.c \
	src/core/ieee.h \
	src/core/json.c \
	src/core/json.h \
	src/core/limits.c \
	src/core/memory.c \
	src/core/print.c \
	src/core/print.h \
	src/core/random.h \
	src/core/rounding.c \
	src/core/rounding.h \
	src/core/text.c \
	src/core/text.h \
	src/core/threads.c \
	src/core/threads.h

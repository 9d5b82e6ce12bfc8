libinternal_la_SOURCES += \
	src/kernel/arguments.h \
	src/kernel/avx2.c \
	src/kernel/avx512.c \
	src/kernel/ball_body.h \
	src/kernel/cluster.c \
	src/kernel/cluster.h \
	src/kernel/few.c \
	src/kernel/few.h \
	src/kernel/fixed.c \
	src/kernel/fixed.h \
	src/kernel/pair.h \
	src/kernel/pair_body.h \
	src/kernel/portable.c \
	src/kernel/spectral.c \
	src/kernel/spectral.h \
	src/kernel/spectral_body.h \
	src/kernel/squaring.h \
	src/kernel/squaring_body.h \
	src/kernel/stepper.c \
	src/kernel/stepper.h \
	src/kernel/variant.c \
	src/kernel/variant.h

#!/bin/sh
# Tries the installed library.  usage: run.sh LIBDIR INCLUDEDIR
set -eu
if [ -f "$1/libhamexp.so" ] && nm -D --defined-only "$1/libhamexp.so" | grep -v ' hamexp_'; then
    echo "libhamexp exports the names above, which are not its own." >&2
    exit 1
fi
PKG_CONFIG_PATH=$1/pkgconfig pkg-config --exists hamexp
# shellcheck disable=SC2086
echo '#include <hamexp.h>' | ${CXX:-c++} $CPPFLAGS -I"$2" -Wall -Werror -fsyntax-only -x c++ -

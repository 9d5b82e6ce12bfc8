#!/bin/sh
# `make installcheck`: tries what was installed, with the tools that are at hand.
# The Makefile gives the folders, and DESTDIR as $stage.
# shellcheck disable=SC2154,SC2086,SC2046
set -eu
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=tests/skip.sh
. "$here/../skip.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

hamexp=$stage$bindir/hamexp examples=$stage$docdir/docs/examples
export LD_LIBRARY_PATH="$stage$libdir${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
export PKG_CONFIG_PATH="$stage$libdir/pkgconfig"

# try WHAT TOOL... runs the function try_WHAT if the tools are there.
try() {
    what=$1
    shift
    for tool; do
        command -v "$tool" > /dev/null || { skip "$what, for want of $tool" && return; }
    done
    echo "Trying: $what"
    "try_$what"
}

package() {
    pkg-config --define-variable=libdir="$stage$libdir" \
        --define-variable=includedir="$stage$includedir" "$@" hamexp
}

# Holds the words on standard input against the values that the program gives with these options.
agrees() {
    tr -s ' E' '\ne' | sed '/^$/d' > got
    printf '0 1\n-2 0\n' | "$hamexp" expm - "$@" | sed '/^#/d' | cut -d' ' -f2- | tr ' ' '\n' > wanted
    test -s wanted
    diff wanted got
}

agrees_in_doubles() { agrees --tau 0.1,1,100 --input-as binary64 --output-as binary64; }

try_program() {
    "$hamexp" verify "$stage$datadir/hamexp/reference"
    "$stage$bindir/hamexp-sbatch" --help > /dev/null
    # Without a folder, `suite` must find the installed dataset, where this code fails each case.
    if [ -z "$stage" ]; then
        "$hamexp" suite --command true > board 2>&1 || [ $? -eq 1 ]
        grep -q '^total  *0  *[1-9]' board
    fi
}

try_exports() {
    nm -D --defined-only "$stage$libdir/libhamexp.so" > names
    if grep -v -e ' hamexp_' -e ' _[a-z_]*$' names; then
        echo "libhamexp exports the names above, which are not its own." >&2
        exit 1
    fi
}

try_c() {
    $CC "$examples/expm.c" $(package --cflags --libs) -o expm
    ./expm | agrees --tau 0.1 --digits 30
}

try_static_library() {
    $CC "$examples/expm.c" $(package --static --cflags --libs |
        sed "s|-lhamexp|$stage$libdir/libhamexp.a|") -o expm
    ./expm | agrees --tau 0.1 --digits 30
}

try_cxx() {
    $cxx -x c++ -Wall -Werror "$examples/expm.c" $(package --cflags --libs) -o expm
    ./expm | agrees --tau 0.1 --digits 30
}

try_fortran() {
    module=$(package --variable=fortran_module)
    gfortran -std=f2008 -fcheck=bounds,pointer -Wall -Wextra -Werror -O2 -c "$module"
    gfortran hamexp.o "$examples/expm.f90" $(package --libs) -o expm
    ./expm | agrees_in_doubles
    gfortran -ffpe-trap=invalid,zero,overflow hamexp.o "$here/module.f90" $(package --libs) -o module
    ./module
}

try_python() { python3 "$examples/expm.py" | agrees_in_doubles; }

try_man() {
    man --warnings -M "$stage$mandir" hamexp > page 2> warnings
    grep -q 'correctly rounded' page
    diff /dev/null warnings
}

try_modulefile() {
    # shellcheck disable=SC2016
    env -i PATH="$PATH" bash -ec 'eval "$(modulecmd bash use "$1")"; eval "$(modulecmd bash load hamexp)"
              [[ :$PATH: == *:$2:* && :$PKG_CONFIG_PATH: == *:$3:* && $HAMEXP_ROOT ]]' \
        bash "$stage$datadir/modulefiles" "$bindir" "$libdir/pkgconfig"
}

try program
try c pkg-config
cxx=${CXX:-c++}
try cxx pkg-config "${cxx%% *}"
try fortran pkg-config gfortran
[ ! -f "$stage$libdir/libhamexp.a" ] || try static_library pkg-config
if [ -f "$stage$libdir/libhamexp.so" ]; then
    try exports nm
    try python python3
fi
try man man
try modulefile modulecmd bash
echo "The installation works."

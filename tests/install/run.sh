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

hamexp=$stage$bindir/hamexp examples=$stage$docdir/docs/examples released=$here/../released
users_libraries=${LD_LIBRARY_PATH-}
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
}

# finds_dataset PROGRAM: given no folder, `suite` must run each case of the installed dataset.
finds_dataset() {
    cases=$(grep '^[^# ]*  *expm ' "$stage$datadir/hamexp/reference/MANIFEST" |
        grep -vc -e ^complex/ -e ^states/)
    "$1" suite --command ./correct > board
    grep -q "^total  *$cases  *0 *\$" board
}

try_suite() {
    # shellcheck disable=SC2016
    printf '#!/bin/sh\nexec "$TESTED" expm "$1" --tau "@$2" %s\n' \
        '--input-as binary64 --output-as binary64' > correct
    chmod +x correct
    export TESTED="$hamexp"
    # A staged program can only look beside itself, and a copy only where configure said.
    if [ -z "$stage" ]; then
        mkdir -p far/away
        cp "$hamexp" far/away
        finds_dataset far/away/hamexp
    fi
    if [ -z "$stage" ] || [ "${bindir%/*}/share" = "$datadir" ]; then
        finds_dataset "$hamexp"
    fi
    status=0
    "$hamexp" suite "$stage$datadir/hamexp/reference" --command true > board 2>&1 || status=$?
    test "$status" -eq 1
    grep -q '^total  *0  *[1-9]' board
}

try_exports() {
    nm -D --defined-only "$stage$libdir/libhamexp.so" > names
    if grep -v -e ' hamexp_' -e ' _[a-z_]*$' names; then
        echo "libhamexp exports the names above, which are not its own." >&2
        exit 1
    fi
    grep -o 'hamexp_.*' names > exported
    if cat "$released"/*/symbols | grep -vxFf exported; then
        echo "libhamexp no longer exports the names above, which were released." >&2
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
    $fc -std=f2008 -fcheck=bounds,pointer -Wall -Wextra -Werror -O2 -c "$module"
    $fc hamexp.o "$examples/expm.f90" $(package --libs) -o expm
    ./expm | agrees_in_doubles
    $fc -ffpe-trap=invalid,zero,overflow hamexp.o "$here/module.f90" $(package --libs) -o module
    ./module
}

# A client sees only the headers of its release.  Each function that they declare must be called by
# it, or by the client of an earlier release.
try_released_clients() {
    for release in "$released"/*/; do
        $CC -I"$release/include" $(package --cflags) -c "$release/client.c"
        cat "$release"/include/hamexp/*.h |
            sed -n '/^typedef/d; s/^[a-z].*[ *]\(hamexp_[a-z_]*\)(.*/\1/p' | sort > declared
        test -s declared
        nm -u client.o | grep -o 'hamexp_.*' >> called
        sort -u called | diff declared -
        $CC client.o $(package --libs) -o client
        objdump -p client | grep -q 'NEEDED  *libhamexp\.so\.0$'
        ./client
    done
}

try_released_fortran() {
    for release in "$released"/*/; do
        $fc -c "$release/include/hamexp.f90"
        $fc hamexp.o "$release/client.f90" $(package --libs) -o client
        ./client
    done
}

# The package must find its library without the loader's help.
run_python() {
    LD_LIBRARY_PATH=$users_libraries PYTHONPATH=$stage$pythondir${PYTHONPATH:+:$PYTHONPATH} \
        "$python" -B "$@"
}

try_python() {
    if ! "$python" -c 'import numpy' 2> /dev/null; then
        skip "the Python package, for want of NumPy"
        return
    fi
    run_python "$here/package.py" "${stage:-/}" "$stage$datadir/hamexp/reference/MANIFEST"
    for client in "$released"/*/client.py; do
        run_python "$client"
    done
}

try_man() {
    man --warnings -M "$stage$mandir" hamexp > page 2> warnings
    grep -q 'correctly rounded' page
    diff /dev/null warnings
}

try_modulefile() {
    # shellcheck disable=SC2016
    env -i PATH="$PATH" bash -ec 'eval "$(modulecmd bash use "$1")"; eval "$(modulecmd bash load hamexp)"
              [[ :$PATH: == *:$2:* && :$PKG_CONFIG_PATH: == *:$3:* && $HAMEXP_ROOT ]]
              [[ ${PYTHONPATH-} == "$4" ]]' \
        bash "$stage$datadir/modulefiles" "$bindir" "$libdir/pkgconfig" "$pythondir"
}

try program
try suite
try c pkg-config
cxx=${CXX:-c++} fc=${FC:-gfortran}
try cxx pkg-config "${cxx%% *}"
try fortran pkg-config "${fc%% *}"
[ ! -f "$stage$libdir/libhamexp.a" ] || try static_library pkg-config
if [ -f "$stage$libdir/libhamexp.so" ]; then
    try exports nm
    try released_clients pkg-config nm objdump
    try released_fortran pkg-config "${fc%% *}"
fi
[ -z "$pythondir" ] || try python "$python"
try man man
try modulefile modulecmd bash
echo "The installation works."

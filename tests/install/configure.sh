#!/bin/bash
# What configure does with --with-NAME=PREFIX, tried on copies of Debian's libraries.
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
system=/usr/lib/$(cc -print-multiarch)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# refuses WORDS OPTION...
refuses() {
    if "$source/configure" -q "${@:2}" 2> said || ! grep -qF -- "$1" said; then
        echo "configure ${*:2} did not stop with '$1':" >&2
        cat said >&2
        exit 1
    fi
}

mkdir -p flint/{include,lib64} mpfr/{include,lib} empty
cp -r /usr/include/flint flint/include
cp -P "$system"/libflint.so* flint/lib64
cp /usr/include/mpfr.h mpfr/include
cp -P "$system"/libmpfr.so* mpfr/lib

# Like GNU libiconv, this one has names of its own for its functions.
printf '#define iconv_open libiconv_open\n#include_next <iconv.h>\n' > mpfr/include/iconv.h
printf '#include <iconv.h>\niconv_t libiconv_open(const char *to, const char *from) %s\n' \
    '{ return iconv_open(to, from); }' | cc -shared -fPIC -x c - -o mpfr/lib/libiconv.so

# This build is also that of a system with POSIX alone.
"$source/configure" -q --with-flint=flint --with-mpfr="$scratch/mpfr/" --with-gmp=/usr --with-mpc \
    --disable-static CFLAGS='-O0 -Werror=implicit-function-declaration' hx_cv_xattr=no \
    ac_cv_header_sys_{ioctl,prctl,random}_h=no ac_cv_func_{getentropy,sched_getaffinity}=no \
    ac_cv_have_decl_environ=no
sed -i 's/define _GNU_SOURCE 1/define _XOPEN_SOURCE 700/' src/config.h
make -s -j "$(nproc)" install prefix="$scratch/stage" > /dev/null
for file in stage/bin/hamexp stage/lib/libhamexp.so; do
    ldd $file > loads
    grep -qF "$scratch/flint/lib64/libflint" loads
    grep -qF "$scratch/mpfr/lib/libmpfr" loads
    grep -qF "$scratch/mpfr/lib/libiconv" loads
    objdump -p $file | awk '$1 ~ /^R(UN)?PATH$/ { print $2 }' | tr : '\n' | sort -u |
        diff - <(printf '%s\n' "$scratch/flint/lib64" "$scratch/mpfr/lib")
    nm -u $file | sed -En '/getentropy|getxattr|prctl|sched_getaffinity/p' | diff /dev/null -
done
printf '\xff\xfe0\0' | stage/bin/hamexp expm - -o table
stage/bin/hamexp verify table
grep -qF -- "-I$scratch/mpfr/include" stage/lib/pkgconfig/hamexp.pc
make -s uninstall prefix="$scratch/stage" > /dev/null
find stage -name '*hamexp*' -path 'stage/*' | diff /dev/null -

refuses "there is no folder" --with-gmp=absent
refuses "has no mpc.h" --with-mpc=empty
refuses "needs Python 3.10" --with-python=false
refuses "cannot do without" --without-flint
sed -i 's/\(define FLINT_VERSION\) .*/\1 "2.8.0"/' flint/include/flint/flint.h
refuses "not the version of its headers" --with-flint=flint
sed -i 's/\(define __FLINT_VERSION_MINOR\) .*/\1 8/; s/\(define __FLINT_VERSION\) .*/\1 2/' \
    flint/include/flint/flint.h
refuses "FLINT 2.9 or later is needed" --with-flint=flint
sed -i 's/\(define MPFR_VERSION_MAJOR\) .*/\1 3/' mpfr/include/mpfr.h
refuses "too old" --with-mpfr=mpfr
echo "configure takes a prefix, and refuses a wrong one."

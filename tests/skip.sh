# For tests that need a tool which users may lack.  With HAMEXP_TEST_ALL set, to skip is to fail.
# shellcheck shell=sh
skip() {
    echo "Skipped $1." >&2
    [ -z "${HAMEXP_TEST_ALL-}" ] || exit 1
}

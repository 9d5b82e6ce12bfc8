#!/bin/sh
# The tables that each release wrote must verify, and its tables and reports must be written again.
# usage: replay.sh HAMEXP
set -eu
export LC_ALL=C
hamexp=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
released=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# usage: write FILE STATUS ARGUMENTS, where a last -o stands for "-o FILE"
# shellcheck disable=SC2086
write() {
    status=0
    case $3 in
    *' -o') "$hamexp" $3 "$1" || status=$? ;;
    *) "$hamexp" $3 > "$1" || status=$? ;;
    esac < /dev/null 2> "$scratch/notes"
    if [ "$status" -ne "$2" ]; then
        cat "$scratch/notes" >&2
        echo "In $PWD, 'hamexp $3' gave status $status, not $2." >&2
        exit 1
    fi
}

keys() { grep -o '"[a-z_]*":' "$1" | sort -u; }

replay_tables() {
    rm -rf "$scratch/tables"
    mkdir "$scratch/tables"
    grep -v '^#' ../commands | while read -r name arguments; do
        write "$scratch/tables/$name" 0 "$arguments"
    done
    diff -r ../tables "$scratch/tables"
    "$hamexp" verify ../tables
}

replay_reports() {
    grep -v '^#' ../verdicts | while read -r name same expected arguments; do
        write "$scratch/report" "$expected" "$arguments"
        if [ "$same" = keys ]; then
            keys "$scratch/report" > "$scratch/keys"
            if keys "../reports/$name" | grep -vxFf "$scratch/keys" >&2; then
                echo "In $PWD, 'hamexp $arguments' has lost the keys above." >&2
                exit 1
            fi
        else
            diff -u "../reports/$name" "$scratch/report"
        fi
    done
}

# With a digit changed in its last row, a table must not verify.
refuse_damage() {
    row=$(($(wc -l < "$1") - 1))
    sed "${row}s/\\( [-0-9.]*\\)[0-8]e/\\19e/" "$1" > "$scratch/changed.txt"
    write "$scratch/report" 1 "verify $scratch/changed.txt"
}

for inputs in "$released"/*/inputs; do
    cd "$inputs"
    replay_tables
    [ ! -f ../verdicts ] || replay_reports
done
refuse_damage "$released/1.0.0/tables/default.txt"
refuse_damage "$released/1.1.0/tables/start.txt"
echo "The released tables verify, and were written again, as were the reports."

# Bash completion for hamexp.  Commands and options come from the program's own help.
# shellcheck shell=bash

_hamexp_values() {
    case $1 in
    --round) echo nearest up down zero ;;
    --input-as) echo exact binary64 binary32 ;;
    --output-as) echo decimal binary32 binary64 binary128 ;;
    --format) echo text csv json hex npy ;;
    --form) echo interleaved flipped block ;;
    --method) echo auto spectral direct series ;;
    --lang) echo text latex python ;;
    --require) echo normwise entrywise rounded ;;
    --precision) [ "${COMP_WORDS[1]}" = study ] || echo binary32 binary64 ;;
    --kind) echo expm table state frechet phi integral gramian logm line ;;
    --coordinates) echo madx ocelot cheetah impactx bmad xsuite elegant at ;;
    --class) echo hamiltonian general skew rigid ;;
    --family) echo near-degenerate triple near-singular collision stable hyperbolic nonnormal ;;
    esac
}

_hamexp() {
    local program=${1/#\~\//$HOME/} word=$2 option=$3 choices
    # Bash cuts --option=value into three words.
    [ "$option" != = ] || option=${COMP_WORDS[COMP_CWORD - 2]}
    if [ "$COMP_CWORD" -eq 1 ]; then
        choices="--help --version $("$program" --help 2> /dev/null |
            sed -n '1,/^Options:/s/^  \([a-z]*\) .*/\1/p')"
    elif [[ $word == -* ]]; then
        choices=$("$program" "${COMP_WORDS[1]}" --help 2> /dev/null |
            sed -n 's/^  [-a-z, ]\{4\}\(--[a-z0-9-]*\).*/\1/p')
    else
        choices=$(_hamexp_values "$option")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _hamexp hamexp

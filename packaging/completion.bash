# Completion for simbook. Commands and options are taken from --help, so they are always the program's own.

_simbook() {
    local command=("$1") word help candidates
    help=$("$1" --help 2>/dev/null)
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ $word == [a-z]* && $help == *$'\nCommands:'*$'\n  '"$word "* ]]; then
            command+=("$word")
            help=$("${command[@]}" --help 2>/dev/null)
        fi
    done

    if [[ $2 == -* ]]; then
        candidates=$(sed -nE 's/^  (-., )?(--[a-z0-9-]+).*/\2/p' <<<"$help")
    else
        candidates=$(sed -nE '/^Commands:/,/^$/ s/^  ([a-z-]+) .*/\1/p' <<<"$help")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$candidates" -- "$2")
}

# Where nothing matches, file names are offered.
complete -o default -F _simbook simbook

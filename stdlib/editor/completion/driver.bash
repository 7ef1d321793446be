# usage: bash driver.bash BASH_COMPLETION COMMAND [WORD ...] CURRENT_WORD
# Prints the completion's options and then each reply, with a NUL after each.

exec 9>&1 < /dev/null > /dev/null 2>&1

COMP_WORDS=("${@:2}")
COMP_CWORD=$(($# - 2))
COMP_LINE="${COMP_WORDS[*]}"
COMP_POINT=${#COMP_LINE}
COMP_WORDBREAKS=$' \t\n'
COMP_TYPE=9 COMP_KEY=9

source "$1"
complete -p -- "${COMP_WORDS[0]}" || __load_completion "${COMP_WORDS[0]}" || _comp_load -- "${COMP_WORDS[0]}"
consh_specification=$(complete -p -- "${COMP_WORDS[0]}")
[[ $consh_specification =~ \ -F\ ([^ ]+) ]] || exit
consh_function=${BASH_REMATCH[1]}
consh_options=" $consh_specification "

# The real one works only inside readline.
compopt() {
    while (($# > 1)); do
        case $1 in
            -o) consh_options+="$2 " ;;
            +o) consh_options=${consh_options// $2 / } ;;
        esac
        shift
    done
}

# Where a script wants just any path, consh lists them: it matches more freely, and is quick in a big folder.
consh_takes_paths() {
    local word=${COMP_WORDS[COMP_CWORD]}
    [[ $word == "${cur-}" || $word == *="${cur-}" ]] || return
    case ${1-} in
        '') consh_options+='any-file ' ;;
        -d) consh_options+='any-directory ' ;;
        *) return 1 ;;
    esac
}
for consh_name in _filedir _comp_compgen_filedir; do
    consh_definition=$(declare -f $consh_name) &&
        eval "consh$consh_definition; $consh_name() { consh_takes_paths \"\$@\" || consh$consh_name \"\$@\"; }"
done
# Editors and the like have only a list of the extensions that they do not want.
declare -A _xspecs _comp_xspecs
consh_pattern=${_xspecs[$2]-${_comp_xspecs[$2]-}}
if [[ $consh_function == *_filedir_xspec && $consh_pattern != !* ]]; then
    consh_function=: consh_options+='any-file '
fi

"$consh_function" "${COMP_WORDS[0]}" "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}" 9>&-
printf '%s\0' "$consh_options" "${COMPREPLY[@]}" >&9

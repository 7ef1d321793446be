# What bash tells consh, as fields that end with NUL. bash_state.py reads them, and defines
# __consh_surroundings. Each command says `builtin`, as the user's functions may have any name.

# After `exit` or `set -e`, the functions that were running still have their local variables. bash cannot list
# those, so mark each global with the idle attribute -t, and unset what shows no mark until the global shows.
__consh_drop_locals() {
    builtin declare -g __consh_bash_has_globals || builtin return 0
    __consh_each_unmarked builtin declare -gt
    builtin local __consh_frame
    for __consh_frame in "${FUNCNAME[@]}"; do
        __consh_each_unmarked builtin unset -v
    done
}

__consh_each_unmarked() {
    builtin local __consh_flags __consh_name
    while IFS=' =' builtin read -r _ __consh_flags __consh_name _; do
        [[ $__consh_flags != -* || $__consh_flags == *[tn]* || $__consh_name == __consh_* ]] || "$@" "$__consh_name"
    done < <(builtin declare -p)
}

# With an argument, bash is ending before its time.
__consh_report() {
    builtin trap - DEBUG RETURN ERR
    builtin set +o
    builtin shopt -p || builtin :
    builtin printf '\0'
    builtin set +aeuvxk +o posix
    [[ -z ${1-} ]] || __consh_drop_locals
    __consh_surroundings || builtin return
    builtin declare -p
    builtin printf '\0'
    builtin pwd
    builtin printf '\0'
}

__consh_report_definitions() {
    builtin alias -p
    builtin printf '\0'
    builtin trap -p EXIT
    builtin printf '\0'
    builtin printf '%s\0' "${DIRSTACK[@]:1}"
    [[ ${#DIRSTACK[@]} -le 1 ]] || builtin printf '\0'
    builtin local IFS=$'\n' __consh_line
    builtin set -f
    builtin shopt -s extdebug # With it, declare -F says where a function was defined.
    for __consh_line in $(builtin declare -F); do
        __consh_line=${__consh_line#declare -* }
        builtin declare -F -- "$__consh_line"
        builtin declare -f -- "$__consh_line"
        builtin printf '\0'
    done
    builtin printf '\0'
}

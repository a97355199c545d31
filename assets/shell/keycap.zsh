# Reports the directory (OSC 7), marks prompts, commands and output (OSC 133), and follows the display and
# the ssh agent of whichever client is in use. Keycap loads this by itself. On another machine, in ~/.zshrc:
#     eval "$(keycap shell-integration zsh)"

# Each line is the number of a change, and NAME=VALUE or a NAME to unset. Nothing in it is evaluated.
__keycap_refresh() {
    emulate -L zsh
    [[ -r ${KEYCAP_ENVIRONMENT-} && -O $KEYCAP_ENVIRONMENT ]] || return 0
    local applied=${KEYCAP_ENVIRONMENT_APPLIED:-0} line
    while IFS= read -r line; do
        [ "${line%% *}" -gt "$applied" ] || continue
        export KEYCAP_ENVIRONMENT_APPLIED=${line%% *}
        if [[ $line == *=* ]]; then
            export "${line#* }"
        else
            unset "${line#* }"
        fi
    done <$KEYCAP_ENVIRONMENT
}

__keycap_prompt() {
    local code=$?
    emulate -L zsh -o extended_glob +o multibyte
    printf '\e]133;D;%s\a\e]7;file://%s%s\a' $code $HOST ${PWD//(#m)[^a-zA-Z0-9\/._~-]/%${(l:2::0:)$(([##16] #MATCH))}}
    __keycap_refresh
    # A theme may build its prompt in a later hook, or at any time, and then the prompt has no marks of its own.
    printf '\e]133;A;redraw=1\a'
    local start=$'%{\e]133;P;redraw=1\a%}' more=$'%{\e]133;A;k=s;redraw=1\a%}' end=$'%{\e]133;B\a%}'
    PS1=$start${${PS1//$start}//$end}$end
    PS2=$more${${PS2//$more}//$end}$end
    # Another kind of shell would show the marks as text.
    typeset -g +x PS1 PS2
}

__keycap_command() {
    __keycap_refresh
    printf '\e]133;C\a'
}

if [[ -o interactive && ${TERM-} != dumb ]]; then
    autoload -Uz add-zsh-hook
    add-zsh-hook precmd __keycap_prompt
    add-zsh-hook preexec __keycap_command
fi

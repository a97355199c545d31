# Reports the directory (OSC 7), marks prompts, commands and output (OSC 133), and follows the display and
# the ssh agent of whichever client is in use. In ~/.zshrc:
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
    # A prompt theme may have built these anew.
    [[ $PS1 == *'133;A'* ]] || PS1=$'%{\e]133;A\a%}'$PS1$'%{\e]133;B\a%}'
    [[ $PS2 == *'133;A'* ]] || PS2=$'%{\e]133;A;k=s\a%}'$PS2$'%{\e]133;B\a%}'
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

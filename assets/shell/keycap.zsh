# Reports the directory (OSC 7), and marks prompts, commands and output (OSC 133). In ~/.zshrc:
#     eval "$(keycap shell-integration zsh)"

__keycap_prompt() {
    local code=$?
    emulate -L zsh -o extended_glob +o multibyte
    printf '\e]133;D;%s\a\e]7;file://%s%s\a' $code $HOST ${PWD//(#m)[^a-zA-Z0-9\/._~-]/%${(l:2::0:)$(([##16] #MATCH))}}
    # A prompt theme may have built these anew.
    [[ $PS1 == *'133;A'* ]] || PS1=$'%{\e]133;A\a%}'$PS1$'%{\e]133;B\a%}'
    [[ $PS2 == *'133;A'* ]] || PS2=$'%{\e]133;A;k=s\a%}'$PS2$'%{\e]133;B\a%}'
}

__keycap_command() {
    printf '\e]133;C\a'
}

if [[ -o interactive && ${TERM-} != dumb ]]; then
    autoload -Uz add-zsh-hook
    add-zsh-hook precmd __keycap_prompt
    add-zsh-hook preexec __keycap_command
fi

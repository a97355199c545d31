# shellcheck shell=bash
# Reports the directory (OSC 7), marks prompts, commands and output (OSC 133), and follows the display and
# the ssh agent of whichever client is in use. In ~/.bashrc:
#     eval "$(keycap shell-integration bash)"

# Each line is the number of a change, and NAME=VALUE or a NAME to unset. Nothing in it is evaluated.
__keycap_refresh() {
    [[ -r ${KEYCAP_ENVIRONMENT-} && -O $KEYCAP_ENVIRONMENT ]] || return 0
    local applied=${KEYCAP_ENVIRONMENT_APPLIED:-0} line
    while IFS= read -r line; do
        [ "${line%% *}" -gt "$applied" ] || continue
        export KEYCAP_ENVIRONMENT_APPLIED=${line%% *}
        if [[ $line == *=* ]]; then
            export "${line#* }"
        else
            unset -v "${line#* }"
        fi
    done <"$KEYCAP_ENVIRONMENT"
}

__keycap_prompt() {
    local status=$? LC_ALL=C path='' index byte
    for ((index = 0; index < ${#PWD}; index++)); do
        byte=${PWD:index:1}
        [[ $byte == [a-zA-Z0-9/._~-] ]] || printf -v byte '%%%02X' "'$byte"
        path+=$byte
    done
    printf '\e]133;D;%s\a\e]7;file://%s%s\a' "$status" "$HOSTNAME" "$path"
    __keycap_refresh
    # A prompt theme may have built these anew.
    [[ $PS1 == *'133;A'* ]] || PS1='\[\e]133;A\a\]'$PS1'\[\e]133;B\a\]'
    [[ $PS2 == *'133;A'* ]] || PS2='\[\e]133;A;k=s\a\]'$PS2'\[\e]133;B\a\]'
    [[ ${PS0-} == *'133;C'* ]] || PS0=${PS0-}'\e]133;C\a'
    return "$status"
}

if [[ $- == *i* && ${TERM-} != dumb && ${PROMPT_COMMAND[*]-} != *__keycap_prompt* ]]; then
    if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)); then
        PROMPT_COMMAND+=(__keycap_prompt)
    else
        PROMPT_COMMAND[0]=${PROMPT_COMMAND[0]-}$'\n__keycap_prompt'
    fi
fi

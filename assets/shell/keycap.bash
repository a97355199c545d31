# shellcheck shell=bash
# Reports the directory (OSC 7), marks prompts, commands and output (OSC 133), and follows the display and
# the ssh agent of whichever client is in use. Keycap loads this by itself. On another machine, in ~/.bashrc:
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
    # A prompt theme may have built these anew, or put something in front.
    local start='\[\e]133;A;redraw=last\a\]' more='\[\e]133;A;k=s;redraw=last\a\]' end='\[\e]133;B\a\]'
    PS1=${PS1-} PS2=${PS2-}
    PS1=${PS1//"$start"/} PS2=${PS2//"$more"/}
    PS1=$start${PS1//"$end"/}$end PS2=$more${PS2//"$end"/}$end
    [[ ${PS0-} == *'133;C'* ]] || PS0=${PS0-}'\e]133;C\a'
    # Another kind of shell would show the marks as text.
    export -n PS0 PS1 PS2
    return "$status"
}

if [[ $- == *i* && ${TERM-} != dumb && ${PROMPT_COMMAND[*]-} != *__keycap_prompt* ]]; then
    if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)); then
        PROMPT_COMMAND+=(__keycap_prompt)
    else
        PROMPT_COMMAND[0]=${PROMPT_COMMAND[0]-}$'\n__keycap_prompt'
    fi
fi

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

__keycap_report_directory() {
    local LC_ALL=C path='' index byte
    for ((index = 0; index < ${#PWD}; index++)); do
        byte=${PWD:index:1}
        [[ $byte == [a-zA-Z0-9/._~-] ]] || printf -v byte '%%%02X' "'$byte"
        path+=$byte
    done
    printf '\e]7;file://%s%s\a' "$HOSTNAME" "$path"
}

# A prompt theme may have built the prompts anew, or put something in front.
__keycap_mark_prompts() {
    local start='\[\e]133;A;redraw=last\a\]' more='\[\e]133;A;k=s;redraw=last\a\]' end='\[\e]133;B\a\]'
    local first=${PS1-} second=${PS2-}
    first=${first//"$start"/} second=${second//"$more"/}
    # Unlike an assignment, printf goes on after a variable that is read-only.
    printf -v PS1 %s "$start${first//"$end"/}$end"
    printf -v PS2 %s "$more${second//"$end"/}$end"
    [[ ${PS0-} == *'133;C'* ]] || printf -v PS0 %s "${PS0-}\e]133;C\a"
    # Another kind of shell would show the marks as text.
    export -n PS0 PS1 PS2
}

# An argument stands for the command's status. This always succeeds, or `set -e` would end the shell.
__keycap_prompt() {
    printf '\e]133;D;%s\a' "${1-$?}"
    # Going back to a locale that is not installed gives a warning.
    __keycap_report_directory 2>/dev/null
    __keycap_refresh || true
    __keycap_mark_prompts 2>/dev/null || true
}

__keycap_install() {
    local declared=''
    [[ -z ${PROMPT_COMMAND[*]-} ]] || declared=$(declare -p PROMPT_COMMAND)
    if [[ $declared =~ ^declare\ -[a-z]*r ]]; then
        return 0
    elif [[ $declared == 'declare -x '* ]]; then
        # An array cannot be exported. In one string, the status is gone by the time that the hook runs.
        # shellcheck disable=SC2179
        PROMPT_COMMAND+=$'\n''! declare -F __keycap_prompt >/dev/null || __keycap_prompt ""'
    elif ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)); then
        PROMPT_COMMAND+=(__keycap_prompt)
    else
        PROMPT_COMMAND[0]=${PROMPT_COMMAND[0]-}$'\n__keycap_prompt'
    fi
}

if [[ $- == *i* && ${TERM-} != dumb && ${PROMPT_COMMAND[*]-} != *__keycap_prompt* ]]; then
    __keycap_install
fi

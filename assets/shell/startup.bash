# shellcheck shell=bash disable=SC1090,SC1091
# bash reads this instead of its usual files. It reads those as bash would, and then Keycap's integration.
# Under `set -e`, a file whose last command fails must not end the shell.

__keycap_script=$KEYCAP_STARTUP_SCRIPT
unset KEYCAP_STARTUP_SCRIPT

if shopt -q login_shell; then
    # POSIX mode was only the way to this file.
    set +o posix
    shopt -u inherit_errexit 2>/dev/null
    [[ ${HISTFILE-} == ~/.sh_history ]] && HISTFILE=~/.bash_history
    [[ ${MAILCHECK-} == 600 ]] && MAILCHECK=60
    unset ENV
    [[ -v KEYCAP_STARTUP_SAVED ]] && export ENV=$KEYCAP_STARTUP_SAVED
    unset KEYCAP_STARTUP_SAVED

    [[ -r /etc/profile ]] && source /etc/profile
    if [[ -r ~/.bash_profile ]]; then
        source ~/.bash_profile || true
    elif [[ -r ~/.bash_login ]]; then
        source ~/.bash_login || true
    elif [[ -r ~/.profile ]]; then
        source ~/.profile || true
    fi
elif [[ -r ~/.bashrc ]]; then
    source ~/.bashrc || true
fi

source "$__keycap_script"
unset __keycap_script

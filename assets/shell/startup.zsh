# zsh reads this as its .zshenv. Once ZDOTDIR is the user's again, zsh goes on to the user's other files.

__keycap_script=$KEYCAP_STARTUP_SCRIPT
unset KEYCAP_STARTUP_SCRIPT ZDOTDIR
if (( ${+KEYCAP_STARTUP_SAVED} )); then
    export ZDOTDIR=$KEYCAP_STARTUP_SAVED
    unset KEYCAP_STARTUP_SAVED
else
    # The system's file may set ZDOTDIR only where there is none, and has just found Keycap's.
    for __keycap_file in /etc/zsh/zshenv /etc/zshenv; do
        [[ -r $__keycap_file && $(<$__keycap_file) == *ZDOTDIR=* ]] && source $__keycap_file
    done
    unset __keycap_file
fi

# The integration waits for the first prompt, so that its hook comes after those of a prompt theme.
__keycap_start() {
    precmd_functions=("${precmd_functions[@]:#__keycap_start}")
    source "$__keycap_script"
    unset __keycap_script
    # A hook that is added now runs only from the next prompt on. A theme may still be capturing standard output.
    [[ ${TERM-} == dumb ]] || __keycap_prompt >/dev/tty
}

if [[ -r ${ZDOTDIR:-$HOME}/.zshenv ]]; then
    source "${ZDOTDIR:-$HOME}/.zshenv"
elif [[ ! -e ${ZDOTDIR:-$HOME}/.zshrc && ! -e ${ZDOTDIR:-$HOME}/.zprofile && ! -e ${ZDOTDIR:-$HOME}/.zlogin ]]; then
    # This file has kept zsh from seeing that its user is new.
    autoload -Uz +X zsh-newuser-install 2>/dev/null && zsh-newuser-install
fi
typeset -ga precmd_functions
precmd_functions+=(__keycap_start)

# Reports the directory (OSC 7), marks prompts and output (OSC 133), and follows the display and the ssh
# agent of whichever client is in use. Keycap loads this by itself. On another machine, in config.fish:
#     keycap shell-integration fish | source

if status is-interactive
    # Each line is the number of a change, and NAME=VALUE or a NAME to unset. Nothing in it is evaluated.
    function __keycap_refresh --on-event fish_prompt --on-event fish_preexec
        test -r "$KEYCAP_ENVIRONMENT"; and test -O "$KEYCAP_ENVIRONMENT"; or return 0
        set -l applied $KEYCAP_ENVIRONMENT_APPLIED 0
        while read -l line
            set -l words (string split --max 1 ' ' -- $line)
            test $words[1] -gt $applied[1]; or continue
            set -gx KEYCAP_ENVIRONMENT_APPLIED $words[1]
            set -l variable (string split --max 1 = -- $words[2])
            if set -q variable[2]
                set -gx $variable[1] $variable[2]
            else
                set -e -g $variable[1]
            end
        end <$KEYCAP_ENVIRONMENT
    end
end

# From version 4 on, fish reports the directory and marks prompts by itself.
if status is-interactive; and test "$TERM" != dumb; and string match -q '3.*' $version
    function __keycap_prompt --on-event fish_prompt --on-event fish_cancel
        printf '\e]7;file://%s%s\a\e]133;A;redraw=1\a' $hostname (string escape --style=url -- $PWD)
    end

    function __keycap_command --on-event fish_preexec
        printf '\e]133;C\a'
    end

    function __keycap_done --on-event fish_postexec
        printf '\e]133;D;%s\a' $status
    end
else if status is-interactive; and test "$TERM" != dumb
    # An empty command tells Keycap, before the first prompt, that this shell marks its commands.
    printf '\e]133;C\a\e]133;D\a'
end

# Reports the directory (OSC 7), and marks prompts and output (OSC 133). In ~/.config/fish/config.fish:
#     keycap shell-integration fish | source

# From version 4 on, fish does both by itself.
if status is-interactive; and test "$TERM" != dumb; and string match -q '3.*' $version
    function __keycap_prompt --on-event fish_prompt --on-event fish_cancel
        printf '\e]7;file://%s%s\a\e]133;A\a' $hostname (string escape --style=url -- $PWD)
    end

    function __keycap_command --on-event fish_preexec
        printf '\e]133;C\a'
    end

    function __keycap_done --on-event fish_postexec
        printf '\e]133;D;%s\a' $status
    end
end

# shellcheck shell=bash
# What the scripts for the README's pictures share. Source it from the project's root.

# shellcheck source=scripts/packages.sh
source scripts/packages.sh

# Builds Keycap, and installs the packages for a picture along with those that are named.
prepare() {
    require_cargo
    install_missing "${RUN_PACKAGES[@]}" xvfb xauth xdotool x11-apps netpbm "$@"
    cargo build --locked
    export PATH=$PWD/target/debug:$PATH
}

# Opens a window with these arguments, calls the function `scene`, and saves the window as $PICTURE.
take_picture() {
    PS1='$ ' keycap --config /dev/null -o font.family='DejaVu Sans Mono' "$@" &
    local keycap=$! window
    window=$(xdotool search --sync --onlyvisible --class keycap)
    xdotool windowfocus --sync "$window"
    scene
    xwd -silent -id "$window" | xwdtopnm -quiet | pnmtopng >"$PICTURE"
    kill "$keycap"
}

# Does as `take_picture`, on a display of its own.
take_picture_unseen() {
    local script
    script="$(declare -f scene take_picture); take_picture \"\$@\""
    WINIT_X11_SCALE_FACTOR=1 xvfb-run -a -s '-screen 0 1280x800x24' bash -ec "$script" bash "$@"
}

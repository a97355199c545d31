# shellcheck shell=bash
# The system packages that Keycap needs, by their Debian and Ubuntu names, and installing them.

RUN_PACKAGES=(
    # To build.
    gcc libc6-dev pkg-config libfreetype-dev libxcb1-dev libxkbcommon-dev libxkbcommon-x11-dev
    # To open a window on X11 and on Wayland.
    libx11-6 libx11-xcb1 libxcursor1 libxi6 libx11-data libwayland-client0 libwayland-egl1 xkb-data
    # To draw, with Vulkan or GL.
    libvulkan1 mesa-vulkan-drivers libegl1 libegl-mesa0 libgl1-mesa-dri
    # Text.
    libfontconfig1 fonts-dejavu-core fonts-noto-color-emoji fonts-noto-core fonts-wqy-microhei
)

DEB_PACKAGES=(binutils dpkg-dev fonts-dejavu-core ncurses-bin ncurses-base)

# shellcheck disable=SC2034  # Only scripts/test reads it.
TEST_PACKAGES=(
    "${RUN_PACKAGES[@]}" "${DEB_PACKAGES[@]}"
    # Displays, and what drives them.
    xvfb openbox xdotool xclip x11-utils x11-xkb-utils x11-xserver-utils
    sway wtype grim wl-clipboard uim-xim uim-byeoru locales
    # The oracle, and the programs that run inside Keycap.
    xterm xfonts-base bsdutils ncurses-bin ncurses-base ncurses-term vim emacs-nox tmux less htop gdb
    chafa libsixel-bin fontconfig fonts-firacode fonts-terminus-otb zsh fish openssh-client openssh-server
    # Fonts of each kind, and Unicode's lists to check against.
    fonts-jetbrains-mono fonts-inconsolata fonts-inter-variable python3-fonttools unicode-data libfribidi-bin
    # A screen reader, and a client of its bus.
    at-spi2-core python3-pyatspi orca
    # What is debugged, and the other debuggers. Rust comes with cargo.
    g++ lldb perl python3
    # What checks the script for gdb.
    flake8 mypy python3-typeshed
    # The desktop's side, and what checks the files for it.
    dbus-daemon libglib2.0-bin desktop-file-utils appstream groff-base python3-jsonschema shellcheck
)

# Installing openssh-server would open port 22, now and at every boot. The tests start an sshd of their own, so
# they need no service, and Debian's does not start while this file exists. The arguments run a command as root.
keep_ssh_service_off() {
    local switch=/etc/ssh/sshd_not_to_be_run
    "$@" mkdir -p /etc/ssh
    echo "Keycap's tests installed openssh-server. Remove this file to let its service start." |
        "$@" tee -a "$switch" >/dev/null
    echo "The ssh service stays off for as long as $switch exists." >&2
}

install_missing() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu, so nothing is installed. Keycap needs your equivalents of:" >&2
        printf '  %s\n' "$@" >&2
        return
    fi

    local missing=() package
    for package in "$@"; do
        # There is a line for each architecture that the package is known in.
        if ! dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null |
            grep -x installed >/dev/null; then
            missing+=("$package")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return
    fi

    echo "Installing missing system packages: ${missing[*]}" >&2
    local as_root=()
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "That takes root, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    if [[ " ${missing[*]} " == *" openssh-server "* ]]; then
        keep_ssh_service_off "${as_root[@]}"
    fi
    # One broken source fails the update, and need not stop the install.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --yes --no-install-recommends "${missing[@]}" >&2
}

require_cargo() {
    local needed found
    needed=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$(dirname "${BASH_SOURCE[0]}")/../Cargo.toml")
    # The second place is rustup's, which a new shell has on its PATH and this one may not.
    for PATH in "$PATH" "$HOME/.cargo/bin:$PATH"; do
        found=$(cargo --version 2>/dev/null | cut -d' ' -f2) || continue
        if printf '%s\n' "$needed" "$found" | sort --version-sort --check=quiet; then
            return
        fi
    done
    echo "Keycap needs Rust $needed or later, which is newer than Debian's. Install it with rustup." >&2
    exit 1
}

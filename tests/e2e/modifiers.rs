//! Keys that become modifiers, and modifiers that become keys, on X11 and Wayland.

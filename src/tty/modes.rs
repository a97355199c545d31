//! What Keycap switches on in the host, and how it is switched off again.

use super::Host;
use crate::emulator::MouseTracking;
use crate::keys::KittyFlags;

/// These flags tell chords apart, and report what Shift makes of a key.
const KITTY_CHORDS: KittyFlags = KittyFlags::DISAMBIGUATE.union(KittyFlags::ALTERNATES);
/// The keypad's 1 differs from the other 1 only when every key is reported.
const KITTY_EVERY_KEY: KittyFlags = KITTY_CHORDS.union(KittyFlags::EVERY_KEY).union(KittyFlags::TEXT);

/// The modes that Keycap wants in the host, as the bytes that switch them on and off.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HostModes {
    pub enter: Vec<u8>,
    /// These bytes undo `enter`, in the opposite order.
    pub leave: Vec<u8>,
    /// Whether the host's keypad is in application mode only while the child asks for that.
    pub keypad_follows_child: bool,
    /// The flags are empty if the host is not asked for the kitty keyboard protocol.
    pub kitty: KittyFlags,
}

impl HostModes {
    /// The modes for reading keys, with the screen left as it is. They need no query, since a host ignores
    /// the ones that it lacks.
    pub fn for_keys(host: &Host, wants_keypad: bool) -> Self {
        let mut modes = Self::default();
        modes.add_keys(host, wants_keypad);
        modes
    }

    /// The modes for `keycap ttest`, which are only those that the description itself asks for.
    pub fn for_ttest(host: &Host) -> Self {
        let cap = |name| host.description.expand_or_empty(name);
        let mut modes = Self::default();
        modes.add(&cap("enter"), &cap("leave"));
        modes.add(&cap("smcup"), &cap("rmcup"));
        modes
    }

    /// The modes for showing a session.
    pub fn for_screen(host: &Host, wants_keypad: bool) -> Self {
        let cap = |name| host.description.expand_or_empty(name);
        let mut modes = Self::for_ttest(host);
        if !host.features.utf8 {
            modes.add(&cap("enacs"), b"");
        }
        if host.features.takes_bdsm && host.features.utf8 && !host.features.reorders {
            // Frames are in visual order, and a host that knows BDSM would turn them round again.
            modes.add(b"\x1b[8l", b"\x1b[8h");
        }
        if host.features.title {
            // The host's own title is pushed on its stack, and popped at the end.
            modes.add(b"\x1b[22;2t", b"\x1b[23;2t");
        }
        if host.features.focus {
            modes.add(b"\x1b[?1004h", b"\x1b[?1004l");
        }
        if host.features.progress {
            modes.add(b"", super::notifications::progress(None).as_bytes());
        }
        if host.features.mouse {
            modes.add(b"", mouse(MouseTracking::Off));
        }
        modes.add_keys(host, wants_keypad);
        modes.add(b"", &[cap("sgr0"), cap("cnorm")].concat());
        modes
    }

    fn add_keys(&mut self, host: &Host, wants_keypad: bool) {
        let cap = |name| host.description.expand_or_empty(name);
        self.add(&cap("smkx"), &cap("rmkx"));
        if wants_keypad && host.features.application_keypad {
            self.add(keypad(true), keypad(false));
        }
        if wants_keypad && host.features.extended_keys {
            // xterm lets Num Lock override the application keypad unless it is told not to.
            self.add(b"\x1b[?1035l", b"\x1b[?1035h");
        }
        // In application mode, rxvt's keypad has digits where its arrows were.
        self.keypad_follows_child = !wants_keypad && host.description.switches_keypad();
        if self.keypad_follows_child {
            self.add(keypad(false), b"");
        }
        if host.features.paste {
            self.add(b"\x1b[?2004h", b"\x1b[?2004l");
        }
        if host.features.extended_keys {
            self.kitty = if wants_keypad { KITTY_EVERY_KEY } else { KITTY_CHORDS };
            // The host is asked for both xterm's modifyOtherKeys and the kitty protocol.
            self.add(format!("\x1b[>4;2m\x1b[>{}u", self.kitty.bits()).as_bytes(), b"\x1b[<u\x1b[>4m");
        }
    }

    /// What to ask of the host beyond [`Self::kitty`], for a child that has asked Keycap for `wanted`.
    pub fn extra_kitty_flags(&self, wanted: KittyFlags) -> KittyFlags {
        if !self.kitty.is_empty() && wanted.intersects(KittyFlags::PHASES | KittyFlags::EVERY_KEY) {
            (wanted | KITTY_EVERY_KEY) - self.kitty
        } else {
            KittyFlags::empty()
        }
    }

    fn add(&mut self, enter: &[u8], leave: &[u8]) {
        self.enter.extend(enter);
        self.leave = [leave, &self.leave].concat();
    }
}

/// The bytes that put a DEC keypad into application mode, or take it out.
pub fn keypad(application: bool) -> &'static [u8] {
    if application { b"\x1b=" } else { b"\x1b>" }
}

/// The bytes that ask for these mouse reports, in the SGR encoding.
pub fn mouse(tracking: MouseTracking) -> &'static [u8] {
    match tracking {
        MouseTracking::Off => b"\x1b[?1003l\x1b[?1002l\x1b[?1000l\x1b[?1006l",
        MouseTracking::Motion => b"\x1b[?1006h\x1b[?1000h\x1b[?1002h\x1b[?1003h",
        _ => b"\x1b[?1003l\x1b[?1006h\x1b[?1000h\x1b[?1002h",
    }
}

/// These ask which key protocol the host has accepted, and for its default colours. The last asks for its
/// device attributes. Every such host answers that one, so its reply shows that no more will come.
pub const QUERIES: &[u8] = b"\x1b[?u\x1b[?4m\x1b]10;?\x1b\\\x1b]11;?\x1b\\\x1b[c";

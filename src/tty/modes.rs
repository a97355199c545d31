//! What Keycap switches on in the host, and how it is switched off again.

use super::Host;
use crate::emulator::MouseTracking;
use crate::keys::{Key, Keymap, KittyFlags, Mods, Pipeline, Stage};

/// To tell chords apart, and report what Shift makes of a key.
const KITTY_CHORDS: KittyFlags = KittyFlags::DISAMBIGUATE.union(KittyFlags::ALTERNATES);
/// Only with every key reported does the keypad's 1 differ from the other.
const KITTY_EVERY_KEY: KittyFlags = KITTY_CHORDS.union(KittyFlags::EVERY_KEY).union(KittyFlags::TEXT);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Modes {
    pub enter: Vec<u8>,
    pub leave: Vec<u8>,
    /// Whether the host's keypad is in application mode only while the child asks for that.
    pub keypad_follows_child: bool,
    /// Empty if the host is not asked for the protocol.
    pub kitty: KittyFlags,
}

impl Modes {
    /// For reading keys, with the screen left as it is. No query is needed: a host ignores what it lacks.
    pub fn for_keys(host: &Host, wants_keypad: bool) -> Self {
        let mut modes = Self::default();
        modes.add_keys(host, wants_keypad);
        modes
    }

    /// Only what the description itself asks for.
    pub fn for_test(host: &Host) -> Self {
        let mut modes = Self::default();
        let cap = |name| host.description.bytes(name, &[]).unwrap_or_default();
        modes.add(true, &[cap("enter"), cap("smcup")].concat(), &[cap("rmcup"), cap("leave")].concat());
        modes
    }

    pub fn for_screen(host: &Host, pipeline: &Pipeline) -> Self {
        let (mut modes, features) = (Self::for_test(host), host.features);
        let cap = |name| host.description.bytes(name, &[]).unwrap_or_default();
        modes.add(!features.utf8, &cap("enacs"), b"");
        modes.add(features.title, b"\x1b[22;2t", b"\x1b[23;2t");
        modes.add(features.focus, b"\x1b[?1004h", b"\x1b[?1004l");
        modes.add(features.mouse, b"", mouse(MouseTracking::Off));
        modes.add_keys(host, names_keypad(pipeline));
        modes.add(true, b"", &[cap("sgr0"), cap("cnorm")].concat());
        modes
    }

    fn add_keys(&mut self, host: &Host, wants_keypad: bool) {
        let cap = |name| host.description.bytes(name, &[]).unwrap_or_default();
        self.add(true, &cap("smkx"), &cap("rmkx"));
        self.add(host.features.application_keypad && wants_keypad, b"\x1b=", b"\x1b>");
        // xterm lets Num Lock override the application keypad unless it is told not to.
        self.add(host.features.extended_keys && wants_keypad, b"\x1b[?1035l", b"\x1b[?1035h");
        // In application mode, rxvt's keypad has digits where its arrows were.
        self.keypad_follows_child = !wants_keypad && host.description.switches_keypad();
        self.add(self.keypad_follows_child, keypad(false), b"");
        self.add(host.features.paste, b"\x1b[?2004h", b"\x1b[?2004l");
        let flags = if wants_keypad { KITTY_EVERY_KEY } else { KITTY_CHORDS };
        self.kitty = if host.features.extended_keys { flags } else { KittyFlags::empty() };
        self.add(
            host.features.extended_keys,
            format!("\x1b[>4;2m\x1b[>{}u", flags.bits()).as_bytes(),
            b"\x1b[<u\x1b[>4m",
        );
    }

    /// What to ask of the host beyond [`Self::kitty`], for a child that has asked Keycap for `wanted`.
    pub fn extra_kitty_flags(&self, wanted: KittyFlags) -> KittyFlags {
        match !self.kitty.is_empty() && wanted.intersects(KittyFlags::PHASES | KittyFlags::EVERY_KEY) {
            true => (wanted | KITTY_EVERY_KEY) - self.kitty,
            false => KittyFlags::empty(),
        }
    }

    fn add(&mut self, wanted: bool, enter: &[u8], leave: &[u8]) {
        if wanted {
            self.enter.extend(enter);
            self.leave.splice(..0, leave.iter().copied());
        }
    }
}

/// The modes that tell the keypad apart change what it types for other programs, so they need a reason.
fn names_keypad(pipeline: &Pipeline) -> bool {
    let needs_mode =
        |keys: &[Key]| keys.iter().any(|key| key.is_on_keypad() && !key.mods().contains(Mods::CTRL));
    Keymap::ALL
        .into_iter()
        .any(|keymap| pipeline.layers().tables(&[keymap]).bindings.iter().any(|(keys, _)| needs_mode(keys)))
        || Stage::TABLES
            .into_iter()
            .any(|stage| pipeline.tables().map(stage).iter().any(|(keys, _)| needs_mode(keys)))
}

pub fn keypad(application: bool) -> &'static [u8] {
    if application { b"\x1b=" } else { b"\x1b>" }
}

pub fn mouse(tracking: MouseTracking) -> &'static [u8] {
    match tracking {
        MouseTracking::Off => b"\x1b[?1003l\x1b[?1002l\x1b[?1000l\x1b[?1006l",
        MouseTracking::Motion => b"\x1b[?1006h\x1b[?1000h\x1b[?1002h\x1b[?1003h",
        _ => b"\x1b[?1003l\x1b[?1006h\x1b[?1000h\x1b[?1002h",
    }
}

/// Which key protocol the host has taken up, and its colours for plain text. The last, which any
/// such host answers, shows that no more answers will come.
pub const QUERIES: &[u8] = b"\x1b[?u\x1b[?4m\x1b]10;?\x1b\\\x1b]11;?\x1b\\\x1b[c";

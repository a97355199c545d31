//! Caps Lock and Num Lock, where the window and the display server disagree about which key switches them.

/// Some locks, and which of them are on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LockState {
    pub mask: u32,
    pub locked: u32,
}

/// The locks as the window has them. They are the server's until a remapped key touches one. The window then
/// keeps that lock itself, until it is switched somewhere else.
pub struct Locks {
    server: u32,
    own: LockState,
    /// Whether the server's locks can be set to the window's, as on X11.
    is_server_settable: bool,
    /// Whether a key has been pressed since the focus came. Until then, a change is another window's doing.
    is_typing: bool,
    is_correction_due: bool,
}

impl Locks {
    pub fn new(is_server_settable: bool) -> Self {
        Self {
            server: 0,
            own: LockState::default(),
            is_server_settable,
            is_typing: false,
            is_correction_due: false,
        }
    }

    /// The locks that the window keeps itself.
    pub fn own(&self) -> LockState {
        self.own
    }

    pub fn server_changed(&mut self, locked: u32) {
        if !self.is_typing {
            self.give_back(self.server ^ locked);
        }
        self.server = locked;
    }

    pub fn focus_lost(&mut self) {
        self.is_typing = false;
        if self.is_server_settable {
            self.give_back(self.own.mask);
        }
    }

    /// Notes the press of a key that toggles `in_server` for the server, and `in_window` for the window.
    pub fn key_pressed(&mut self, in_server: u32, in_window: u32) {
        self.is_typing = true;
        let taken = (in_server ^ in_window) & !self.own.mask;
        self.own.mask |= taken;
        self.own.locked |= self.server & taken;
        self.own.locked ^= in_window & self.own.mask;
        self.note_disturbed(in_server | in_window);
    }

    /// The server switches a lock on at the press of its key, but off at the release.
    pub fn key_released(&mut self, in_server: u32) {
        self.note_disturbed(in_server);
    }

    /// What to set the server's locks to, if a key may have left them unlike the window's.
    pub fn take_correction(&mut self) -> Option<LockState> {
        std::mem::take(&mut self.is_correction_due).then_some(self.own)
    }

    fn note_disturbed(&mut self, locks: u32) {
        self.is_correction_due |= self.is_server_settable && locks & self.own.mask != 0;
    }

    fn give_back(&mut self, locks: u32) {
        self.own.mask &= !locks;
        self.own.locked &= !locks;
    }
}

//! Dead keys and Compose, where no input method has done them already.

use std::cell::LazyCell;
use std::ffi::OsString;

use xkbcommon::xkb::LogLevel;
use xkbcommon::xkb::compose::{self, FeedResult, Status};

use crate::keys::Keysym;

/// What became of a key that was fed to the [`Composer`].
pub enum ComposeResult {
    /// The key has nothing to do with composing.
    Unused,
    /// The key continued or cancelled a sequence.
    Consumed,
    /// The key finished a sequence, which types this.
    Text(String),
}

/// Turns sequences of keysyms into text. It owns the locale's compose table and the sequence so far.
pub struct Composer {
    /// Reading the table takes milliseconds, so it waits for the first key that starts a sequence.
    state: LazyCell<Option<compose::State>>,
    composing: bool,
}

pub fn starts_sequence(keysym: Keysym) -> bool {
    keysym == Keysym::Multi_key
        || (Keysym::dead_grave.raw()..=Keysym::dead_longsolidusoverlay.raw()).contains(&keysym.raw())
}

/// The user's locale, if it is in UTF-8. Text for the child is UTF-8 whatever the locale, and only those
/// locales have their tables in it.
fn utf8_locale() -> Option<OsString> {
    let mut variables = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(std::env::var_os);
    let locale = variables.find(|locale| !locale.is_empty())?;
    let is_utf8 = locale.to_string_lossy().to_lowercase().replace('-', "").contains("utf8");
    is_utf8.then_some(locale)
}

fn load_table() -> Option<compose::State> {
    let mut context = super::translator::xkb_context();
    // An unknown locale is no error here, since another follows it.
    context.set_log_level(LogLevel::Critical);
    for locale in utf8_locale().into_iter().chain(["en_US.UTF-8".into()]) {
        if let Ok(table) = compose::Table::new_from_locale(&context, &locale, compose::COMPILE_NO_FLAGS) {
            return Some(compose::State::new(&table, compose::STATE_NO_FLAGS));
        }
    }
    log::warn!("no compose table can be loaded");
    None
}

impl Composer {
    pub fn new() -> Self {
        Self { state: LazyCell::new(load_table), composing: false }
    }

    pub fn cancel(&mut self) {
        self.composing = false;
    }

    pub fn feed(&mut self, keysym: Keysym) -> ComposeResult {
        if !self.composing && !starts_sequence(keysym) {
            return ComposeResult::Unused;
        }
        let Some(state) = LazyCell::force_mut(&mut self.state) else { return ComposeResult::Unused };
        if !self.composing {
            state.reset();
        }
        let fed = state.feed(keysym);
        if fed == FeedResult::Ignored {
            return ComposeResult::Consumed;
        }
        self.composing = state.status() == Status::Composing;
        match state.status() {
            Status::Nothing => ComposeResult::Unused,
            Status::Composing | Status::Cancelled => ComposeResult::Consumed,
            Status::Composed => state.utf8().map_or(ComposeResult::Consumed, ComposeResult::Text),
        }
    }
}

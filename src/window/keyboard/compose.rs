//! Dead keys and Compose, where no input method has done them already.

use std::cell::LazyCell;

use xkbcommon::xkb::LogLevel;
use xkbcommon::xkb::compose::{self, FeedResult, Status};

use crate::keys::Keysym;

pub enum Outcome {
    /// The key has nothing to do with composing.
    Unused,
    Swallowed,
    Text(String),
}

pub struct Composer {
    /// Reading the table takes milliseconds, so it waits for the first key that starts a sequence.
    state: LazyCell<Option<compose::State>>,
    composing: bool,
}

pub fn starts_sequence(keysym: Keysym) -> bool {
    keysym == Keysym::Multi_key
        || (Keysym::dead_grave.raw()..=Keysym::dead_longsolidusoverlay.raw()).contains(&keysym.raw())
}

fn load() -> Option<compose::State> {
    let variables = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(std::env::var_os);
    // Text for the child is UTF-8 whatever the locale, and only those tables are in it.
    let utf8 = variables
        .filter(|locale| !locale.is_empty())
        .take(1)
        .filter(|locale| locale.to_string_lossy().to_lowercase().replace('-', "").contains("utf8"));
    let mut context = super::stroke::context();
    // An unknown locale is no error here, since another follows it.
    context.set_log_level(LogLevel::Critical);
    let table = utf8.chain(["en_US.UTF-8".into()]).find_map(|locale| {
        compose::Table::new_from_locale(&context, &locale, compose::COMPILE_NO_FLAGS).ok()
    })?;
    Some(compose::State::new(&table, compose::STATE_NO_FLAGS))
}

impl Composer {
    pub fn new() -> Self {
        Self { state: LazyCell::new(load), composing: false }
    }

    pub fn cancel(&mut self) {
        self.composing = false;
    }

    pub fn feed(&mut self, keysym: Keysym) -> Outcome {
        if !self.composing && !starts_sequence(keysym) {
            return Outcome::Unused;
        }
        let Some(state) = LazyCell::force_mut(&mut self.state) else { return Outcome::Unused };
        if !self.composing {
            state.reset();
        }
        if state.feed(keysym) == FeedResult::Ignored {
            return Outcome::Swallowed;
        }
        self.composing = state.status() == Status::Composing;
        match state.status() {
            Status::Nothing => Outcome::Unused,
            Status::Composing | Status::Cancelled => Outcome::Swallowed,
            Status::Composed => state.utf8().map_or(Outcome::Swallowed, Outcome::Text),
        }
    }
}

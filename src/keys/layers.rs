//! The config's tables, and what actions have changed since. Those changes outlast a new config.

use super::{Keymap, Mods, Rule, Setup, Stage, Switch, Tables, with_prefix};

/// Why a [`Switch`] could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SwitchError {
    /// The set may be defined only in the profile or the init of another host terminal.
    #[error("this terminal has no set `{0}`")]
    NoSuchSet(String),
}

/// Everything that the [`Tables`] are built from. It owns the config's [`Setup`], and the changes that
/// actions have made on top of it.
pub struct Layers {
    pub(super) setup: Setup,
    /// The entries that the `translate` action has added.
    translated: Vec<Rule>,
    /// The sets that actions have switched, with the latest last.
    switched_sets: Vec<SwitchedSet>,
    /// Once an action has set them, these replace the config's extra modifiers.
    switched_modifiers: Option<Mods>,
}

struct SwitchedSet {
    name: String,
    is_on: bool,
}

impl Layers {
    pub(super) fn new(setup: Setup) -> Self {
        Self { setup, translated: Vec::new(), switched_sets: Vec::new(), switched_modifiers: None }
    }

    /// Builds the tables. `keymaps` go from the weakest to the strongest.
    pub fn tables(&self, keymaps: &[Keymap]) -> Tables {
        let sets = self.enabled_sets().filter_map(|name| self.setup.sets.get(name)).flatten();
        let rules: Vec<&Rule> = self.setup.rules.iter().chain(sets).chain(&self.translated).collect();
        Tables::new(self.setup.prefix, &rules, keymaps)
    }

    /// The sets that are on, from the weakest to the strongest.
    pub fn enabled_sets(&self) -> impl Iterator<Item = &String> {
        let untouched = |name: &&String| self.switched_sets.iter().all(|set| set.name != **name);
        let switched_on = self.switched_sets.iter().filter(|set| set.is_on).map(|set| &set.name);
        self.setup.enabled.iter().filter(untouched).chain(switched_on)
    }

    pub(super) fn extra_modifiers(&self) -> Mods {
        self.switched_modifiers.unwrap_or(self.setup.extra_modifiers)
    }

    /// Makes the change, and returns a message that says what holds now.
    pub(super) fn switch(&mut self, switch: &Switch) -> Result<String, SwitchError> {
        Ok(match switch {
            Switch::Translate(from, to) => {
                let from = with_prefix(*from, self.setup.prefix);
                let to = with_prefix(*to, self.setup.prefix);
                self.translated.retain(|rule| !matches!(rule, Rule::Map(_, keys, _) if *keys == [from]));
                self.translated.push(Rule::Map(Stage::Translate, vec![from], (from != to).then(|| vec![to])));
                format!("{from} is now {to}")
            }
            Switch::ExtraModifiers(mods) => self.switch_modifiers(*mods),
            Switch::ToggleModifiers(mods) => self.switch_modifiers(self.extra_modifiers() ^ *mods),
            Switch::EnableSet(name) => self.switch_set(name, true)?,
            Switch::DisableSet(name) => self.switch_set(name, false)?,
            Switch::ToggleSet(name) => {
                let is_off = self.enabled_sets().all(|it| it != name);
                self.switch_set(name, is_off)?
            }
        })
    }

    fn switch_modifiers(&mut self, mods: Mods) -> String {
        self.switched_modifiers = Some(mods);
        let words: Vec<&str> = super::name::modifier_words(mods).collect();
        format!("extra modifiers: {}", if mods.is_empty() { "none".into() } else { words.join(" ") })
    }

    fn switch_set(&mut self, name: &str, is_on: bool) -> Result<String, SwitchError> {
        if !self.setup.sets.contains_key(name) {
            return Err(SwitchError::NoSuchSet(name.into()));
        }
        self.switched_sets.retain(|set| set.name != name);
        self.switched_sets.push(SwitchedSet { name: name.into(), is_on });
        Ok(format!("{name} is {}", if is_on { "on" } else { "off" }))
    }
}

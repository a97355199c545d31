//! The config's tables, and what actions have changed since. Those changes outlast a new config.

use super::{Keymap, Mods, Rule, Setup, Stage, Switch, Tables, with_prefix};

/// Why a [`Switch`] could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SwitchError {
    /// The set may be defined only in the profile or the init of another host terminal.
    #[error("this terminal has no set `{0}`")]
    NoSuchSet(String),
}

pub struct Layers {
    pub(super) setup: Setup,
    translated: Vec<Rule>,
    switched_sets: Vec<(String, bool)>,
    switched_modifiers: Option<Mods>,
}

impl Layers {
    pub(super) fn new(setup: Setup) -> Self {
        Self { setup, translated: Vec::new(), switched_sets: Vec::new(), switched_modifiers: None }
    }

    /// `keymaps` go from the weakest to the strongest.
    pub fn tables(&self, keymaps: &[Keymap]) -> Tables {
        let sets = self.enabled_sets().filter_map(|name| self.setup.sets.get(name)).flatten();
        let rules: Vec<&Rule> = self.setup.rules.iter().chain(sets).chain(&self.translated).collect();
        Tables::new(self.setup.prefix, &rules, keymaps)
    }

    pub fn enabled_sets(&self) -> impl Iterator<Item = &String> {
        let untouched = |name: &&String| self.switched_sets.iter().all(|(switched, _)| switched != *name);
        let switched_on = self.switched_sets.iter().filter(|(_, on)| *on).map(|(name, _)| name);
        self.setup.enabled.iter().filter(untouched).chain(switched_on)
    }

    pub(super) fn extra_modifiers(&self) -> Mods {
        self.switched_modifiers.unwrap_or(self.setup.extra_modifiers)
    }

    pub(super) fn switch(&mut self, switch: &Switch) -> Result<String, SwitchError> {
        Ok(match switch {
            Switch::Translate(from, to) => {
                let [from, to] = [*from, *to].map(|key| with_prefix(key, self.setup.prefix));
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

    fn switch_set(&mut self, name: &str, on: bool) -> Result<String, SwitchError> {
        if !self.setup.sets.contains_key(name) {
            return Err(SwitchError::NoSuchSet(name.into()));
        }
        self.switched_sets.retain(|(switched, _)| switched != name);
        self.switched_sets.push((name.into(), on));
        Ok(format!("{name} is {}", if on { "on" } else { "off" }))
    }
}

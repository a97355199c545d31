//! The config's tables, and what has changed since: by actions, and with the program in the foreground.
//! Those changes outlast a new config.

use super::{Key, Keymap, Mods, Rule, Setup, Stage, Switch, Tables, prefixes, with_prefix};

/// Why a [`Switch`] could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SwitchError {
    /// The set may be defined only in the profile or the init of another host terminal.
    #[error("this terminal has no set `{0}`")]
    NoSuchSet(String),
    #[error("there is no prefix, since `keys.prefix` is \"none\"")]
    NoPrefix,
}

/// Everything that the [`Tables`] are built from. It owns the config's [`Setup`], the changes that
/// actions have made on top of it, and what follows from the program in the foreground.
pub struct Layers {
    pub(super) setup: Setup,
    /// The entries that the `translate` action has added.
    translated: Vec<Rule>,
    /// The sets that actions have switched, with the latest last.
    switched_sets: Vec<SwitchedSet>,
    /// Once an action has set them, these replace the config's extra modifiers.
    switched_modifiers: Option<Mods>,
    /// The sets that are on because of the program in the foreground.
    program_sets: Vec<String>,
    program_needs_usual_prefix: bool,
    /// Whether the spare prefix can be typed.
    pub(super) has_spare_prefix: bool,
}

struct SwitchedSet {
    name: String,
    is_on: bool,
}

impl Layers {
    pub(super) fn new(setup: Setup) -> Self {
        Self {
            setup,
            translated: Vec::new(),
            switched_sets: Vec::new(),
            switched_modifiers: None,
            program_sets: Vec::new(),
            program_needs_usual_prefix: false,
            has_spare_prefix: false,
        }
    }

    /// The entries in force, from the weakest to the strongest.
    pub(super) fn rules(&self) -> Vec<&Rule> {
        let sets = self.enabled_sets().filter_map(|name| self.setup.sets.get(name)).flatten();
        self.setup.rules.iter().chain(sets).chain(&self.translated).collect()
    }

    /// Builds the tables. `keymaps` go from the weakest to the strongest.
    pub fn tables(&self, keymaps: &[Keymap]) -> Tables {
        let rules = self.rules();
        let all = self.prefixes();
        let tables = Tables::new(&all, all.first().copied(), &rules, keymaps);
        let usual = prefixes::usual();
        let spare = prefixes::spare();
        if !self.can_lend_prefix() || !self.program_needs_usual_prefix || !tables.works_as_prefix(spare) {
            return tables;
        }
        // An entry that names the key itself would still hold it back, so the program would gain nothing.
        let lent = Tables::new(&[spare], Some(usual), &rules, keymaps);
        if lent.bindings.has_under(&[usual]) { tables } else { lent }
    }

    /// All the prefixes, whether or not a program has one of them at present.
    pub fn prefixes(&self) -> Vec<Key> {
        self.setup.prefixes.clone().unwrap_or(vec![prefixes::usual(), prefixes::spare()])
    }

    /// Whether the usual prefix may be left to a program that needs it.
    pub(super) fn can_lend_prefix(&self) -> bool {
        self.setup.prefixes.is_none() && self.has_spare_prefix
    }

    /// Whether any set follows the program in the foreground.
    pub fn has_program_sets(&self) -> bool {
        !self.setup.programs.is_empty() || !self.program_sets.is_empty()
    }

    /// `is_running` says whether a program of some name has the foreground. Returns whether that has changed
    /// the tables.
    pub(super) fn follow_foreground(&mut self, is_running: impl Fn(&str) -> bool) -> bool {
        let mut program_sets = Vec::new();
        for (set, programs) in &self.setup.programs {
            if programs.iter().any(|name| is_running(name)) {
                program_sets.push(set.clone());
            }
        }
        let needs_prefix = prefixes::NEED_USUAL_PREFIX.into_iter().any(is_running);
        if program_sets == self.program_sets && needs_prefix == self.program_needs_usual_prefix {
            return false;
        }
        // A switch by hand lasts only until the set's program comes or goes.
        self.switched_sets
            .retain(|set| program_sets.contains(&set.name) == self.program_sets.contains(&set.name));
        self.program_sets = program_sets;
        self.program_needs_usual_prefix = needs_prefix;
        true
    }

    /// The sets that are on, from the weakest to the strongest.
    pub fn enabled_sets(&self) -> impl Iterator<Item = &String> {
        let from_start = self.setup.enabled.iter().filter(|name| !self.program_sets.contains(name));
        let untouched = |name: &&String| self.switched_sets.iter().all(|set| set.name != **name);
        let switched_on = self.switched_sets.iter().filter(|set| set.is_on).map(|set| &set.name);
        from_start.chain(&self.program_sets).filter(untouched).chain(switched_on)
    }

    pub(super) fn extra_modifiers(&self) -> Mods {
        self.switched_modifiers.unwrap_or(self.setup.extra_modifiers)
    }

    /// The switches that would bring new layers to where actions have brought these.
    pub(super) fn switches(&self) -> Vec<Switch> {
        let mut switches = Vec::from_iter(self.switched_modifiers.map(Switch::ExtraModifiers));
        for rule in &self.translated {
            if let Rule::Map(_, from, to) = rule {
                switches.push(Switch::Translate(from[0], to.as_ref().unwrap_or(from)[0]));
            }
        }
        for SwitchedSet { name, is_on } in &self.switched_sets {
            switches.push(if *is_on {
                Switch::EnableSet(name.clone())
            } else {
                Switch::DisableSet(name.clone())
            });
        }
        switches
    }

    /// Makes the change, and returns a message that says what holds now.
    pub(super) fn switch(&mut self, switch: &Switch) -> Result<String, SwitchError> {
        Ok(match switch {
            Switch::Translate(from, to) => {
                let keys = with_prefix(&[*from, *to], self.prefixes().first().copied());
                let Some(&[from, to]) = keys.as_deref() else { return Err(SwitchError::NoPrefix) };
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

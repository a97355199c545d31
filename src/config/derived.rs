//! What follows from the options of a [`Config`] taken together.

use super::names::{self, UnknownName};
use super::options::Config;
use super::themes::{Scheme, Theme};
use crate::keys::{self, CustomName, Key, Setup};

impl Config {
    /// The colours in force. `preferred` is the scheme of the desktop or the host terminal.
    pub fn theme(&self, preferred: Scheme) -> Theme {
        let colors = &self.colors;
        // The user's own colour wins over the desktop's preference, which could make text black on black.
        let implied = Scheme::suiting(colors.foreground, colors.background);
        let base = match colors.scheme.or(implied).unwrap_or(preferred) {
            Scheme::Dark => &colors.dark_theme,
            Scheme::Light => &colors.light_theme,
        };
        let mut theme = Theme {
            foreground: colors.foreground.unwrap_or(base.foreground),
            background: colors.background.unwrap_or(base.background),
            cursor: colors.cursor.unwrap_or(base.cursor),
            selection: colors.selection.unwrap_or(base.selection),
            cursor_text: colors.cursor_text.or(base.cursor_text),
            selection_text: colors.selection_text.or(base.selection_text),
            ..base.clone()
        };
        for (&index, &color) in colors.palette.iter().flatten() {
            if let Some(color) = color {
                theme.set_palette_entry(index, color);
            }
        }
        theme
    }

    /// Everything that a key pipeline needs. A set in the config replaces a built-in set of the same name,
    /// unless it only names the programs for it.
    pub fn key_setup(&self) -> Setup {
        let mut sets = Setup::default().sets;
        for (name, rules) in &self.sets {
            let has_only_programs = rules.is_empty() && self.set_programs.contains_key(name);
            if !has_only_programs || !sets.contains_key(name) {
                sets.insert(name.clone(), rules.clone());
            }
        }
        Setup {
            prefixes: self.keys.prefix.clone(),
            extra_modifiers: self.keys.extra_modifiers,
            rules: self.rules.clone(),
            sets,
            programs: self.set_programs.clone(),
            enabled: self.keys.sets.clone(),
        }
    }

    /// Refuses a key with an invented name that no rule here produces.
    pub fn check_key(&self, key: Key) -> Result<(), UnknownName> {
        let Some(name) = key.custom_name() else { return Ok(()) };
        let rules = self.rules.iter().chain(self.sets.values().flatten());
        let produced: Vec<CustomName> = rules.flat_map(names::produced_by).collect();
        if keys::is_standard(name) || produced.contains(&name) {
            return Ok(());
        }
        Err(UnknownName::key(name, &produced))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::themes::THEMES;

    #[test]
    fn users_own_colour_decides_the_scheme() {
        let mut config = Config::default();
        assert_eq!(config.theme(Scheme::Light), THEMES[3].1);
        config.colors.background = Some([0; 3]);
        assert_eq!(config.theme(Scheme::Light), Theme { background: [0; 3], ..THEMES[0].1.clone() });
        config.colors.background = None;
        config.colors.foreground = Some([0; 3]);
        assert_eq!(config.theme(Scheme::Dark).background, THEMES[3].1.background);
    }
}

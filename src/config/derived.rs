//! What follows from the options of a [`Config`] taken together.

use super::names::{self, UnknownName};
use super::options::Config;
use super::themes::{Scheme, Theme};
use crate::keys::{self, CustomName, Key, Setup};

impl Config {
    /// The colours in force. `preferred` is the scheme of the desktop or the host terminal.
    pub fn theme(&self, preferred: Scheme) -> Theme {
        let colors = &self.colors;
        let theme = match colors.scheme.or(self.implied_scheme()).unwrap_or(preferred) {
            Scheme::Dark => &colors.dark_theme,
            Scheme::Light => &colors.light_theme,
        };
        Theme {
            foreground: colors.foreground.unwrap_or(theme.foreground),
            background: colors.background.unwrap_or(theme.background),
            cursor: colors.cursor.unwrap_or(theme.cursor),
            selection: colors.selection.unwrap_or(theme.selection),
            cursor_text: colors.cursor_text.or(theme.cursor_text),
            selection_text: colors.selection_text.or(theme.selection_text),
            palette: colors.palette.unwrap_or(theme.palette),
            extended_palette: theme.extended_palette.clone(),
        }
    }

    /// The scheme that suits the user's own background or foreground. It wins over the desktop's
    /// preference, which could otherwise make text black on black.
    fn implied_scheme(&self) -> Option<Scheme> {
        let inverted_foreground = self.colors.foreground.map(|color| color.map(|level| !level));
        self.colors.background.or(inverted_foreground).map(Scheme::of_background)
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

//! The config that an import is making.

use std::collections::BTreeMap;
use std::path::Path;

use super::fonts::Fonts;
use super::skip::{Carried, Skip};
use super::syntax::{check, toml_list};
use crate::config::foreign::colors::{Colors, Slot};
use crate::config::foreign::format::Format;
use crate::config::options::OPTIONS;
use crate::config::quoting;
use crate::config::themes::{PALETTE_NAMES, Rgb};
use crate::keys::{Key, canonical, spell};

/// The settings so far, with their values as TOML. Each has been through the config's reader, so the whole
/// has no mistake.
#[derive(Default)]
pub struct Draft {
    options: BTreeMap<&'static str, String>,
    pub colors: Colors,
    /// The top, the right, the bottom and the left.
    padding: [usize; 4],
    pub fonts: Fonts,
    program: Vec<String>,
    pub is_login_shell: bool,
    variables: BTreeMap<String, String>,
    bindings: Vec<(Vec<Key>, String)>,
}

fn toml_color([red, green, blue]: Rgb) -> String {
    format!("\"#{red:02x}{green:02x}{blue:02x}\"")
}

impl Draft {
    pub fn is_empty(&self) -> bool {
        self.options.is_empty()
            && self.colors.0.is_empty()
            && self.fonts == Fonts::default()
            && self.variables.is_empty()
            && self.bindings.is_empty()
    }

    pub fn has(&self, name: &str) -> bool {
        self.options.contains_key(name)
    }

    /// `value` is printed as TOML, as a number and a truth value are.
    pub fn set(&mut self, name: &'static str, value: impl ToString) -> Carried {
        let value = value.to_string();
        check(&format!("{name} = {value}"))?;
        self.options.insert(name, value);
        Ok(())
    }

    pub fn set_text(&mut self, name: &'static str, text: &str) -> Carried {
        self.set(name, quoting::string(text))
    }

    pub fn set_theme(&mut self, name: &'static str, file: &Path) -> Carried {
        self.set_text(name, &std::path::absolute(file).as_deref().unwrap_or(file).to_string_lossy())
    }

    pub fn unset(&mut self, name: &str) {
        self.options.remove(name);
    }

    /// The sides go clockwise from the top. `None` leaves one as it is.
    pub fn set_padding(&mut self, sides: [Option<f64>; 4]) -> Carried {
        let padding =
            std::array::from_fn(|index| sides[index].map_or(self.padding[index], |it| it.round() as usize));
        let [top, right, bottom, left] = padding;
        if padding == [top; 4] {
            self.set("window.padding", top)?;
        } else {
            self.set(
                "window.padding",
                format!("{{ top = {top}, right = {right}, bottom = {bottom}, left = {left} }}"),
            )?;
        }
        self.padding = padding;
        Ok(())
    }

    pub fn set_program(&mut self, words: Vec<String>) -> Carried {
        self.set("child.program", toml_list(&words))?;
        self.program = words;
        Ok(())
    }

    pub fn program(&self) -> &[String] {
        &self.program
    }

    pub fn set_term(&mut self, name: &str) -> Carried {
        if ["alacritty", "kitty", "ghostty", "foot", "rxvt", "st-"].iter().any(|other| name.contains(other)) {
            return Err(Skip::because("programs would take Keycap for that terminal"));
        }
        self.set_text("child.term", name)
    }

    pub fn set_variable(&mut self, name: &str, value: &str) -> Carried {
        if name == "TERM" {
            return self.set_term(value);
        }
        let value = quoting::string(value);
        check(&format!("child.env.{} = {value}", quoting::string(name)))?;
        self.variables.insert(name.into(), value);
        Ok(())
    }

    pub fn set_separators(&mut self, characters: &str) -> Carried {
        self.set_text("selection.word-separators", &characters.replace(char::is_whitespace, ""))
    }

    pub fn is_bound(&self, keys: &[Key]) -> bool {
        self.bindings.iter().any(|(known, _)| known == keys)
    }

    /// `value` is TOML. A later binding wins, also where one sequence is the start of the other.
    pub fn bind(&mut self, keys: Vec<Key>, value: String) -> Carried {
        check(&format!("bind.global.{} = {value}", quoting::string(&spell(&keys))))?;
        let is_unbind = |value: &str| value == "\"unbind\"";
        self.bindings.retain(|(known, old)| {
            // An "unbind" may stand beside the longer sequences that replace it.
            let hides = known.starts_with(&keys) || keys.starts_with(known) && !is_unbind(old);
            !hides && *known != keys
        });
        self.bindings.push((keys, value));
        Ok(())
    }

    /// The keys lose their earlier binding even if the new one cannot be carried over.
    pub fn rebind(&mut self, keys: Vec<Key>, value: Result<String, Skip>) -> Carried {
        self.bindings.retain(|(known, _)| *known != keys);
        self.bind(keys, value?)
    }

    /// Clears the bindings of the mouse's buttons, or else those of the keyboard.
    pub fn clear_bindings(&mut self, of_mouse: bool) -> Carried {
        self.bindings.retain(|(keys, _)| keys.iter().any(|key| key.click().is_some()) != of_mouse);
        Err(Skip::because("Keycap's own keys stay, until you bind each to \"unbind\""))
    }

    /// Writes out the other terminal's defaults that its user's colours were chosen under.
    pub fn keep_look_of(&mut self, format: Format) {
        let has_themes = self.has("colors.dark-theme") || self.has("colors.light-theme");
        if self.colors.0.is_empty() && !has_themes {
            return;
        }
        let is_xterm = format == Format::Xresources;
        if !is_xterm {
            self.options.entry("colors.bold-is-bright").or_insert("false".into());
        }
        let has_own_scheme =
            [Slot::Foreground, Slot::Background].iter().any(|slot| self.colors.0.contains_key(slot));
        if !has_own_scheme && !has_themes {
            self.options.insert("colors.scheme", quoting::string(if is_xterm { "light" } else { "dark" }));
        }
    }

    pub fn into_toml(mut self) -> String {
        self.options.extend(self.fonts.options());
        if self.is_login_shell {
            let mut words = self.program.clone();
            if words.is_empty() {
                words.push(
                    std::env::var("SHELL").ok().filter(|it| !it.is_empty()).unwrap_or("/bin/sh".into()),
                );
            }
            words.insert(1, "-l".into());
            self.options.insert("child.program", toml_list(&words));
        }
        let mut palette = Vec::new();
        for (&slot, &color) in &self.colors.0 {
            let name = match slot {
                Slot::Foreground => "colors.foreground",
                Slot::Background => "colors.background",
                Slot::Cursor => "colors.cursor",
                Slot::CursorText => "colors.cursor-text",
                Slot::Selection => "colors.selection",
                Slot::SelectionText => "colors.selection-text",
                Slot::Palette(index) => {
                    let name =
                        PALETTE_NAMES.get(usize::from(index)).map_or(index.to_string(), |&it| it.into());
                    palette.push((name, toml_color(color)));
                    continue;
                }
            };
            self.options.insert(name, toml_color(color));
        }

        let mut entries: Vec<(String, String, String)> = Vec::new();
        for name in OPTIONS.iter().map(|option| canonical(option.name)) {
            if let (Some(value), Some((section, key))) = (self.options.remove(&*name), name.split_once('.')) {
                entries.push((section.into(), key.into(), value));
            }
        }
        for (name, color) in palette {
            entries.push(("colors.palette".into(), name, color));
        }
        for (name, value) in self.variables {
            entries.push(("child.env".into(), quoting::name(&name), value));
        }
        for (keys, value) in self.bindings {
            entries.push(("bind.global".into(), quoting::string(&spell(&keys)), value));
        }
        sections(&entries)
    }
}

/// Each entry is a section, a name and a value.
fn sections(entries: &[(String, String, String)]) -> String {
    let mut text = String::new();
    let mut current = "";
    for (section, name, value) in entries {
        if section != current {
            text += &format!("\n[{section}]\n");
            current = section;
        }
        text += &format!("{name} = {value}\n");
    }
    text
}

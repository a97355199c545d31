//! What the config means for an emulator.

use crate::config::{Config, Permission, Scheme, Theme};
use crate::emulator::{Emulator, HookPolicy, Palette, Permissions, Settings, Size};

pub fn palette(theme: &Theme) -> Palette {
    let mut palette = Palette::new(theme.palette, theme.foreground, theme.background, theme.cursor);
    palette.cursor_text = theme.cursor_text;
    palette.selection = Some(theme.selection);
    palette.selection_text = theme.selection_text;
    for &(index, color) in &theme.extended_palette {
        palette.indexed[usize::from(index)] = color;
    }
    palette
}

/// An emulator with the config's limits, and its colours for the dark scheme.
pub fn new_emulator(config: &Config, size: Size) -> Emulator {
    let mut emulator = Emulator::new(size, config.scrollback.lines, palette(&config.theme(Scheme::Dark)));
    emulator.configure(emulator_settings(config), config.scrollback.lines);
    emulator
}

pub fn emulator_settings(config: &Config) -> Settings {
    let permission = |permission: &Permission| match permission {
        Permission::Checksum => Permissions::CHECKSUM,
        Permission::Resize => Permissions::RESIZE,
        Permission::TitleReport => Permissions::TITLE_REPORT,
        Permission::ClipboardRead => Permissions::CLIPBOARD_READ,
    };
    Settings {
        permissions: config.security.allow.iter().map(permission).collect(),
        graphemes: config.unicode.graphemes,
        image_bytes: config.images.memory.saturating_mul(1 << 20),
    }
}

pub fn hook_policy(config: &Config) -> HookPolicy {
    HookPolicy { markers: config.source.enabled, all_lines: !config.hook.program.is_empty() }
}

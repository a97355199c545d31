//! A palette as it travels.

use serde::{Deserialize, Serialize};

use crate::emulator::{Palette, Rgb};
use crate::protocol::wire::ProtocolError;

/// serde has no form for an array as long as the palette's.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Colors {
    indexed: Vec<Rgb>,
    plain: [Rgb; 3],
    optional: [Option<Rgb>; 3],
}

impl Colors {
    pub fn of(palette: &Palette) -> Self {
        Self {
            indexed: palette.indexed.into(),
            plain: [palette.foreground, palette.background, palette.cursor],
            optional: [palette.cursor_text, palette.selection, palette.selection_text],
        }
    }

    pub fn palette(self) -> Result<Palette, ProtocolError> {
        let indexed = self.indexed.try_into().map_err(|_| ProtocolError::Invalid("a palette"))?;
        let [foreground, background, cursor] = self.plain;
        let [cursor_text, selection, selection_text] = self.optional;
        Ok(Palette { indexed, foreground, background, cursor, cursor_text, selection, selection_text })
    }
}

//! What the user and the front end decide, and no output can change.

use serde::{Deserialize, Serialize};

bitflags::bitflags! {
    /// What output may do beyond drawing.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Permissions: u8 {
        const CHECKSUM = 1;
        const RESIZE = 1 << 1;
        const TITLE_REPORT = 1 << 2;
        const CLIPBOARD_READ = 1 << 3;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub permissions: Permissions,
    /// Whether mode 2027 starts switched on.
    pub graphemes: bool,
    /// For the pixels of all images. Zero turns images off.
    pub image_bytes: usize,
}

/// Widths and heights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pixels {
    pub cell: (usize, usize),
    /// The room that the cells would have if the window filled its monitor, where that is known.
    pub display: Option<(usize, usize)>,
}

impl Default for Pixels {
    /// A VT340's cell, for where the real one is unknown.
    fn default() -> Self {
        Self { cell: (10, 20), display: None }
    }
}

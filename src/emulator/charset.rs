//! The four designated character sets and the shifts between them.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Ascii,
    British,
    DecGraphics,
}

/// What `_` to `~` show in the DEC special graphics set.
const DEC_GRAPHICS: [char; 32] = [
    ' ', '◆', '▒', '␉', '␌', '␍', '␊', '°', '±', '␤', '␋', '┘', '┐', '┌', '└', '┼', '⎺', '⎻', '─', '⎼', '⎽',
    '├', '┤', '┴', '┬', '│', '≤', '≥', 'π', '≠', '£', '·',
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Charsets {
    sets: [Charset; 4],
    locked: u8,
    single: Option<u8>,
}

impl Charsets {
    /// `name` is the final byte of the designating escape.
    pub fn designate(&mut self, slot: u8, name: u8) {
        self.sets[usize::from(slot & 3)] = match name {
            b'0' => Charset::DecGraphics,
            b'A' => Charset::British,
            _ => Charset::Ascii,
        };
    }

    pub fn lock(&mut self, slot: u8) {
        self.locked = slot;
    }

    pub fn shift_once(&mut self, slot: u8) {
        self.single = Some(slot);
    }

    #[inline]
    pub fn is_plain(&self) -> bool {
        self.single.is_none() && self.sets[usize::from(self.locked & 3)] == Charset::Ascii
    }

    pub fn translate(&mut self, ch: char) -> char {
        match (self.sets[usize::from(self.single.take().unwrap_or(self.locked) & 3)], ch) {
            (Charset::British, '#') => '£',
            (Charset::DecGraphics, '_'..='~') => DEC_GRAPHICS[ch as usize - '_' as usize],
            _ => ch,
        }
    }
}

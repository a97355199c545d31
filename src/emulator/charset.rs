//! The four designated character sets and the shifts between them.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Ascii,
    /// With what it has in place of [`REPLACED`].
    National(&'static str),
    DecGraphics,
    DecSupplemental,
    Latin1,
}

const REPLACED: &str = "#@[\\]^_`{|}~";
const BRITISH: &str = "£@[\\]^_`{|}~";
/// The other national sets, after the final bytes that name each.
const NATIONAL: [(&str, &str); 10] = [
    ("4", "£¾ĳ½|^_`¨ƒ¼´"),
    ("C5", "#@ÄÖÅÜ_éäöåü"),
    ("Rf", "£à°ç§^_`éùè¨"),
    ("Q9", "#àâçêî_ôéùèû"),
    ("K", "#§ÄÖÜ^_`äöüß"),
    ("Y", "£§°çé^_ùàòèì"),
    ("`E6", "#ÄÆØÅÜ_äæøåü"),
    ("Z", "£§¡Ñ¿^_`°ñç~"),
    ("H7", "#ÉÄÖÅÜ_éäöåü"),
    ("=", "ùàéçêîèôäöüû"),
];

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
    /// Takes the bytes of the designating escape. `national` is whether those sets are switched on.
    pub fn designate(&mut self, intermediates: &[u8], name: u8, national: bool) {
        let (slot, set) = match (intermediates, name) {
            (&[slot @ b'('..=b'+'], b'0' | b'2') => (slot - b'(', Charset::DecGraphics),
            (&[slot @ b'('..=b'+'], b'A') => (slot - b'(', Charset::National(BRITISH)),
            (&[slot @ b'('..=b'+'], b'<') | (&[slot @ b'('..=b'+', b'%'], b'5') => {
                (slot - b'(', Charset::DecSupplemental)
            }
            (&[slot @ b'('..=b'+'], _) => {
                let found = NATIONAL.iter().find(|(names, _)| national && names.contains(char::from(name)));
                (slot - b'(', found.map_or(Charset::Ascii, |(_, set)| Charset::National(set)))
            }
            (&[slot @ b'-'..=b'/'], b'A') => (slot - b',', Charset::Latin1),
            _ => return,
        };
        self.sets[usize::from(slot)] = set;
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
            (Charset::National(set), _) => {
                REPLACED.find(ch).and_then(|index| set.chars().nth(index)).unwrap_or(ch)
            }
            (Charset::DecSupplemental, '(') => '¤',
            (Charset::DecSupplemental, 'W') => 'Œ',
            (Charset::DecSupplemental, ']') => 'Ÿ',
            (Charset::DecSupplemental, 'w') => 'œ',
            (Charset::DecSupplemental, '}') => 'ÿ',
            (Charset::DecSupplemental | Charset::Latin1, '!'..='~') => char::from(ch as u8 | 0x80),
            (Charset::DecGraphics, '_'..='~') => DEC_GRAPHICS[ch as usize - '_' as usize],
            _ => ch,
        }
    }
}

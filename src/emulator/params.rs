//! The numbers of a control sequence.

/// As many as vte keeps. A sequence with more is ignored.
pub const MAX_PARAMS: usize = 32;

#[derive(Default)]
pub struct Params {
    values: [u16; MAX_PARAMS],
    len: usize,
    /// A bit for each value that a colon joins to the one before.
    joined: u32,
    /// The start of the text of a sequence that goes through vte, which reads a missing number as zero.
    text: Vec<u8>,
}

impl Params {
    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
        self.joined = 0;
    }

    /// Returns whether there was room.
    #[inline]
    pub fn push(&mut self, value: u16) -> bool {
        let Some(slot) = self.values.get_mut(self.len) else { return false };
        self.len += 1;
        *slot = value;
        true
    }

    /// Joins the value that is pushed next to the one before, as a colon does.
    #[inline]
    pub fn join_next(&mut self) {
        self.joined |= 1_u32.unbounded_shl(self.len as u32);
    }

    pub fn note_text(&mut self, byte: u8) {
        match byte {
            b'[' => self.text.clear(),
            b'0'..=b';' if self.text.len() < 32 => self.text.push(byte),
            _ => {}
        }
    }

    /// For the few sequences in which a missing number is not zero. They must go through vte.
    pub fn given(&self, index: usize) -> Option<u16> {
        self.text
            .split(|&byte| byte == b';')
            .nth(index)
            .filter(|digits| !digits.is_empty())
            .map(|_| self.get(index))
    }

    pub fn copy_from(&mut self, params: &vte::Params) {
        self.clear();
        for group in params {
            for (index, &value) in group.iter().enumerate() {
                if self.push(value) && index > 0 {
                    self.joined |= 1 << (self.len - 1);
                }
            }
        }
    }

    #[inline]
    pub fn all(&self) -> &[u16] {
        &self.values[..self.len]
    }

    /// Zero if it is missing.
    #[inline]
    pub fn get(&self, index: usize) -> u16 {
        self.all().get(index).copied().unwrap_or(0)
    }

    /// A count or a position from one, for which zero means one.
    #[inline(always)]
    pub fn count(&self, index: usize) -> usize {
        usize::from(self.get(index).max(1))
    }

    #[inline]
    pub fn has_colons(&self) -> bool {
        self.joined != 0
    }

    /// The values that colons join to the one at `index`.
    #[inline]
    pub fn subparams(&self, index: usize) -> &[u16] {
        let count = (u64::from(self.joined) >> (index + 1)).trailing_ones() as usize;
        &self.values[index + 1..index + 1 + count]
    }
}

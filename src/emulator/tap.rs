//! A copy of the next line of output, which outlasts whatever later output does to the screen.

/// The echo of a longer line is not worth keeping.
const MAX_BYTES: usize = 16 << 10;

/// The output from some moment up to the first line feed. It owns a copy of those bytes.
#[derive(Default)]
pub struct Tap {
    bytes: Vec<u8>,
    is_open: bool,
}

impl Tap {
    /// Forgets the last line, and starts on the next.
    pub fn open(&mut self) {
        self.bytes.clear();
        self.is_open = true;
    }

    pub(super) fn copy(&mut self, output: &[u8]) {
        if !self.is_open {
            return;
        }
        let room = MAX_BYTES - self.bytes.len();
        let length = memchr::memchr(b'\n', output).unwrap_or(output.len()).min(room);
        self.bytes.extend(&output[..length]);
        self.is_open = length == output.len();
    }

    /// The characters that were printed, without the controls and escapes between them.
    pub fn text(&self) -> String {
        let mut printed = Printed::default();
        vte::Parser::new().advance(&mut printed, &self.bytes);
        printed.text
    }
}

#[derive(Default)]
struct Printed {
    text: String,
}

impl vte::Perform for Printed {
    fn print(&mut self, ch: char) {
        self.text.push(ch);
    }
}

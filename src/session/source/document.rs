//! Lines of text with their colours: a source file, a disassembly, a stack or some variables.

use std::collections::BTreeMap;
use std::path::PathBuf;

use parking_lot::Mutex;

use crate::emulator::Color;

/// The widest tab stop that the config allows.
const MAX_TAB_WIDTH: usize = 32;

/// The colours of one line. Each holds from its byte offset on.
pub type Spans = Vec<(usize, Color)>;

/// The colours that have been made for a document so far.
#[derive(Default)]
pub struct Colors {
    /// These are for the first lines.
    pub exact: Vec<Spans>,
    /// These are for later lines, by their index. They were made without reading the lines before.
    pub guessed: BTreeMap<usize, Spans>,
}

impl Colors {
    pub fn of(&self, index: usize) -> Option<&Spans> {
        self.exact.get(index).or_else(|| self.guessed.get(&index))
    }
}

/// A text that never changes. It owns the text, the start of each line, and the colours.
#[derive(Default)]
pub struct Document {
    /// This is empty unless the text is a file's.
    pub path: PathBuf,
    text: String,
    line_starts: Vec<usize>,
    max_width: usize,
    pub colors: Mutex<Colors>,
}

impl Document {
    pub fn new(path: PathBuf, text: String) -> Self {
        let ends = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end + 1);
        let line_starts = [0].into_iter().chain(ends).filter(|&start| start < text.len()).collect();
        let width =
            |line: &str| line.len() + memchr::memchr_iter(b'\t', line.as_bytes()).count() * MAX_TAB_WIDTH;
        let max_width = text.split('\n').map(width).max().unwrap_or(0);
        Self { path, text, line_starts, max_width, colors: Mutex::default() }
    }

    /// Makes a document of lines that are given as coloured pieces. No piece can start another line.
    pub fn of_pieces(lines: impl IntoIterator<Item = Vec<(String, Color)>>) -> Self {
        let mut text = String::new();
        let mut exact = Vec::new();
        for pieces in lines {
            let start = text.len();
            let mut spans = Spans::new();
            for (piece, color) in pieces {
                spans.push((text.len() - start, color));
                text.push_str(&piece.replace(['\n', '\r'], " "));
            }
            text.push('\n');
            exact.push(spans);
        }
        Self { colors: Mutex::new(Colors { exact, ..Colors::default() }), ..Self::new(PathBuf::new(), text) }
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// No line takes more columns than this.
    pub fn max_width(&self) -> usize {
        self.max_width
    }

    /// The line with this index, counted from zero, without its line end.
    pub fn line(&self, index: usize) -> Option<&str> {
        let end = self.line_starts.get(index.checked_add(1)?).copied().unwrap_or(self.text.len());
        Some(self.text[*self.line_starts.get(index)?..end].trim_end_matches(['\r', '\n']))
    }
}

//! Lines that start with C-z: gdb's source marker, and the rest of Emacs's command hook.

/// A longer line is no hook line, and is shown as text. It leaves room for the longest path.
pub const MAX_HOOK_BYTES: usize = 8 << 10;

const SUB: u8 = 0x1a;

/// The first words of the other lines of `gdb --annotate=2`. One that ends in a hyphen is a family.
const ANNOTATIONS: &str = "arg- array-section- breakpoint breakpoints- commands display- elt elt- error error- \
    exited field field- frame- frames- function-call new-thread overload-choice post- pre- prompt prompt- query quit \
    record signal signal- signalled source starting stopped thread- value- watchpoint";

/// Which lines are taken out of the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HookPolicy {
    pub markers: bool,
    /// Every line that starts with C-z, for a program to read.
    pub all_lines: bool,
}

impl Default for HookPolicy {
    fn default() -> Self {
        Self { markers: true, all_lines: false }
    }
}

impl HookPolicy {
    /// Whether a line that has `first` after its C-z is worth collecting.
    pub(super) fn may_take(self, first: u8) -> bool {
        self.all_lines || matches!(first, b'/' | b'!') || first == SUB && self.markers
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Hook<'a> {
    Source {
        file: &'a [u8],
        line: usize,
    },
    Directory(&'a [u8]),
    Call(&'a [u8]),
    /// A part of a report from Keycap's script for gdb.
    Report {
        part: &'a [u8],
        is_last: bool,
    },
    Annotation,
}

impl<'a> Hook<'a> {
    /// `text` is without the first C-z and the line's end.
    pub fn read(text: &'a [u8]) -> Option<Self> {
        match text {
            [b'/', directory @ ..] => {
                Some(Self::Directory(directory.strip_prefix(b" ").unwrap_or(directory)))
            }
            // Releases from before the script take these for calls, and drop them.
            [b'!', b'g', b'd', b'b', mark @ (b'+' | b'='), part @ ..] => {
                Some(Self::Report { part, is_last: *mark == b'=' })
            }
            [b'!', expression @ ..] => Some(Self::Call(expression)),
            [SUB, rest @ ..] => {
                let word = rest.split(|&byte| byte == b' ').next()?;
                let is_it = |name: &str| {
                    word == name.as_bytes() || name.ends_with('-') && word.starts_with(name.as_bytes())
                };
                let is_annotation = || ANNOTATIONS.split(' ').any(is_it);
                // A file may be called "source code.c", so the word counts only before an absolute path.
                let location =
                    rest.strip_prefix(b"source ").filter(|path| path.starts_with(b"/")).unwrap_or(rest);
                Self::marker(location).or_else(|| is_annotation().then_some(Self::Annotation))
            }
            _ => None,
        }
    }

    /// The file may hold colons, so fields count from the right: gdb's `FILE:LINE:OFFSET:beg:0xADDRESS`,
    /// or else `FILE:LINE:IGNORED`.
    fn marker(text: &'a [u8]) -> Option<Self> {
        let fields: Vec<&[u8]> = text.rsplit(|&byte| byte == b':').collect();
        let after_offset = fields.iter().take(2).position(|field| matches!(*field, b"beg" | b"middle"));
        let places = after_offset.map(|index| index + 2).into_iter().chain(1..fields.len()).chain([0]);
        places.into_iter().find_map(|index| {
            let digits = fields.get(index).filter(|field| field.iter().all(u8::is_ascii_digit))?;
            let line = str::from_utf8(digits).ok()?.parse().ok()?;
            let length =
                text.len().checked_sub(fields[..=index].iter().map(|field| field.len() + 1).sum())?;
            (length > 0).then(|| Self::Source { file: &text[..length], line })
        })
    }
}

//! The actions that work at the mouse pointer.

/// An action that starts where the pointer is. One that selects goes on for as long as its button is down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    Select,
    SelectWords,
    SelectLines,
    SelectBlock,
    Extend,
    ExtendOrSelect,
    /// A click opens what is under the pointer, and a drag selects a block.
    Open,
    ScrollUp,
    ScrollDown,
    ScrollLeft,
    ScrollRight,
}

impl Gesture {
    pub const ALL: [Self; 11] = [
        Self::Select,
        Self::SelectWords,
        Self::SelectLines,
        Self::SelectBlock,
        Self::Extend,
        Self::ExtendOrSelect,
        Self::Open,
        Self::ScrollUp,
        Self::ScrollDown,
        Self::ScrollLeft,
        Self::ScrollRight,
    ];

    pub fn name(self) -> &'static str {
        let (name, _) = self.words();
        name
    }

    pub fn summary(self) -> &'static str {
        let (_, summary) = self.words();
        summary
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Select => ("mouse-select", "Select characters with the mouse"),
            Self::SelectWords => ("mouse-select-words", "Select words with the mouse"),
            Self::SelectLines => ("mouse-select-lines", "Select lines with the mouse"),
            Self::SelectBlock => ("mouse-select-block", "Select a rectangle with the mouse"),
            Self::Extend => ("mouse-extend", "Move the selection's nearer end to the pointer"),
            Self::ExtendOrSelect => ("mouse-extend-or-select", "Extend the selection, or start one"),
            Self::Open => ("mouse-open", "Open the link or the file under the pointer"),
            Self::ScrollUp => ("scroll-up", "Scroll back by a notch of the wheel"),
            Self::ScrollDown => ("scroll-down", "Scroll forward by a notch of the wheel"),
            Self::ScrollLeft => ("scroll-left", "Scroll left by a notch of the wheel"),
            Self::ScrollRight => ("scroll-right", "Scroll right by a notch of the wheel"),
        }
    }
}

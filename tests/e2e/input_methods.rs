//! Keys that an input method makes up.

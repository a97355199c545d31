//! The selections and dropped files, between Keycap and other programs.

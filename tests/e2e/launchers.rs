//! The arguments that launchers write for other terminals.

//! The window's size, state and decorations, and what it tells the desktop.

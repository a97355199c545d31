//! The files of other terminals, which serve as themes and as configs to import.
//!
//! Each syntax is read into the same list of named settings, with the file's includes in their place.

pub mod colors;
mod condition;
pub mod format;
mod lines;
pub mod load;
mod resources;
pub mod setting;
pub mod theme;
mod tree;

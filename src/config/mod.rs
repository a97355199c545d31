//! TOML to typed settings.
//!
//! Each file here uses only the files above it in this list, and names them directly rather than through
//! the re-exports below.
//!
//! | File | Its job |
//! |---|---|
//! | `text` | Reads a file, and decodes its bytes |
//! | `paths` | Finds and reads the files that a config names |
//! | `watch` | Notices that a file was saved |
//! | `themes` | Holds the built-in colours |
//! | `foreign` | Reads other terminals' files, and makes a theme of one |
//! | `quoting` | Writes text as TOML, for advice |
//! | `emacs` | Knows what Emacs calls the tables and the options |
//! | `syntax` | Advises on a line that is not TOML |
//! | `meaning` | Guesses which binding a value was meant to be |
//! | `font` | Has the values that the font's options take |
//! | `value` | Reads one TOML value as a number, a colour, a key and so on |
//! | `kinds` | Pairs each of those readers with a JSON schema |
//! | `options` | Defines every option, and [`Config`], which holds their values |
//! | `names` | Keeps track of the names that a config invents for keys and sets |
//! | `aliases` | Tells kmonad's and keyd's names for keys from invented ones |
//! | `derived` | Works out what follows from a [`Config`], such as the colours in force |
//! | `mistake` | Lists what can be wrong in a config, with the messages |
//! | `warning` | Finds what is valid and yet probably not meant |
//! | `key_tables` | Reads the entries of a key table |
//! | `scope` | Says which sections may be written where |
//! | `document` | Holds what one file or one `-o` says |
//! | `reader` | Walks the TOML, and fills in a document |
//! | `includes` | Reads the files that a document includes |
//! | `overrides` | Turns `-o KEY=VALUE` into a document |
//! | `profiles` | Finds a host terminal's profile |
//! | `pinned` | Names the config file so that a server finds the same one |
//! | `source` | Loads every document, and combines them into one [`Config`] |
//! | `manual` | Writes the options out for people and editors |
//! | `import` | Writes another terminal's config as Keycap's |

mod aliases;
mod derived;
mod document;
mod emacs;
mod font;
mod foreign;
pub mod import;
mod includes;
mod key_tables;
mod kinds;
pub mod manual;
mod meaning;
mod mistake;
mod names;
mod options;
mod overrides;
mod paths;
mod pinned;
mod profiles;
mod quoting;
mod reader;
mod scope;
mod source;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod themes;
mod value;
mod warning;
mod watch;

#[cfg(feature = "window")]
pub use font::{FontFeature, Hinting, Subpixel};
pub use foreign::format::Format;
pub use options::{
    Config, CursorShape, FontSection, NotificationEscape, Permission, SourcePosition, Tty, WindowState,
};
pub use overrides::Override;
pub use profiles::family;
pub use source::{ConfigSource, Loaded};
pub use text::{decode_utf16, read as read_small_file};
pub use themes::{Scheme, Theme};
pub use value::Padding;
pub use watch::{Targets, Watch};

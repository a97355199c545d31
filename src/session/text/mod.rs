//! A terminal's output read as text: places in it, its logical lines, prompts, links and the selection.

pub mod bidi;
mod location;
pub mod logical_line;
pub mod password;
mod plain;
mod point;
pub mod prompts;
mod rows;
mod selection;
pub mod targets;
mod urls;
mod viewport;

pub use location::{Location, expand_home};
pub use logical_line::{LogicalLine, existing_row};
pub use plain::{plain_rows, rows_to_print, written_lines};
pub use point::Point;
pub use rows::Rows;
pub use selection::{Endpoint, Selection, Unit};
pub use targets::Target;
pub use viewport::Viewport;

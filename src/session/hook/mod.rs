//! The command hook: the actions that output may call, and the program that gets its lines.

mod call;
mod program;

pub use call::allowed_call;
pub use program::HookProgram;

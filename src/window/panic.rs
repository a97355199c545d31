//! Turning a library's panic into an error.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The message of a panic that was caught, or that ended a thread.
///
/// A panic can quote the text that was being drawn, so its message is for the user and not for the log.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct CaughtPanic {
    message: String,
}

impl CaughtPanic {
    pub fn new(payload: Box<dyn Any + Send>) -> Self {
        let message = if let Some(text) = payload.downcast_ref::<String>() {
            text.as_str()
        } else if let Some(text) = payload.downcast_ref::<&str>() {
            text
        } else {
            "it failed"
        };
        Self { message: message.into() }
    }
}

/// Runs `work`. If it panics, the caller must throw away whatever it was changing.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, CaughtPanic> {
    catch_unwind(AssertUnwindSafe(work)).map_err(CaughtPanic::new)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn panic_keeps_its_message() {
        let message = |work: fn()| catch_panic(work).unwrap_err().to_string();
        assert_eq!(message(|| panic!("a literal")), "a literal");
        assert_eq!(message(|| panic!("buffer {}", std::hint::black_box(7))), "buffer 7");
        assert_eq!(message(|| std::panic::panic_any(7)), "it failed");
    }
}

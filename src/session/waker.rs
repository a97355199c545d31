//! Asking for a tick from another thread.

use std::sync::Arc;

/// Asks whoever runs the session to tick it. It can be called from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

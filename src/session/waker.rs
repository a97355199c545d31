//! Asking for a tick from another thread.

use std::sync::Arc;

/// Tells whoever runs the session that it is due a tick. It can be called from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

//! Panics on request, for the tests of what a panic leaves running. No real input is known to cause one.

/// Panics if `text` has the words "panic in" and then `place`.
pub fn panic_at(text: &str, place: &str) {
    assert!(!text.contains(&format!("panic in {place}")), "on purpose");
}

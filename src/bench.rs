//! Serves the project's own benchmarks. It is not part of the interface and may change at any time.
//!
//! Its errors are boxed, so that the crate's own error types stay private.

use std::error::Error;

use crate::config::{Config, ConfigSource};
use crate::emulator::Size;
use crate::keys::{self, KeyModes, Pipeline, Step};
use crate::session::new_emulator;

/// A function that feeds bytes to an emulator with the default settings.
pub fn emulator(cols: usize, rows: usize) -> impl FnMut(&[u8]) {
    let mut emulator = new_emulator(&Config::default(), Size::new(cols, rows));
    move |bytes| emulator.feed(bytes)
}

/// A function that feeds bytes, composes a frame, and waits until the renderer has drawn and copied it.
#[cfg(feature = "window")]
pub fn renderer(cols: usize, rows: usize) -> Result<impl FnMut(&[u8]), Box<dyn Error>> {
    let config = Config::default();
    let size = Size::new(cols, rows);
    let mut emulator = new_emulator(&config, size);
    let (mut offscreen, _font_notice) = crate::window::Offscreen::new(size, &config)?;
    Ok(move |bytes: &[u8]| {
        emulator.feed(bytes);
        offscreen.draw(crate::session::still_frame(&mut emulator, &config).into());
    })
}

/// A function that takes `typed` through the pipeline and encodes what is left, or with no `settings` only
/// encodes it. It returns how many bytes the child would get.
pub fn keyboard(
    settings: Option<&[String]>,
    typed: &str,
) -> Result<impl FnMut() -> usize + use<>, Box<dyn Error>> {
    let overrides =
        settings.into_iter().flatten().map(|setting| setting.parse()).collect::<Result<_, _>>()?;
    let loaded = ConfigSource { path: Some("/dev/null".into()), overrides, term: None, pinned: None }.load();
    if let Some(error) = loaded.errors().pop() {
        return Err(error.into());
    }
    let mut pipeline = settings.map(|_| Pipeline::new(loaded.config.key_setup()));
    let typed = keys::parse_keys(typed)?;
    Ok(move || {
        let Some(pipeline) = &mut pipeline else { return encoded_length(&typed) };
        for &key in &typed {
            pipeline.push(key.into());
        }
        let mut length = 0;
        while let Some(step) = pipeline.next(KeyModes::default()) {
            if let Step::Unbound(keys) = step {
                length += encoded_length(&keys);
            }
        }
        length
    })
}

fn encoded_length(typed: &[keys::Key]) -> usize {
    typed.iter().map(|&key| keys::encode_key(key, KeyModes::default()).len()).sum()
}

//! Serves the project's own benchmarks. It is not part of the interface and may change at any time.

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
    let (config, size) = (Config::default(), Size::new(cols, rows));
    let (mut emulator, mut sheet) =
        (new_emulator(&config, size), crate::window::Offscreen::new(size, &config)?.0);
    Ok(move |bytes: &[u8]| {
        emulator.feed(bytes);
        sheet.draw(crate::session::still_frame(&mut emulator, &config));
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
    let loaded = ConfigSource { path: Some("/dev/null".into()), overrides, term: None }.load();
    if let Some(error) = loaded.errors().pop() {
        return Err(error.into());
    }
    let (mut pipeline, typed) =
        (settings.map(|_| Pipeline::new(loaded.config.key_setup())), keys::parse_keys(typed)?);
    let encode =
        |keys: &[keys::Key]| keys.iter().map(|&key| keys::encode_key(key, KeyModes::default()).len()).sum();
    Ok(move || {
        let Some(pipeline) = &mut pipeline else { return encode(&typed) };
        typed.iter().for_each(|&key| pipeline.push(key.into()));
        std::iter::from_fn(|| pipeline.next(false))
            .map(|step| if let Step::Unbound(keys) = step { encode(&keys) } else { 0 })
            .sum()
    })
}

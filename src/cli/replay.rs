//! `keycap replay`: the emulator by itself.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::args::ReplayArgs;
use super::{Failure, print_lines};
use crate::config::Config;
use crate::emulator::{Emulator, Size};
use crate::frame::Frame;
use crate::session;

pub fn run(args: &ReplayArgs, config: &Config, size: Size) -> Result<(), Failure> {
    let mut emulator = session::new_emulator(config, size);
    // This comes before the input, since the cells that an image takes depend on the font.
    let png = match &args.png {
        Some(path) => Some(PngWriter::new(&mut emulator, config, path)?),
        None => None,
    };
    let fed = match args.file.to_str() {
        Some("-") => feed(io::stdin().lock(), &mut emulator),
        _ => File::open(&args.file).and_then(|file| feed(file, &mut emulator)),
    };
    fed.map_err(|error| Failure::general(format!("{}: {error}", args.file.display())))?;
    // The input is over, so a hook line or an update that it left open has timed out.
    emulator.give_up_hook();
    emulator.end_update();

    if let Some(png) = png {
        png.write(session::still_frame(&mut emulator, config))?;
    }
    let rows = session::rows_to_print(&mut emulator, args.history);
    print_lines(session::plain_rows(&mut emulator, rows))
}

fn feed(mut input: impl Read, emulator: &mut Emulator) -> io::Result<()> {
    let mut buffer = vec![0; 64 << 10];
    loop {
        match input.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(length) => emulator.feed(&buffer[..length]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        emulator.take_replies();
    }
}

/// Draws the last frame for `--png`. It owns the renderer and the path to save to.
#[cfg(feature = "window")]
struct PngWriter {
    offscreen: crate::window::Offscreen,
    path: std::path::PathBuf,
}

#[cfg(feature = "window")]
impl PngWriter {
    /// Also tells `emulator` the size of a cell.
    fn new(emulator: &mut Emulator, config: &Config, path: &Path) -> Result<Self, Failure> {
        let (offscreen, notice) =
            crate::window::Offscreen::new(emulator.size(), config).map_err(Failure::general)?;
        if let Some(notice) = notice {
            crate::diagnostics::warn(&notice);
        }
        emulator.set_pixels(crate::emulator::Pixels { cell: offscreen.cell(), display: None });
        Ok(Self { offscreen, path: path.into() })
    }

    fn write(mut self, frame: Frame) -> Result<(), Failure> {
        self.offscreen.draw(frame.into());
        self.offscreen.save_png(&self.path).map_err(Failure::general)
    }
}

/// A build without the renderer can never make one.
#[cfg(not(feature = "window"))]
enum PngWriter {}

#[cfg(not(feature = "window"))]
impl PngWriter {
    fn new(_: &mut Emulator, _: &Config, _: &Path) -> Result<Self, Failure> {
        Err(Failure::general("this build has no renderer; --png needs the `window` feature"))
    }

    fn write(self, _: Frame) -> Result<(), Failure> {
        match self {}
    }
}

//! `keycap replay`: the emulator by itself.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::args::ReplayArgs;
use super::{Failure, print_lines};
use crate::config::Config;
use crate::emulator::{Emulator, Line, RowNumber, Size, char_width};
use crate::frame::Frame;
use crate::session;

type Draw<'a> = Box<dyn FnMut(Frame) -> Result<(), String> + 'a>;

pub fn run(args: &ReplayArgs, config: &Config, size: Size) -> Result<(), Failure> {
    let mut emulator = session::new_emulator(config, size);
    let draw = args
        .png
        .as_ref()
        .map(|path| prepare_picture(&mut emulator, config, path))
        .transpose()
        .map_err(Failure::general)?;
    let fed = match args.file.to_str() {
        Some("-") => feed(io::stdin().lock(), &mut emulator),
        _ => File::open(&args.file).and_then(|file| feed(file, &mut emulator)),
    };
    fed.map_err(|error| Failure::general(format!("{}: {error}", args.file.display())))?;
    // The input is over, so a hook line or an update that it left open has timed out.
    emulator.give_up_hook();
    emulator.end_update();

    if let Some(mut draw) = draw {
        draw(session::still_frame(&mut emulator, config)).map_err(Failure::general)?;
    }
    print(&mut emulator, args.history)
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

fn print(emulator: &mut Emulator, history: bool) -> Result<(), Failure> {
    let screen = emulator.screen_rows();
    let first = if history { emulator.reach(RowNumber::MIN) } else { screen.start };
    let mut line = Line::default();
    print_lines((first..screen.end).map(|row| {
        emulator.read_row(row, &mut line);
        precomposed(&line.text())
    }))
}

/// Joins each letter and mark that have a character of their own, as xterm's screen does. The grid keeps
/// them apart, so that a file name is copied as it was printed.
fn precomposed(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    for ch in text.chars() {
        let base = joined.chars().next_back().filter(|_| char_width(ch) == 0);
        let composed = base.and_then(|base| unicode_normalization::char::compose(base, ch));
        if composed.is_some() {
            joined.pop();
        }
        joined.push(composed.unwrap_or(ch));
    }
    joined
}

/// It comes before the input, since the cells that an image takes depend on the font.
#[cfg(feature = "window")]
fn prepare_picture<'a>(emulator: &mut Emulator, config: &Config, path: &'a Path) -> Result<Draw<'a>, String> {
    let (mut offscreen, notice) =
        crate::window::Offscreen::new(emulator.size(), config).map_err(|error| error.to_string())?;
    notice.inspect(|notice| super::warn(notice));
    emulator.set_pixels(crate::emulator::Pixels { cell: offscreen.cell(), display: None });
    Ok(Box::new(move |frame| {
        offscreen.draw(frame);
        offscreen.save_png(path).map_err(|error| error.to_string())
    }))
}

#[cfg(not(feature = "window"))]
fn prepare_picture<'a>(_: &mut Emulator, _: &Config, _: &'a Path) -> Result<Draw<'a>, String> {
    Err("this build has no renderer; --png needs the `window` feature".into())
}

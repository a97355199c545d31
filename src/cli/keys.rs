//! `keycap keys`: what becomes of keys, without a child.

use std::io::{self, ErrorKind, Read};

use super::args::KeysArgs;
use super::explain::{self, trace_press};
use super::{Failure, host, print_lines, valid};
use crate::config::{Config, ConfigSource};
use crate::keys::{self, Key, Keymap, Mods, Pipeline, Trace};
use crate::protocol::Input;
use crate::tty::{self, Console, ConsoleEvent, Decoder, Host, HostModes, Wakeup};

pub fn run(source: ConfigSource, args: KeysArgs) -> Result<u8, Failure> {
    let term = if args.explain.is_some() { args.term } else { Some(host::name(args.term)?) };
    let source = ConfigSource { term, ..source };
    let loaded = valid(source.load())?;
    let mut pipeline = Pipeline::new(loaded.config.key_setup());
    pipeline.set_keymaps(&active_with(args.keymap.unwrap_or(Keymap::Char)));
    pipeline.follow_foreground(|name| args.program.as_deref() == Some(name));
    if let Some(written) = &args.explain {
        explain::run(written, &source, &loaded, pipeline)?;
        return Ok(0);
    }
    let host = host::find(&source, &loaded)?;
    let decoder = Decoder::new(&host, pipeline.tables());
    if args.decode {
        decode(decoder)?;
        return Ok(0);
    }
    if !tty::is_terminal() {
        return Err(Failure::general(
            "`keycap keys` needs a terminal; for bytes on standard input, use --decode",
        ));
    }
    trace_typed_keys(&host, &loaded.config, decoder, pipeline).map_err(Failure::general)
}

/// The keymaps that are active together with `keymap`, from the weakest to the strongest.
fn active_with(keymap: Keymap) -> Vec<Keymap> {
    match keymap {
        Keymap::Global => vec![Keymap::Global],
        Keymap::Char | Keymap::Line | Keymap::Search => vec![Keymap::Global, keymap],
        Keymap::Source => vec![Keymap::Global, Keymap::Copy, keymap],
        Keymap::Debug => vec![Keymap::Global, keymap, Keymap::Char],
        Keymap::Pager | Keymap::Copy => vec![Keymap::Global, Keymap::Char, keymap],
    }
}

/// A line for each key, and one in brackets for anything else.
fn names(input: Input) -> Vec<String> {
    match input {
        Input::Key(stroke) => vec![stroke.press.key.to_string()],
        Input::Text(text) => text.chars().map(|ch| Key::typing(ch).to_string()).collect(),
        Input::Paste(text) => vec![format!("[paste {}]", keys::quote(text.as_bytes()))],
        Input::Focus(focused) => vec![format!("[focus {}]", if focused { "in" } else { "out" })],
        Input::Mouse(mouse) => vec![format!("[mouse {},{}]", mouse.at.col + 1, mouse.at.row + 1)],
        Input::Preedit(_)
        | Input::Modifier(_)
        | Input::Release(..)
        | Input::SparePrefix(_)
        | Input::HostReorders(_)
        | Input::Foreground(_)
        | Input::Background(_)
        | Input::Scheme(_)
        | Input::ScreenReader(_)
        | Input::Drop(..)
        | Input::WindowId(_)
        | Input::Term(_)
        | Input::Sessions(_)
        | Input::SwitchFailed(_)
        | Input::Remark(_)
        | Input::Problem(_) => Vec::new(),
    }
}

/// Only the end of the input ends a sequence, so the result does not depend on timing.
fn decode(mut decoder: Decoder) -> Result<(), Failure> {
    let mut buffer = vec![0; 64 << 10];
    loop {
        let length = match io::stdin().read(&mut buffer) {
            Ok(length) => length,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(Failure::general(format!("standard input: {error}"))),
        };
        decoder.feed(&buffer[..length]);
        let at_end = length == 0;
        let mut lines = Vec::new();
        while let Some(input) = decoder.next(at_end) {
            lines.extend(names(input));
        }
        print_lines(lines)?;
        if at_end {
            return Ok(());
        }
    }
}

/// Shows what becomes of each key that is typed in the host terminal. Returns the status to exit with.
fn trace_typed_keys(
    host: &Host,
    config: &Config,
    decoder: Decoder,
    mut pipeline: Pipeline,
) -> io::Result<u8> {
    let mut console = Console::new(decoder, Wakeup::new()?)?;
    console.configure(HostModes::for_keys(host, true), &config.tty)?;
    let show = |console: &Console, lines: Vec<String>| console.send((lines.join("\r\n") + "\r\n\r\n").into());
    show(
        &console,
        vec![format!("Press keys in this {}. C-c ends; where it is bound, press it twice.", host.name)],
    );
    let mut trace = Trace::default();
    let mut after_interrupt = false;
    loop {
        match console.next_event() {
            None => console.wait(None),
            Some(ConsoleEvent::Input(Input::Key(stroke))) => {
                let readings: Vec<String> = stroke.press.readings().map(|key| key.to_string()).collect();
                let bytes = format!(
                    "{:16} {} is {}",
                    "bytes",
                    keys::quote(&stroke.host_bytes),
                    readings.join(" or ")
                );
                let is_interrupt = stroke.press.key == Key::new('c', Mods::CTRL);
                pipeline.note_host_bytes(stroke.press.key, &stroke.host_bytes);
                let ends_child = trace_press(stroke.press, &mut pipeline, &mut trace);
                show(&console, [vec![bytes], trace.lines(&pipeline.pending())].concat());
                console.decoder.configure(host, pipeline.tables());
                if pipeline.pending().is_empty() {
                    trace = Trace::default();
                }
                if ends_child || after_interrupt && is_interrupt {
                    return Ok(0);
                }
                after_interrupt = is_interrupt;
            }
            Some(ConsoleEvent::Input(input)) => show(&console, names(input)),
            Some(ConsoleEvent::Stopping) => console.suspend(false)?,
            Some(ConsoleEvent::Ended(status)) => return Ok(status),
            Some(ConsoleEvent::Woken | ConsoleEvent::Resized | ConsoleEvent::Resumed) => {}
        }
    }
}

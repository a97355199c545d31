//! `keycap keys`: what becomes of keys, without a child.

use std::io::{self, ErrorKind, Read};

use super::args::KeysArgs;
use super::{Failure, host, print_lines, valid};
use crate::config::{Config, ConfigSource};
use crate::keys::{self, Binding, Command, Key, KeyModes, Keymap, Mods, Pipeline, Press, Step, Trace};
use crate::protocol::Input;
use crate::tty::{self, Console, Decoder, Event, Host, Modes, Wakeup};

pub fn run(source: ConfigSource, args: KeysArgs) -> Result<u8, Failure> {
    let term = if args.explain.is_some() { args.term } else { Some(host::name(args.term)?) };
    let source = ConfigSource { term, ..source };
    let loaded = valid(source.load())?;
    let mut pipeline = Pipeline::new(loaded.config.key_setup());
    if let Some(keymap) = args.keymap {
        pipeline.set_keymaps(&[Keymap::Global, keymap]);
    }
    if let Some(written) = &args.explain {
        return explain(written, &loaded.config, &mut pipeline).map(|()| 0);
    }
    let host = host::find(&source, &loaded)?;
    let decoder = Decoder::new(&host, &pipeline.tables().decode);
    match args.decode {
        true => decode(decoder).map(|()| 0),
        false if tty::is_terminal() => {
            watch(&host, &loaded.config, decoder, pipeline).map_err(Failure::general)
        }
        false => {
            Err(Failure::general("`keycap keys` needs a terminal; for bytes on standard input, use --decode"))
        }
    }
}

/// Returns whether the child would be told to end.
fn follow(press: Press, pipeline: &mut Pipeline, trace: &mut Trace) -> bool {
    let mut ends = false;
    pipeline.push(press);
    while let Some(step) = pipeline.next(false) {
        trace.add(&step, KeyModes::default());
        match step {
            Step::Bound(_, Binding { command: Command::Switch(switch), .. }) => {
                drop(pipeline.switch(&switch))
            }
            Step::Unbound(keys) => {
                ends |=
                    matches!(keys[..], [key] if ['c', 'd'].map(|ch| Key::new(ch, Mods::CTRL)).contains(&key))
            }
            _ => {}
        }
    }
    ends
}

fn explain(written: &str, config: &Config, pipeline: &mut Pipeline) -> Result<(), Failure> {
    let usage = |error| Failure::new(Failure::USAGE, format!("--explain: {error}"));
    let mut trace = Trace::default();
    for key in keys::parse_keys(written).map_err(|error| usage(error.to_string()))? {
        config.check_key(key).map_err(usage)?;
        follow(keys::with_prefix(key, pipeline.prefix()).into(), pipeline, &mut trace);
    }
    print_lines(trace.lines(&pipeline.pending()))
}

/// A line for each key, and one in brackets for anything else.
fn names(input: Input) -> Vec<String> {
    vec![match input {
        Input::Key(stroke) => stroke.press.key.to_string(),
        Input::Text(text) => return text.chars().map(|ch| Key::typing(ch).to_string()).collect(),
        Input::Paste(text) => format!("[paste {}]", keys::quote(text.as_bytes())),
        Input::Focus(focused) => format!("[focus {}]", if focused { "in" } else { "out" }),
        Input::Mouse(mouse) => format!("[mouse {},{}]", mouse.at.col + 1, mouse.at.row + 1),
        Input::Preedit(_) => return Vec::new(),
        Input::Modifier(_) | Input::Release(..) | Input::Foreground(_) | Input::Background(_) => {
            return Vec::new();
        }
    }]
}

/// Only the end of the input ends a sequence, so the result does not depend on timing.
fn decode(mut decoder: Decoder) -> Result<(), Failure> {
    let mut buffer = vec![0; 64 << 10];
    loop {
        let length = match io::stdin().read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            length => length.map_err(|error| Failure::general(format!("standard input: {error}")))?,
        };
        decoder.feed(&buffer[..length]);
        print_lines(std::iter::from_fn(|| decoder.next(length == 0)).flat_map(names))?;
        if length == 0 {
            return Ok(());
        }
    }
}

fn watch(host: &Host, config: &Config, decoder: Decoder, mut pipeline: Pipeline) -> io::Result<u8> {
    let mut console = Console::new(decoder, Wakeup::new()?)?;
    console.configure(Modes::for_keys(host, true), &config.tty)?;
    let show = |console: &Console, lines: Vec<String>| console.send((lines.join("\r\n") + "\r\n\r\n").into());
    show(
        &console,
        vec![format!("Press keys in this {}. C-c ends; where it is bound, press it twice.", host.name)],
    );
    let (mut trace, mut after_interrupt) = (Trace::default(), false);
    loop {
        match console.next_event() {
            None => console.wait(None),
            Some(Event::Input(Input::Key(stroke))) => {
                let readings: Vec<String> = stroke.press.readings().map(|key| key.to_string()).collect();
                let bytes = format!(
                    "{:16} {} is {}",
                    "bytes",
                    keys::quote(&stroke.host_bytes),
                    readings.join(" or ")
                );
                let is_interrupt = stroke.press.key == Key::new('c', Mods::CTRL);
                let ends = follow(stroke.press, &mut pipeline, &mut trace);
                show(&console, [vec![bytes], trace.lines(&pipeline.pending())].concat());
                console.decoder.configure(host, &pipeline.tables().decode);
                if pipeline.pending().is_empty() {
                    trace = Trace::default();
                }
                if ends || std::mem::replace(&mut after_interrupt, is_interrupt) && is_interrupt {
                    return Ok(0);
                }
            }
            Some(Event::Input(input)) => show(&console, names(input)),
            Some(Event::Stopping) => console.suspend(false)?,
            Some(Event::Ended(status)) => return Ok(status),
            Some(Event::Woken | Event::Resized | Event::Resumed) => {}
        }
    }
}

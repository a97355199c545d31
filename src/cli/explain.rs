//! `keycap keys --explain`: what would become of named keys, in the window or on one kind of host.

use std::fmt::Display;

use super::{Failure, print_lines};
use crate::config::{ConfigSource, Loaded};
use crate::keys::{
    self, Binding, ByteRuns, Command, Key, KeyModes, Mods, Pipeline, Press, Step, Symbol, Trace,
};
use crate::protocol::Input;
use crate::tty::{Decoder, Host, KeySupport};

/// Prints the steps for the keys that are `written`. If `source` names no terminal, they are pressed in the window.
pub fn run(written: &str, source: &ConfigSource, loaded: &Loaded, pipeline: Pipeline) -> Result<(), Failure> {
    let mut explainer = Explainer { pipeline, trace: Trace::default() };
    let host = explainer.find_host(source, loaded);
    let keys = match host {
        Some(_) => keys::parse_entry_keys(written, ByteRuns::AnyEscape),
        None => keys::parse_keys(written),
    };
    let keys = keys.map_err(bad_argument)?;
    for &key in &keys {
        loaded.config.check_key(key).map_err(bad_argument)?;
    }
    let keys = keys::with_prefix(&keys, explainer.pipeline.tables().prefix())
        .ok_or_else(|| bad_argument(keys::SwitchError::NoPrefix))?;

    for key in keys {
        match &host {
            Some(host) => explainer.press_on_host(key, host),
            None => explainer.press_in_window(key),
        }
    }
    print_lines(explainer.trace.lines(&explainer.pipeline.pending()))
}

fn bad_argument(error: impl Display) -> Failure {
    Failure::new(Failure::USAGE, format!("--explain: {error}"))
}

/// Takes a press through the pipeline, and adds its steps to `trace`. Returns whether a child would have
/// got C-c or C-d.
pub fn trace_press(press: Press, pipeline: &mut Pipeline, trace: &mut Trace) -> bool {
    let ending_keys = [Key::new('c', Mods::CTRL), Key::new('d', Mods::CTRL)];
    let mut ends_child = false;
    pipeline.push(press);
    while let Some(step) = pipeline.next(KeyModes::default()) {
        trace.add(&step, KeyModes::default(), pipeline);
        match step {
            Step::Bound(_, Binding { command: Command::Switch(switch), .. }) => {
                if let Err(error) = pipeline.switch(&switch) {
                    trace.note(error.to_string());
                }
            }
            Step::Unbound(keys) if let [key] = keys[..] => ends_child |= ending_keys.contains(&key),
            _ => {}
        }
    }
    ends_child
}

/// Presses keys as a client would. It owns the pipeline, and the record of what that has done.
struct Explainer {
    pipeline: Pipeline,
    trace: Trace,
}

impl Explainer {
    /// Finds the host that `source` names, and tells the pipeline which prefixes can be typed there.
    fn find_host(&mut self, source: &ConfigSource, loaded: &Loaded) -> Option<Host> {
        self.pipeline.set_has_spare_prefix(true);
        let term = source.term.as_ref()?;
        let host = match Host::find(source, loaded) {
            Ok((host, _)) => host,
            Err(error) => {
                let reason = error.to_string().lines().next().unwrap_or_default().to_owned();
                self.trace.note(format!("the keys are taken as in the window, since {reason}"));
                return None;
            }
        };
        self.pipeline.set_has_spare_prefix(host.features.extended_keys && !host.keeps_spare_prefix());
        if self.pipeline.tables().prefixes != self.pipeline.layers().prefixes() {
            self.trace.note(format!("the program has C-] only if {term} confirms that it has extended keys"));
        }
        Some(host)
    }

    fn press(&mut self, press: Press) {
        trace_press(press, &mut self.pipeline, &mut self.trace);
    }

    /// The layout is taken to be a US one, in which `C-!` and `C-S-1` are one press.
    fn press_in_window(&mut self, key: Key) {
        let typed = key.as_us_character().unwrap_or(key);
        let press = Press::from(typed).or(typed.as_us_chord());
        let acts_as = self.pipeline.tables().translation(key).unwrap_or(key);
        if acts_as.is_modifier() && key.click().is_none() && !self.pipeline.has_use_for(&press) {
            self.trace.note(format!("{key} is held as the modifier {}", Key::plain(acts_as.symbol())));
        } else {
            self.press(press);
        }
    }

    fn press_on_host(&mut self, key: Key, host: &Host) {
        // An earlier key can have switched on a set that changes the decoding.
        let mut decoder = Decoder::new(host, self.pipeline.tables());
        let bytes = match key.host_bytes() {
            Some(spelled) => Some(spelled.as_slice().to_vec()),
            None => self.bytes_for(key, &decoder, &host.name),
        };
        let Some(bytes) = bytes else {
            self.press(Press::from(key).or(key.as_us_chord()).or(key.as_us_character()));
            return;
        };
        decoder.feed(&bytes);
        while let Some(input) = decoder.next(true) {
            if let Input::Key(stroke) = input {
                self.pipeline.note_host_bytes(stroke.press.key, &stroke.host_bytes);
                self.press(stroke.press);
            }
        }
    }

    /// What the host sends for a key. With `None`, the key is to be explained as if it had arrived whole.
    fn bytes_for(&mut self, key: Key, decoder: &Decoder, term: &str) -> Option<Vec<u8>> {
        if key.click().is_some() {
            return None;
        }
        let KeySupport { bytes, arrives_as, has_extended_form } = decoder.key_support(key);
        let Some(press) = arrives_as else {
            if !has_extended_form {
                self.trace.note(format!("{term} cannot send {key}, so no press of its own does this"));
            }
            return None;
        };
        let is_chord = matches!(key.symbol(), Symbol::Char(_)) && !key.mods().is_empty();
        if has_extended_form && is_chord && press.readings().any(|reading| reading.host_bytes().is_some()) {
            self.trace.note(format!(
                "if {term} has extended keys, {key} sends other bytes than {}",
                keys::quote(&bytes)
            ));
        }
        if press.key == key || !has_extended_form && press.readings().any(|reading| reading == key) {
            return Some(bytes);
        }
        if has_extended_form {
            self.trace.note(format!("unless {term} has extended keys, {key} arrives as {}", press.key));
            return None;
        }
        self.trace.note(format!("{term} cannot send {key}; it arrives as {}", press.key));
        Some(bytes)
    }
}

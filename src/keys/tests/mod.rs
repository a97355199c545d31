mod host_bytes;
mod names;
mod pipeline;
mod prefixes;
mod properties;
mod protocols;
mod stand_ins;

use super::*;

fn keys(text: &str) -> Vec<Key> {
    parse_keys(text).unwrap()
}

/// Each line is a table's name, a colon, and an entry as `keys = value`.
fn setup(lines: &[&str]) -> Setup {
    let rule = |line: &&str| {
        let (table, (from, to)) =
            line.split_once(": ").map(|(a, b)| (a, b.split_once(" = ").unwrap())).unwrap();
        let to = Some(to).filter(|&to| to != "unbind");
        let runs = if table == "function-keys" { ByteRuns::AnyEscape } else { ByteRuns::ControlSequences };
        let from = parse_entry_keys(from, runs).unwrap();
        match Stage::TABLES.into_iter().find(|stage| stage.name() == table) {
            Some(stage) => Rule::Map(stage, from, to.map(keys)),
            None => {
                let keymap = Keymap::ALL.into_iter().find(|keymap| keymap.name() == table).unwrap();
                Rule::Bind(keymap, from, to.map(|to| Command::parse(to).unwrap()))
            }
        }
    };
    Setup { rules: lines.iter().map(rule).collect(), ..Setup::default() }
}

/// The keys for the child, and the commands in brackets.
fn drain(pipeline: &mut Pipeline, app_keypad: bool) -> Vec<String> {
    let mut results = Vec::new();
    while let Some(step) = pipeline.next(KeyModes { app_keypad, ..KeyModes::default() }) {
        match step {
            Step::Passed(..) => {}
            Step::Unbound(keys) => results.push(spell(&keys)),
            Step::Bound(_, Binding { command: Command::Switch(switch), .. }) => {
                pipeline.switch(&switch).unwrap();
            }
            Step::Bound(_, binding) => results.push(format!("[{}]", binding.command)),
        }
    }
    results
}

/// Readings of one press have `|` between them.
fn typing(pipeline: &mut Pipeline, typed: &str) -> String {
    for press in typed.split(' ') {
        let readings = keys(&press.replace('|', " "));
        pipeline.push(Press::from(readings[0]).or(readings));
    }
    drain(pipeline, false).join(" ")
}

#[track_caller]
fn check(lines: &[&str], typed: &str, expected: &str) {
    assert_eq!(typing(&mut Pipeline::new(setup(lines)), typed), expected);
}

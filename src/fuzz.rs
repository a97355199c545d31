//! Keycap's own parsers, each as a function that no bytes may make panic. `scripts/fuzz` runs them under
//! libFuzzer, and a test runs them on damaged samples.

use std::sync::LazyLock;

use crate::config::{Config, Permission};
use crate::emulator::checking::{TEMPLATES, check_grid};
use crate::emulator::{Emulator, Size};
use crate::keys::{self, KeyModes, KittyFlags, Tables};
use crate::session;
use crate::tty::{self, Decoder, Host, Painter};

struct Target {
    name: &'static str,
    run: fn(&[u8]),
    samples: fn() -> Vec<Vec<u8>>,
}

const TARGETS: [Target; 6] = [
    Target {
        name: "emulator",
        run: output,
        samples: || escapes("", "\x1b[2;4r\x1b[?1049h\x1b[4hab中\u{301}\r\n\x1b[3b\x1a\x1aa:1:\n"),
    },
    Target { name: "sixel", run: |bytes| wrapped(b"\x1bPq", bytes), samples: || escapes("\x1bP0;1q", "") },
    Target {
        name: "kitty-graphics",
        run: |bytes| wrapped(b"\x1b_G", bytes),
        samples: || escapes("\x1b_G", ""),
    },
    Target {
        name: "key-names",
        run: key_names,
        samples: || words("C-x kp-1|<f1> ctrl+shift+c|M-é RET pf1|s-H-S-tab 0xff0d|C--"),
    },
    Target { name: "descriptions", run: description, samples: descriptions },
    Target {
        name: "decoder",
        run: host_input,
        samples: || {
            words(
                "\x1b[97:65;6:2;65u|\x1b[27;5;13~\x1bOP|\x1b[200~é\x1b[201~|\x1b[<0;1;2M\x1b[M !!|\x1b]11;rgb:1/2/3\x07\x1b[?1u",
            )
        },
    },
];

fn words(text: &str) -> Vec<Vec<u8>> {
    text.split('|').map(Vec::from).collect()
}

/// The escapes that have this start, without it.
fn escapes(start: &str, end: &str) -> Vec<Vec<u8>> {
    TEMPLATES
        .iter()
        .filter_map(|escape| Some((escape.strip_prefix(start)?.replace('¤', "2") + end).into()))
        .collect()
}

fn descriptions() -> Vec<Vec<u8>> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/terminals"));
    files.into_iter().flatten().filter_map(|file| std::fs::read(file.ok()?.path()).ok()).collect()
}

fn emulator(size: Size) -> (Emulator, Config) {
    let mut config = Config::default();
    (config.scrollback.lines, config.images.memory) = (5, 1);
    config.security.allow = vec![Permission::Checksum, Permission::TitleReport];
    (session::new_emulator(&config, size), config)
}

/// The length chooses the first size, and a byte of 0xff changes to the next.
fn output(bytes: &[u8]) {
    let size = |number: usize| Size::new(1 + number % 13, 1 + number % 5);
    let (mut emulator, config) = emulator(size(bytes.len()));
    for piece in bytes.split(|&byte| byte == 0xff).take(8) {
        emulator.feed(piece);
        assert_eq!(check_grid(&mut emulator), Ok(()));
        session::still_frame(&mut emulator, &config);
        emulator.resize(size(piece.len()), &mut []);
    }
    assert_eq!(check_grid(&mut emulator), Ok(()));
}

/// Each line is a string of its own.
fn wrapped(start: &[u8], bytes: &[u8]) {
    output(
        &bytes
            .split(|&byte| byte == b'\n')
            .flat_map(|body| [start, body, b"\x1b\\"].concat())
            .collect::<Vec<_>>(),
    );
}

fn key_names(bytes: &[u8]) {
    if let Ok(keys) = keys::parse_keys(&String::from_utf8_lossy(bytes)) {
        assert_eq!(keys::parse_keys(&keys::spell(&keys)).as_ref(), Ok(&keys));
        keys.into_iter().for_each(encode);
    }
}

fn encode(key: keys::Key) {
    for kitty in [KittyFlags::empty(), KittyFlags::all()] {
        keys::encode_key(key, KeyModes { kitty, other_keys: 2, app_keypad: true, ..KeyModes::default() });
    }
}

fn description(bytes: &[u8]) {
    let Ok((description, _)) = tty::parse_description(bytes, "") else { return };
    let (mut host, size) = (Host::described(description), Size::new(9, 4));
    host.set_speed(9600, true, &Config::default().tty);
    let (mut painter, (mut emulator, config)) = (Painter::new(&host, size), emulator(size));
    for output in [
        "one\r\n\x1b[4mtwo\x1b[m\r\nthree\r\n123456789",
        "\r\nfour",
        "\x1b[H\x1b[2@\x1b[B\x1b[L\x1b[2B\x1b[P",
    ] {
        emulator.feed(output.as_bytes());
        painter.paint(&session::still_frame(&mut emulator, &config), emulator.palette(), usize::MAX);
    }
}

fn host_input(bytes: &[u8]) {
    static HOSTS: LazyLock<[(Host, Tables); 2]> =
        LazyLock::new(|| ["xterm-256color", "vt220"].map(Host::shipped));
    static DECODERS: LazyLock<[Decoder; 2]> =
        LazyLock::new(|| HOSTS.each_ref().map(|(host, tables)| Decoder::new(host, &tables.decode)));
    let mut decoder = DECODERS[bytes.len() % 2].clone();
    for (piece, timed_out) in bytes.chunks(7).map(|piece| (piece, false)).chain([(&[][..], true)]) {
        decoder.feed(piece);
        while let Some(input) = decoder.next(timed_out) {
            if let crate::protocol::Input::Key(stroke) = input {
                encode(stroke.press.key);
            }
        }
    }
}

#[cfg(fuzzing)]
mod entry {
    use super::*;

    static TARGET: LazyLock<&Target> = LazyLock::new(|| {
        TARGETS
            .iter()
            .find(|target| std::env::var("TARGET").is_ok_and(|name| name == target.name))
            .expect("no such target")
    });

    // SAFETY: libFuzzer declares the function so, and nothing else defines it.
    #[unsafe(no_mangle)]
    extern "C" fn LLVMFuzzerInitialize(_: *mut i32, _: *mut *mut *mut u8) -> i32 {
        for (index, sample) in (TARGET.samples)().iter().enumerate() {
            std::fs::write(format!("{}/sample-{index}", TARGET.name), sample).expect("no corpus");
        }
        0
    }

    // SAFETY: as above.
    #[unsafe(no_mangle)]
    extern "C" fn LLVMFuzzerTestOneInput(start: *const u8, length: usize) -> i32 {
        // SAFETY: libFuzzer passes that many bytes, which last through the call.
        (TARGET.run)(unsafe { std::slice::from_raw_parts(start, length) });
        0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_parser_survives_damaged_samples() {
        for Target { name, run, samples } in TARGETS {
            let (samples, mut rng) = (samples(), fastrand::Rng::with_seed(1));
            assert!(!samples.is_empty(), "{name}");
            for _ in 0..300 {
                let mut bytes = rng.choice(&samples).unwrap().clone();
                for _ in 0..rng.usize(..4) {
                    let (at, byte) = (rng.usize(..bytes.len()), rng.choice(&bytes).copied().unwrap());
                    bytes[at] = if rng.bool() { byte } else { rng.u8(..) };
                }
                run(&bytes);
            }
        }
    }
}

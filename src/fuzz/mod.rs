//! Keycap's own parsers, each as a function that no bytes may make panic. `scripts/fuzz` runs them under
//! libFuzzer, and a test runs them on damaged samples.

mod socket;

use std::sync::LazyLock;

use crate::config::{Config, Permission};
use crate::emulator::checking::{TEMPLATES, check_grid};
use crate::emulator::{Emulator, Size};
use crate::keys::{self, KeyModes, KittyFlags};
use crate::protocol::Input;
use crate::session;
use crate::tty::{self, Decoder, Host, Painter};

/// A parser to fuzz, with valid inputs to start from.
struct FuzzTarget {
    /// `scripts/fuzz` chooses a target by this name.
    name: &'static str,
    run: fn(&[u8]),
    samples: fn() -> Vec<Vec<u8>>,
}

const TARGETS: [FuzzTarget; 8] = [
    FuzzTarget { name: "to-server", run: socket::fuzz_to_server, samples: socket::to_server_samples },
    FuzzTarget { name: "to-client", run: socket::fuzz_to_client, samples: socket::to_client_samples },
    FuzzTarget {
        name: "emulator",
        run: fuzz_emulator,
        samples: || escape_samples("", "\x1b[2;4r\x1b[?1049h\x1b[4hab中\u{301}\r\n\x1b[3b\x1a\x1aa:1:\n"),
    },
    FuzzTarget {
        name: "sixel",
        run: |bytes| fuzz_strings(b"\x1bPq", bytes),
        samples: || escape_samples("\x1bP0;1q", ""),
    },
    FuzzTarget {
        name: "kitty-graphics",
        run: |bytes| fuzz_strings(b"\x1b_G", bytes),
        samples: || escape_samples("\x1b_G", ""),
    },
    FuzzTarget {
        name: "key-names",
        run: fuzz_key_names,
        samples: || split_samples("C-x kp-1|<f1> ctrl+shift+c|M-é RET pf1|s-H-S-tab 0xff0d|C--"),
    },
    FuzzTarget { name: "descriptions", run: fuzz_description, samples: description_samples },
    FuzzTarget {
        name: "decoder",
        run: fuzz_decoder,
        samples: || {
            split_samples(
                "\x1b[97:65;6:2;65u|\x1b[27;5;13~\x1bOP|\x1b[200~é\x1b[201~|\x1b[<0;1;2M\x1b[M !!|\x1b]11;rgb:1/2/3\x07\x1b[?1u",
            )
        },
    },
];

fn split_samples(text: &str) -> Vec<Vec<u8>> {
    text.split('|').map(Vec::from).collect()
}

/// The emulator's sample escapes that have this `start`, without it and with `end` added.
fn escape_samples(start: &str, end: &str) -> Vec<Vec<u8>> {
    TEMPLATES
        .iter()
        .filter_map(|escape| Some((escape.strip_prefix(start)?.replace('¤', "2") + end).into()))
        .collect()
}

fn description_samples() -> Vec<Vec<u8>> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/terminals"));
    files.into_iter().flatten().filter_map(|file| std::fs::read(file.ok()?.path()).ok()).collect()
}

fn small_emulator(size: Size) -> (Emulator, Config) {
    let mut config = Config::default();
    config.scrollback.lines = 5;
    config.images.memory = 1;
    config.security.allow = vec![Permission::Checksum, Permission::TitleReport];
    (session::new_emulator(&config, size), config)
}

/// The input's length chooses the emulator's first size, and each byte of 0xff resizes it.
fn fuzz_emulator(bytes: &[u8]) {
    let size = |number: usize| Size::new(1 + number % 13, 1 + number % 5);
    let (mut emulator, config) = small_emulator(size(bytes.len()));
    for piece in bytes.split(|&byte| byte == 0xff).take(8) {
        emulator.feed(piece);
        assert_eq!(check_grid(&mut emulator), Ok(()));
        session::still_frame(&mut emulator, &config);
        emulator.resize(size(piece.len()), &mut []);
    }
    assert_eq!(check_grid(&mut emulator), Ok(()));
}

/// Sends each line of the input to the emulator as the body of a control string that opens with `start`.
fn fuzz_strings(start: &[u8], bytes: &[u8]) {
    let bodies = bytes.split(|&byte| byte == b'\n');
    let strings: Vec<u8> = bodies.flat_map(|body| [start, body, b"\x1b\\"].concat()).collect();
    fuzz_emulator(&strings);
}

fn fuzz_key_names(bytes: &[u8]) {
    if let Ok(keys) = keys::parse_keys(&String::from_utf8_lossy(bytes)) {
        assert_eq!(keys::parse_keys(&keys::spell(&keys)).as_ref(), Ok(&keys));
        for key in keys {
            encode(key);
        }
    }
}

fn encode(key: keys::Key) {
    for kitty in [KittyFlags::empty(), KittyFlags::all()] {
        keys::encode_key(key, KeyModes { kitty, other_keys: 2, app_keypad: true, ..KeyModes::default() });
    }
}

fn fuzz_description(bytes: &[u8]) {
    let Ok((description, _)) = tty::parse_description(bytes, "") else { return };
    let mut host = Host::described(description);
    host.set_speed(9600, true, &Config::default().tty);
    let size = Size::new(9, 4);
    let mut painter = Painter::new(&host, size);
    let (mut emulator, config) = small_emulator(size);
    for output in [
        "one\r\n\x1b[4mtwo\x1b[m\r\nthree\r\n123456789",
        "\r\nfour",
        "\x1b[H\x1b[2@\x1b[B\x1b[L\x1b[2B\x1b[P",
    ] {
        emulator.feed(output.as_bytes());
        painter.paint(&session::still_frame(&mut emulator, &config), emulator.palette(), usize::MAX);
    }
}

/// The input's length chooses the host. The input comes in small reads, and then time runs out.
fn fuzz_decoder(bytes: &[u8]) {
    static DECODERS: LazyLock<[Decoder; 2]> = LazyLock::new(|| {
        ["xterm-256color", "vt220"].map(|term| {
            let (host, tables) = Host::shipped(term);
            Decoder::new(&host, &tables)
        })
    });
    let mut decoder = DECODERS[bytes.len() % 2].clone();
    for chunk in bytes.chunks(7) {
        decoder.feed(chunk);
        encode_decoded_keys(&mut decoder, false);
    }
    encode_decoded_keys(&mut decoder, true);
}

fn encode_decoded_keys(decoder: &mut Decoder, timed_out: bool) {
    while let Some(input) = decoder.next(timed_out) {
        if let Input::Key(stroke) = input {
            encode(stroke.press.key);
        }
    }
}

#[cfg(fuzzing)]
mod entry {
    use super::*;

    static TARGET: LazyLock<&FuzzTarget> = LazyLock::new(|| {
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

    // SAFETY: libFuzzer declares the function so, and nothing else defines it.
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
        for FuzzTarget { name, run, samples } in TARGETS {
            let samples = samples();
            let mut rng = fastrand::Rng::with_seed(1);
            assert!(!samples.is_empty(), "{name}");
            for _ in 0..300 {
                let mut bytes = rng.choice(&samples).unwrap().clone();
                for _ in 0..rng.usize(..4) {
                    let at = rng.usize(..bytes.len());
                    let byte = rng.choice(&bytes).copied().unwrap();
                    bytes[at] = if rng.bool() { byte } else { rng.u8(..) };
                }
                run(&bytes);
            }
        }
    }
}

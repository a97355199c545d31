//! The two directions of a session's socket. What passes the checks goes on to what would use it.

use std::sync::{Arc, LazyLock};
use std::time::Instant;

use super::small_emulator;
use crate::config::ConfigSource;
use crate::emulator::Size;
use crate::frame::Composite;
use crate::protocol::samples::{self, FramePipe, bytes_of, messages_in};
use crate::protocol::{FrameDecoder, Greeting, Question, Request, Screen, ToClient, ToServer};
use crate::pty::Program;
use crate::session::{Launch, Session};
use crate::tty::{Decoder, Host, Painter};

/// Larger screens are valid, and only slow the search down.
fn is_small(size: Size) -> bool {
    size.cols.saturating_mul(size.rows) <= 4096
}

pub fn to_server_samples() -> Vec<Vec<u8>> {
    let messages = samples::to_server();
    let mut all: Vec<Vec<u8>> = messages.chunks(3).map(bytes_of).collect();
    all.push(bytes_of(&messages));
    all
}

/// The messages go to one of two seats. An `Attach` is read and not followed, since its config could run
/// anything.
pub fn fuzz_to_server(bytes: &[u8]) {
    let (messages, _) = messages_in::<ToServer>(bytes);
    if messages.is_empty() {
        return;
    }
    let source = ConfigSource {
        overrides: "links.opener=true".parse().into_iter().collect(),
        ..samples::plain_attach().source
    };
    let launch = Launch {
        program: Program::from_words(&["cat"], None),
        is_users_shell: false,
        hold: false,
        awaits_window: false,
    };
    let started = Session::start(
        0.into(),
        source.load().config,
        source.clone(),
        launch,
        Size::new(20, 5),
        Default::default(),
        Arc::new(|| ()),
    );
    let mut session = started.expect("cat runs");
    let now = Instant::now();
    let attach = || crate::protocol::Attach { source: source.clone(), ..samples::plain_attach() };
    let mut seats = [(); 2].map(|()| (session.attach(attach(), now), FramePipe::default()));

    for (index, message) in messages.into_iter().enumerate() {
        let (seat, pipe) = &mut seats[usize::from(index % 4 == 1)];
        match message {
            ToServer::Input(input) => session.input(*seat, input, now),
            ToServer::Resize(geometry) if is_small(geometry.size) && geometry.limit.is_none_or(is_small) => {
                session.resize(*seat, geometry);
            }
            ToServer::Ask(_, Question::Takes(key)) => {
                session.seat(*seat).pipeline().takes(&key);
            }
            _ => continue,
        }
        session.tick(now);
        let mut screen = Screen::default();
        session.compose(*seat, &mut screen, now);
        pipe.carry(&screen);
    }
    session.close();
}

pub fn to_client_samples() -> Vec<Vec<u8>> {
    let mut all: Vec<Vec<u8>> = samples::to_client().chunks(3).map(bytes_of).collect();
    all.push(Greeting { version: 1, session: samples::summary("work") }.to_line());
    let (mut emulator, _) = small_emulator(Size::new(9, 4));
    let mut pipe = FramePipe::default();
    let mut frames = Vec::new();
    for output in [
        "a\x1b[1;31m中e\u{301}\r\n2\r\n3\r\n4",
        "\r\n5",
        "\x1b#6\x1b_Ga=T,f=24,s=1,v=1;AAAA\x1b\\",
        "\x1b[2J",
    ] {
        emulator.feed(output.as_bytes());
        frames.extend(pipe.carry(&samples::screen_of(&mut emulator)));
    }
    all.push(frames);
    all
}

pub fn fuzz_to_client(bytes: &[u8]) {
    static HOST: LazyLock<Host> = LazyLock::new(|| Host::shipped("xterm-256color").0);

    let _ = Greeting::from_line(bytes);
    let mut decoder = FrameDecoder::default();
    let mut painter = Painter::new(&HOST, Size::new(9, 4));
    let mut last = Composite::default();
    for message in messages_in::<ToClient>(bytes).0 {
        match message {
            ToClient::Frame(part) if part.size().is_some_and(|size| !is_small(size)) => return,
            ToClient::Frame(part) => match decoder.decode(part) {
                Ok(Some(screen)) => {
                    screen.composite.damage_since(&last);
                    painter.paint(&screen.clone().flatten(), &screen.default_palette, usize::MAX);
                    for (_, tile) in screen.composite.lines().flat_map(|line| &line.tiles) {
                        tile.pixels(2, 3);
                    }
                    last = screen.composite.clone();
                }
                Ok(None) => {}
                Err(_) => return,
            },
            ToClient::Attached(settings) | ToClient::Request(Request::Configure(settings)) => {
                let mut keys = Decoder::new(&HOST, &settings.tables.tables());
                keys.feed(b"a\x1b[9~\x1bOP\x1b");
                super::encode_decoded_keys(&mut keys, true);
            }
            _ => {}
        }
    }
}

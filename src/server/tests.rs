//! A server on a thread of the test, for the faults that no real client or child can cause.

use std::thread::JoinHandle;

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::*;
use crate::frame::Composite;
use crate::keys::Direction;
use crate::protocol::{ControlCommand, FrameDecoder, Input, NewPane, Question, Request, ToClient, samples};
use crate::pty::Program;
use crate::session::PaneId;
use crate::sockets::{ServerStream, SocketFolder, StreamError};

const TIMEOUT: Option<std::time::Duration> = Some(std::time::Duration::from_secs(60));

fn options(home: &tempfile::TempDir, script: &str) -> ServerOptions {
    let folder = home.path().join("sockets");
    // Unpinned, /dev/null would be watched, and each write to it would reload and clear the notices.
    let source = samples::plain_attach().source.pin();
    let launch = Launch {
        program: Program::from_words(&["sh", "-c", script], None),
        is_users_shell: false,
        hold: false,
        awaits_window: false,
    };
    ServerOptions {
        name: 1.into(),
        is_named: true,
        listener: Listener::claim(&folder, &1.into()),
        folder,
        config: source.load().config,
        source,
        launch,
        size: Size::new(80, 5),
    }
}

struct TestServer {
    home: tempfile::TempDir,
    thread: Option<JoinHandle<()>>,
}

impl TestServer {
    fn start(script: &'static str) -> Self {
        let home = tempfile::tempdir().unwrap();
        let options = options(&home, script);
        let thread = std::thread::spawn(move || {
            let (founder, _) = UnixStream::pair().unwrap();
            Server::new(options, founder, Wakeup::new().unwrap()).unwrap().run();
        });
        Self { home, thread: Some(thread) }
    }

    fn connect(&self) -> (ServerStream, Summary) {
        let folder = SocketFolder::open(&self.home.path().join("sockets")).unwrap();
        let mut stream = ServerStream::connect(&folder, &1.into()).unwrap();
        let greeting = stream.greeting(ServerStream::TIMEOUT).unwrap();
        (stream, greeting.session)
    }

    fn attach(&self) -> TestClient {
        let (mut stream, _) = self.connect();
        stream.send(&ToServer::Attach(Box::new(samples::plain_attach()))).unwrap();
        assert!(matches!(stream.receive(TIMEOUT), Ok(ToClient::Attached(_))));
        stream.send(&ToServer::Ready).unwrap();
        TestClient { stream, decoder: FrameDecoder::default(), requests: Vec::new(), last_answer: 0 }
    }
}

impl Drop for TestServer {
    fn drop(&mut self) {
        if std::thread::panicking() {
            return;
        }
        let (mut stream, _) = self.connect();
        stream
            .send(&ToServer::Control(protocol::Control { pane: None, command: ControlCommand::KillSession }))
            .unwrap();
        assert!(matches!(stream.receive(TIMEOUT), Ok(ToClient::End(Ending::Done))));
        self.thread.take().unwrap().join().unwrap();
    }
}

struct TestClient {
    stream: ServerStream,
    decoder: FrameDecoder,
    requests: Vec<Request>,
    last_answer: u64,
}

impl TestClient {
    fn input(&mut self, input: Input) {
        self.stream.send(&ToServer::Input(input)).unwrap();
    }

    fn next_composite(&mut self) -> Composite {
        loop {
            if let ToClient::Frame(part) = self.stream.receive(TIMEOUT).unwrap()
                && let Some(screen) = self.decoder.decode(part).unwrap()
            {
                return screen.composite.clone();
            }
        }
    }

    /// Reads frames until one has `text`, or returns how the connection has ended.
    fn see(&mut self, text: &str) -> Result<(), Ending> {
        loop {
            match self.stream.receive(TIMEOUT).unwrap() {
                ToClient::Frame(part) => {
                    let Some(screen) = self.decoder.decode(part).unwrap() else { continue };
                    let is_there = screen.composite.lines().any(|line| line.text().contains(text));
                    // The server may have ended the connection since, which the next read reports.
                    let _ = self.stream.send(&ToServer::Ready);
                    if is_there {
                        return Ok(());
                    }
                }
                ToClient::Answer(number, _) => self.last_answer = number,
                ToClient::Request(request) => self.requests.push(request),
                ToClient::End(ending) => return Err(ending),
                _ => {}
            }
        }
    }
}

#[test]
fn panic_in_a_seat_ends_that_client_alone() {
    let server = TestServer::start("cat");
    let mut survivor = server.attach();
    for place in ["tick", "compose"] {
        let mut victim = server.attach();
        victim.input(Input::Remark(format!("panic in {place}")));
        let Err(Ending::Failed(reason)) = victim.see("never shown") else { panic!("the client lives") };
        assert!(reason.contains("`keycap attach 1` returns"), "{reason}");

        survivor.input(Input::Text(format!("after-{place} ")));
        survivor.see(&format!("after-{place}")).unwrap();
        assert_eq!(server.connect().1.clients, 1);
    }
}

#[test]
fn panic_in_a_pane_clears_it_and_keeps_its_child_and_its_clients() {
    let script = r"read go; printf 'panic in pty'; read go; printf '\033]2;panic in pane\007'; read go; echo still here; cat";
    let server = TestServer::start(script);
    let mut client = server.attach();
    for _ in 0..2 {
        client.input(Input::Text("marker".into()));
        client.see("marker").unwrap();
        client.input(Input::Text("\r".into()));
        client.see("cleared after an internal error").unwrap();
    }
    client.input(Input::Text("\r".into()));
    client.see("still here").unwrap();
}

#[test]
fn client_that_does_not_read_stalls_nobody_and_then_gets_only_the_latest() {
    // Each copy is a megabyte, so a few of them fill the socket.
    let script = r#"read go; text=$(head -c 750000 /dev/zero | tr '\0' x | base64 -w0)
        for n in $(seq 40); do printf '\033]52;c;%s\007\033]2;title %s\007step %s\n' "$text" $n $n; read go; done; cat"#;
    let server = TestServer::start(script);
    let mut stalled = server.attach();
    let mut reader = server.attach();
    for step in 1..=40 {
        reader.input(Input::Text("\r".into()));
        reader.see(&format!("step {step}")).unwrap();
        stalled.stream.send(&ToServer::Ask(step, Question::CaughtUp)).unwrap();
    }
    stalled.see("step 40").unwrap();
    let copies = stalled.requests.iter().filter(|request| matches!(request, Request::Copy(..))).count();
    assert!((1..10).contains(&copies), "{copies}");
    assert!(stalled.requests.contains(&Request::Title("title 40".into())));
    stalled.input(Input::Text("typed".into()));
    stalled.see("typed").unwrap();
    assert_eq!(stalled.last_answer, 40);
}

#[test]
fn echo_is_sent_ahead_of_a_flood_in_another_pane_which_then_goes_on() {
    let server = TestServer::start("exec seq 999999999999");
    let (mut script, _) = server.connect();
    let new = NewPane { split: Some(Direction::Right), words: vec!["cat".into()], ..NewPane::default() };
    let command = ControlCommand::Open(new);
    script.send(&ToServer::Control(protocol::Control { pane: None, command })).unwrap();
    assert!(matches!(script.receive(TIMEOUT), Ok(ToClient::Output(id)) if id == "1\n"));

    let mut client = server.attach();
    // A stall of the machine lets the flood through with the echo, as it should, so there are many tries.
    let was_alone = (0..1000).any(|_| {
        let before = client.next_composite();
        client.input(Input::Text("x".into()));
        client.stream.send(&ToServer::Ready).unwrap();
        let after = client.next_composite();
        client.stream.send(&ToServer::Ready).unwrap();
        after.regions[0] == before.regions[0] && after.regions[1] != before.regions[1]
    });
    assert!(was_alone);

    // A key that is never echoed holds the flood back only for a while.
    let first = client.next_composite();
    client.input(Input::Text("\x11".into()));
    client.stream.send(&ToServer::Ready).unwrap();
    while client.next_composite().regions[0] == first.regions[0] {
        client.stream.send(&ToServer::Ready).unwrap();
    }
}

#[test]
fn frame_waits_for_the_rest_of_a_redraw_only_where_it_would_be_seen() {
    // The other pane is a split or a tab, and a key may have gone to the first.
    let split = Some(Direction::Right);
    let end = regex::Regex::new("1").unwrap();
    for (split, has_key, waits) in [(split, false, true), (split, true, false), (None, false, false)] {
        let home = tempfile::tempdir().unwrap();
        let (founder, _client) = UnixStream::pair().unwrap();
        let mut server = Server::new(options(&home, "cat"), founder, Wakeup::new().unwrap()).unwrap();
        // The server is told the time, so nothing here depends on the machine's speed.
        let now = Instant::now();
        server.attach(0, samples::plain_attach(), now);
        let words = ["sh", "-c", "printf %0100d 1; exec cat"].map(Into::into).into();
        let new = NewPane { split, words, keeps_focus: true, ..NewPane::default() };
        let other = server.session.open_pane(PaneId::FIRST, new, None).unwrap();
        while !server.session.screen_matches(other, &end)
            || split.is_some() && server.session.new_bytes_in_sight() < 100
        {
            assert!(Some(now.elapsed()) < TIMEOUT, "the output has not come");
            std::thread::yield_now();
        }
        if has_key {
            server.pacer.expect_echo(now);
        }

        // The client has asked for a frame, and is owed one for an earlier tick.
        let client = server.peers[0].client().unwrap();
        client.is_ready = true;
        client.is_stale = true;

        assert_eq!(server.tick_if_due(now), !waits, "{split:?}, {has_key}");
        assert_eq!(server.serve_clients(now), !waits, "{split:?}, {has_key}");
        if waits {
            let until = server.deadline(now).unwrap();
            assert!(until > now);
            assert!(server.tick_if_due(until));
            assert!(server.serve_clients(until));
        }
        server.close(Cause::Killed);
    }
}

#[test]
fn message_out_of_turn_ends_that_connection_and_silent_ones_keep_nobody_out() {
    let server = TestServer::start("echo ready; cat");
    let (mut stream, _) = server.connect();
    stream.send(&ToServer::Input(Input::Text("typed".into()))).unwrap();
    assert!(
        matches!(stream.receive(TIMEOUT), Ok(ToClient::End(Ending::Failed(reason))) if reason.contains("out of turn"))
    );
    assert!(matches!(stream.receive(TIMEOUT), Err(StreamError::Closed)));

    // Both ends of each connection are in this process, beside the descriptors of other tests.
    let limit = getrlimit(Resource::Nofile);
    setrlimit(Resource::Nofile, Rlimit { current: limit.maximum, ..limit }).unwrap();
    let mut silent: Vec<_> = (0..MAX_PEERS + 1).map(|_| server.connect().0).collect();
    assert!(matches!(silent[0].receive(TIMEOUT), Err(StreamError::Closed)));
    server.attach().see("ready").unwrap();
}

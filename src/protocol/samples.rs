//! A valid message of every kind, for tests and for fuzzing to start from.

use std::time::Duration;

use cursor_icon::CursorIcon;

use super::wire::Message;
use super::*;
use crate::config::{Config, ConfigSource, Scheme};
use crate::emulator::{Emulator, Pixels, Size};
use crate::frame::Frame;
use crate::keys::{Button, ClientTables, Direction, Key, LoneKey, Mods, Pipeline, SessionName, parse_keys};

/// A window with the default config and nothing else.
pub fn plain_attach() -> Attach {
    Attach {
        kind: ClientKind::Window,
        source: ConfigSource { path: Some("/dev/null".into()), ..ConfigSource::default() },
        variables: Variables::new(),
        window_command: None,
        title: None,
        host_device: None,
        dribbles: false,
        font_size: None,
        switches: Vec::new(),
    }
}

pub fn summary(name: &str) -> Summary {
    Summary {
        name: self::name(name),
        pid: 7,
        panes: 1,
        clients: 0,
        is_named: true,
        last_used: 5,
        title: "vim".into(),
    }
}

fn name(name: &str) -> SessionName {
    name.parse().unwrap_or(SessionName::from(0))
}

fn key(name: &str) -> Key {
    parse_keys(name).ok().and_then(|keys| keys.first().copied()).unwrap_or(Key::plain('?'))
}

pub fn to_server() -> Vec<ToServer> {
    let mut attach = plain_attach();
    attach.source.overrides.extend("font.size=9".parse());
    attach.source = attach.source.pin();
    attach.variables.insert("DISPLAY".into(), Some(":0".into()));
    let mouse = |action| {
        Input::Mouse(Mouse {
            action,
            at: Position { col: 2, row: 1, ..Position::default() },
            mods: Mods::SHIFT,
        })
    };
    let mut inputs = vec![
        Input::Modifier(key("shift-l").into()),
        Input::Release(38, Mods::CTRL),
        Input::Text("é中".into()),
        Input::Preedit("한".into()),
        Input::Paste("one\ntwo".into()),
        mouse(MouseAction::Press(Button::Left)),
        mouse(MouseAction::Move),
        mouse(MouseAction::Release(Button::Left)),
        mouse(MouseAction::Scroll(Button::WheelUp)),
        Input::Drop(super::Dropped::Files(vec!["/a b".into()]), Some(Position::default())),
        Input::WindowId(7),
        Input::Focus(true),
        Input::SparePrefix(true),
        Input::HostReorders(true),
        Input::Foreground([1, 2, 3]),
        Input::Background([4, 5, 6]),
        Input::Scheme(Scheme::Light),
        Input::Term("vt100".into()),
        Input::Sessions(vec![summary("work")]),
        Input::SwitchFailed("no".into()),
        Input::Remark("so".into()),
        Input::Problem("oh".into()),
        Input::ScreenReader(true),
    ];
    inputs.extend(["C-]", "[", "pf1", "M-kp-1", "double-mouse-1"].map(|name| Input::Key(key(name).into())));
    let commands = [
        ControlCommand::List,
        ControlCommand::Text { history: true },
        ControlCommand::SendText("ls".into()),
        ControlCommand::SendKeys("C-c up".into()),
        ControlCommand::WaitFor { pattern: "^a+$".into(), timeout: Some(Duration::from_secs(1)) },
        ControlCommand::Action { name: "translate".into(), args: vec!["a".into(), "b".into()] },
        ControlCommand::Open(NewPane {
            split: Some(Direction::Down),
            words: vec!["ls".into()],
            ..NewPane::default()
        }),
        ControlCommand::KillSession,
    ];
    let mut messages = vec![
        ToServer::Attach(Box::new(attach)),
        ToServer::Resize(Geometry {
            size: Size::new(9, 4),
            pixels: Pixels::default(),
            limit: Some(Size::new(8, 3)),
        }),
        ToServer::Ready,
        ToServer::Ask(1, Question::Takes(LoneKey::Pressed(key("shift-l").into()))),
        ToServer::Ask(2, Question::Takes(LoneKey::Remapped(key("control-l")))),
        ToServer::Ask(3, Question::CaughtUp),
        ToServer::Ask(4, Question::MayTellKeys),
        ToServer::Stopped(true),
        ToServer::MayClose,
        ToServer::Leave(Departure::Switch),
    ];
    messages.extend(inputs.into_iter().map(ToServer::Input));
    messages.extend(commands.map(|command| ToServer::Control(Control { pane: Some(0), command })));
    messages
}

/// Every message but the parts of frames.
pub fn to_client() -> Vec<ToClient> {
    let overrides = ["keys.translate.a=b", r#"keys.decode."\e[9~"=f9"#, "bind.global.ESC O P=copy"];
    let source = ConfigSource {
        overrides: overrides.into_iter().flat_map(str::parse).collect(),
        ..plain_attach().source
    };
    let tables = ClientTables::new(&Pipeline::new(source.load().config.key_setup()));
    let settings = Box::new(ClientSettings { tables, ..ClientSettings::new(&Config::default()) });
    let requests = [
        Request::Title("vim".into()),
        Request::Bell,
        Request::Copy(ClipboardKind::Primary, "text".into()),
        Request::Paste(ClipboardKind::Clipboard),
        Request::FontSize(12.0),
        Request::Configure(settings.clone()),
        Request::Redraw,
        Request::Resize(Size::new(9, 4)),
        Request::SetTerm("vt100".into()),
        Request::Suspend,
        Request::Dribble("a\n".into()),
        Request::ListSessions,
        Request::Switch(name("work")),
        Request::NewWindow(Some("/tmp".into())),
        Request::Pointer(CursorIcon::Default),
        Request::ToggleFullscreen,
        Request::Notify(super::Notification { title: "make".into(), body: "done".into() }),
        Request::Close,
        Request::StayOpen,
    ];
    let endings = [
        Ending::Exited(3),
        Ending::Killed(name("a"), 129),
        Ending::Detached(name("b")),
        Ending::Done,
        Ending::Failed("no".into()),
    ];
    let mut messages = vec![
        ToClient::Attached(settings),
        ToClient::Answer(1, true),
        ToClient::Output("a\n".into()),
        ToClient::Renamed(name("c")),
        ToClient::TypedAhead(vec![Input::Text("a".into())]),
    ];
    messages.extend(requests.map(ToClient::Request));
    messages.extend(endings.map(ToClient::End));
    let choice = Choice { label: "Copy".into(), index: 0, count: 2 };
    let dialogs = [
        Dialog::Question("Close?".into()),
        Dialog::Menu(Some(choice)),
        Dialog::List { subject: "Line".into(), advice: "Type".into(), query: "7".into(), choice: None },
    ];
    messages.extend(dialogs.map(|dialog| ToClient::Reading(Box::new(reading(dialog)))));
    messages
}

fn reading(dialog: Dialog) -> Reading {
    let rows = vec![TextRow { text: "a中".into(), widths: vec![1, 2] }];
    Reading {
        is_other_pane: true,
        place: "pane 1 of 2".into(),
        corner: (0, 1),
        size: Size::new(9, 4),
        text: PaneText { rows, rows_above: 0, caret: Some(2), selections: vec![0..1, 1..2] },
        edits: vec![Edit { offset: 1, removed: "b".into(), inserted: "中".into() }],
        dialog: Some(dialog),
        announcements: vec![Announcement::Message("so".into()), Announcement::Status("copy".into())],
    }
}

pub fn screen_of(emulator: &mut Emulator) -> Screen {
    Screen { composite: Frame::of_screen(emulator).into(), ..Screen::default() }
}

pub fn bytes_of<M: Message>(messages: &[M]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for message in messages {
        encode(message, &mut bytes);
    }
    bytes
}

/// The messages in `bytes`, up to the first that is refused.
pub fn messages_in<M: Message>(mut bytes: &[u8]) -> (Vec<M>, Option<ProtocolError>) {
    let mut reader = MessageReader::default();
    let mut messages = Vec::new();
    loop {
        match reader.message() {
            Ok(Some(message)) => messages.push(message),
            Ok(None) if reader.fill(&mut bytes).is_ok_and(|length| length > 0) => {}
            Ok(None) => return (messages, None),
            Err(error) => return (messages, Some(error)),
        }
    }
}

/// A server's encoder and a client's decoder, with bytes between them.
#[derive(Default)]
pub struct FramePipe {
    encoder: FrameEncoder,
    decoder: FrameDecoder,
    received: Screen,
}

impl FramePipe {
    /// Returns the bytes that it took, and panics unless the client has the same screen afterwards.
    pub fn carry(&mut self, screen: &Screen) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.encoder.encode(&mut screen.clone(), |part| encode(&ToClient::Frame(part), &mut bytes));
        let (messages, error) = messages_in(&bytes);
        assert_eq!(error, None);
        for message in messages {
            let ToClient::Frame(part) = message else { panic!("{message:?} is no part of a frame") };
            match self.decoder.decode(part) {
                Ok(Some(screen)) => self.received = screen.clone(),
                Ok(None) => {}
                Err(error) => panic!("{error}"),
            }
        }
        assert_eq!(comparable(&self.received), comparable(screen));
        bytes
    }
}

/// Each side has its own copy of an image, so tiles are compared by where they are and what they show.
fn comparable(screen: &Screen) -> impl PartialEq + std::fmt::Debug + use<> {
    let mut screen = screen.clone();
    let mut tiles = Vec::new();
    let lines = screen.composite.regions.iter_mut().flat_map(|region| &mut region.frame.lines);
    for (row, line) in lines.enumerate() {
        tiles.extend(line.tiles.drain(..).map(|(col, tile)| (row, col, tile.picture.z, tile.pixels(1, 2))));
    }
    (screen, tiles)
}

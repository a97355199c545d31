use super::frames::FramePart;
use super::samples::{self, FramePipe, bytes_of, messages_in, screen_of};
use super::*;
use crate::emulator::tests::{fed, size};
use crate::emulator::{Pixels, Size};
use crate::frame::{Area, Scroll};
use crate::keys::Key;

fn refusal<M: wire::Message>(message: M) -> Option<ProtocolError> {
    messages_in::<M>(&bytes_of(&[message])).1
}

#[test]
fn every_message_arrives_as_it_was_sent_however_the_stream_is_cut() {
    fn check<M: wire::Message + std::fmt::Debug>(sent: &[M]) {
        let mut reader = MessageReader::default();
        let mut received: Vec<M> = Vec::new();
        for piece in bytes_of(sent).chunks(3) {
            reader.fill(piece).unwrap();
            while let Some(message) = reader.message().unwrap() {
                received.push(message);
            }
        }
        assert_eq!(format!("{received:?}"), format!("{sent:?}"));
    }
    check(&samples::to_server());
    check(&samples::to_client());
}

#[test]
fn greeting_of_the_first_version_is_read_and_a_later_one_may_say_more() {
    let line = r#"{"version":1,"session":{"name":"work","pid":7,"panes":1,"clients":0,"is_named":true,"last_used":5,"title":"vim"}}"#;
    let greeting = Greeting { version: 1, session: samples::summary("work") };
    assert_eq!(greeting.to_line(), format!("{line}\n").as_bytes());
    let later = line.replace("\"pid\"", "\"tabs\":[2],\"pid\"");
    assert_eq!(Greeting::from_line(later.as_bytes()), Ok(greeting));
    assert!(Greeting::from_line(line.replace("work", "../x").as_bytes()).is_err());
}

#[test]
fn length_that_is_only_claimed_costs_nothing_and_one_past_the_limit_is_refused() {
    let with_length = |length: usize| messages_in::<ToServer>(&(length as u32).to_le_bytes()).1;
    assert_eq!(with_length(MAX_TEXT_BYTES), None);
    assert_eq!(with_length(2 * MAX_TEXT_BYTES), Some(ProtocolError::TooLong));

    let mut reader = MessageReader::default();
    let mut endless = std::io::repeat(b'x');
    while reader.greeting() == Ok(None) {
        reader.fill(&mut endless).unwrap();
    }
    assert_eq!(reader.greeting(), Err(ProtocolError::TooLong));
}

#[test]
fn text_may_be_long_and_a_list_may_not() {
    assert_eq!(refusal(ToServer::Input(Input::Paste("x".repeat(8 << 20)))), None);
    let command = ControlCommand::Action { name: String::new(), args: vec![String::new(); 3 << 20] };
    assert_eq!(refusal(ToServer::Control(Control { pane: None, command })), Some(ProtocolError::Malformed));
}

#[test]
fn values_that_the_reader_could_not_handle_are_refused() {
    let resize =
        |size, cell| ToServer::Resize(Geometry { size, pixels: Pixels { cell, display: None }, limit: None });
    let with_variable = |name: &str, value: &str| {
        let variables = Variables::from([(name.into(), Some(value.into()))]);
        ToServer::Attach(Box::new(Attach { variables, ..samples::plain_attach() }))
    };
    let mut stroke = Stroke::from(Key::plain('a'));
    stroke.press.others = vec![Key::plain('b'); 1000];
    for message in [
        resize(Size { cols: 0, rows: 1 }, (1, 1)),
        resize(Size { cols: 1, rows: 5000 }, (1, 1)),
        resize(size(1, 1), (usize::MAX, 1)),
        with_variable("LD_PRELOAD", "x"),
        with_variable("DISPLAY", "\0"),
        ToServer::Input(Input::Key(stroke)),
        ToServer::Input(Input::Text("x".repeat(1 << 20))),
    ] {
        assert!(matches!(refusal(message), Some(ProtocolError::Invalid(_))));
    }
    for request in [
        Request::Title("a\x1b[2J".into()),
        Request::FontSize(f32::NAN),
        Request::Resize(Size { cols: 0, rows: 0 }),
    ] {
        assert!(matches!(refusal(ToClient::Request(request)), Some(ProtocolError::Invalid(_))));
    }
}

#[test]
fn parts_of_a_frame_must_fit_it_and_come_in_order() {
    let begin = || FramePart::Begin { background: [0; 3] };
    let layout = |areas: &[(usize, usize)]| {
        let areas = areas.iter().map(|&(col, cols)| Area { col, row: 0, size: Size { cols, rows: 2 } });
        FramePart::Layout(size(4, 2), areas.collect())
    };
    let region = |index, scroll, cursor| FramePart::Region { index, scroll, cursor };
    let then = |part| vec![begin(), layout(&[(0, 1), (1, 3)]), part];
    let cursor = screen_of(&mut fed(size(9, 9), "\x1b[3;1H")).composite.cursor();
    let wide_row = {
        let (parts, _) =
            messages_in(&FramePipe::default().carry(&screen_of(&mut fed(size(9, 1), "too wide"))));
        parts.into_iter().find_map(|message| match message {
            ToClient::Frame(part @ FramePart::Row(..)) => Some(part),
            _ => None,
        })
    };
    for parts in [
        vec![FramePart::End { modes: ChildModes::default() }],
        vec![begin(), begin()],
        vec![begin(), wide_row.clone().unwrap()],
        then(layout(&[(0, 3)])),
        then(layout(&[(0, 2), (1, 2)])),
        then(layout(&[(0, 4), (4, 0)])),
        then(layout(&[(0, 2), (usize::MAX, 2)])),
        then(region(2, None, None)),
        then(region(0, Some(Scroll { rows: 0..3, up: 1 }), None)),
        then(region(0, Some(Scroll { rows: 0..2, up: isize::MIN }), None)),
        then(region(1, None, cursor)),
        then(wide_row.unwrap()),
        then(FramePart::Link(crate::emulator::Tag::link(1), Some("a".repeat(5000)))),
    ] {
        let mut decoder = FrameDecoder::default();
        let accepted: Vec<bool> = parts.into_iter().map(|part| decoder.decode(part).is_ok()).collect();
        assert_eq!(accepted.iter().position(|is_accepted| !is_accepted), Some(accepted.len() - 1));
    }
}

#[test]
fn control_character_in_a_cell_never_reaches_a_host() {
    let mut screen = screen_of(&mut fed(size(3, 1), "abc"));
    let mut bytes = Vec::new();
    screen.composite.regions[0].frame.lines[0].cells[1].ch = 'X';
    FrameEncoder::default().encode(&mut screen, |part| encode(&ToClient::Frame(part), &mut bytes));
    let at = memchr::memmem::find(&bytes, b"aXc").unwrap();
    bytes[at + 1] = 0x1b;

    let mut decoder = FrameDecoder::default();
    let mut text = None;
    for message in messages_in(&bytes).0 {
        let ToClient::Frame(part) = message else { panic!("{message:?}") };
        text = decoder.decode(part).unwrap().map(|screen| screen.clone().flatten().lines[0].text());
    }
    assert_eq!(text.as_deref(), Some("a\u{fffd}c"));
}

#[test]
fn only_what_has_changed_travels() {
    let lines: String = (0..23).map(|number| format!("{number:070}\r\n")).collect();
    let mut emulator = fed(size(80, 24), &lines);
    let mut pipe = FramePipe::default();
    let mut bytes_after = |output: &str| {
        emulator.feed(output.as_bytes());
        pipe.carry(&screen_of(&mut emulator)).len()
    };
    assert!(bytes_after("") > 23 * 70);
    assert_eq!(bytes_after(""), 0);
    assert!(bytes_after("a") < 60);
    assert!(bytes_after("\r\nscrolls") < 100);
}

#[test]
fn image_travels_once_and_is_forgotten_with_its_original() {
    use base64::Engine;

    let mut emulator = crate::emulator::tests::fed(size(20, 8), "");
    emulator.configure(crate::emulator::Settings { image_bytes: 1 << 20, ..Default::default() }, 100);
    let pixels = base64::engine::general_purpose::STANDARD.encode([7; 40 * 40 * 3]);
    let mut pipe = FramePipe::default();
    let mut bytes_after = |output: &str| {
        emulator.feed(output.as_bytes());
        pipe.carry(&screen_of(&mut emulator))
    };
    bytes_after("");
    assert!(bytes_after(&format!("\x1b_Ga=T,i=1,q=2,f=24,s=40,v=40;{pixels}\x1b\\")).len() > 40 * 40 * 4);
    assert!(bytes_after("\r\n\x1b_Ga=p,i=1,q=2\x1b\\").len() < 300);
    let last = [bytes_after("\x1b_Ga=d,d=I,i=1\x1b\\"), bytes_after("x")].concat();
    assert!(format!("{:?}", messages_in::<ToClient>(&last).0).contains("ForgetBitmap"));
}

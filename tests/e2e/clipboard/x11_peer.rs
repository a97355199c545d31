//! The other end of an X11 selection, which a test moves one step at a time.

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt, CreateWindowAux, EventMask, GetPropertyReply, PropMode,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, SelectionRequestEvent, Timestamp, WindowClass,
};
use x11rb::wrapper::ConnectionExt as _;

use crate::support::{Desk, eventually, eventually_eq};

/// A window on the desk's own connection. Waiting for one kind of event discards all others.
pub struct Peer<'a> {
    desk: &'a Desk,
    pub window: u32,
}

impl<'a> Peer<'a> {
    pub fn new(desk: &'a Desk) -> Self {
        let window = desk.x.generate_id().unwrap();
        let root = desk.x.setup().roots[0].root;
        let attributes = CreateWindowAux::new();
        let class = WindowClass::INPUT_ONLY;
        desk.x.create_window(0, window, root, 0, 0, 1, 1, 0, class, 0, &attributes).unwrap();
        Self { desk, window }
    }

    /// The empty name stands for `None`.
    pub fn atom(&self, name: &str) -> Atom {
        if name.is_empty() {
            return x11rb::NONE;
        }
        self.desk.x.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    pub fn name(&self, atom: Atom) -> String {
        if atom == x11rb::NONE {
            return String::new();
        }
        String::from_utf8(self.desk.x.get_atom_name(atom).unwrap().reply().unwrap().name).unwrap()
    }

    fn wait<T>(&self, pick: impl Fn(Event) -> Option<T>) -> T {
        self.desk.x.flush().unwrap();
        loop {
            if let Some(picked) = pick(self.desk.x.wait_for_event().unwrap()) {
                return picked;
            }
        }
    }

    pub fn die(self) {
        self.desk.x.destroy_window(self.window).unwrap().check().unwrap();
    }

    /// Asks for the clipboard, and returns the property that the answer names.
    pub fn ask_at(&self, target: &str, property: &str, time: Timestamp) -> String {
        let [selection, target, property] = ["CLIPBOARD", target, property].map(|name| self.atom(name));
        self.desk.x.convert_selection(self.window, selection, target, property, time).unwrap();
        let answer = self.wait(|event| if let Event::SelectionNotify(it) = event { Some(it) } else { None });
        let echoed = (answer.requestor, answer.selection, answer.target, answer.time);
        assert_eq!(echoed, (self.window, selection, target, time));
        self.name(answer.property)
    }

    pub fn ask(&self, target: &str, property: &str) -> String {
        self.ask_at(target, property, x11rb::CURRENT_TIME)
    }

    fn property(&self, delete: bool, window: u32, property: Atom) -> GetPropertyReply {
        let request = self.desk.x.get_property(delete, window, property, AtomEnum::ANY, 0, u32::MAX / 4);
        request.unwrap().reply().unwrap()
    }

    /// Waits for a property of this window, deletes it, and returns its type and its value.
    pub fn take(&self, property: &str) -> (String, Vec<u8>) {
        let reply = eventually(|| match self.property(true, self.window, self.atom(property)) {
            reply if reply.type_ == x11rb::NONE => Err(format!("{property} has not been written")),
            reply => Ok(reply),
        });
        (self.name(reply.type_), reply.value)
    }

    /// Takes pieces up to the empty one.
    pub fn take_pieces(&self, property: &str) -> Vec<u8> {
        let pieces = std::iter::repeat_with(|| self.take(property).1);
        pieces.take_while(|piece| !piece.is_empty()).flatten().collect()
    }

    /// The names in a list of atoms, with commas between.
    pub fn read_atoms(&self, window: u32, property: Atom) -> String {
        let reply = self.property(false, window, property);
        reply.value32().unwrap().map(|atom| self.name(atom)).collect::<Vec<_>>().join(",")
    }

    pub fn write_pairs(&self, property: &str, names: &str) {
        let atoms: Vec<_> = names.split(',').map(|name| self.atom(name)).collect();
        let [property, type_] = [property, "ATOM_PAIR"].map(|name| self.atom(name));
        self.desk.x.change_property32(PropMode::REPLACE, self.window, property, type_, &atoms).unwrap();
    }

    pub fn own(&self, selection: &str) {
        let request = self.desk.x.set_selection_owner(self.window, self.atom(selection), x11rb::CURRENT_TIME);
        request.unwrap().check().unwrap();
    }

    pub fn next_request(&self) -> SelectionRequestEvent {
        self.wait(|event| if let Event::SelectionRequest(it) = event { Some(it) } else { None })
    }

    /// Refuses every request up to one for `target`.
    pub fn request_for(&self, target: &str) -> SelectionRequestEvent {
        loop {
            let request = self.next_request();
            if request.target == self.atom(target) {
                return request;
            }
            self.notify(&request, x11rb::NONE);
        }
    }

    pub fn notify(&self, request: &SelectionRequestEvent, property: Atom) {
        let SelectionRequestEvent { time, requestor, selection, target, .. } = *request;
        let response_type = SELECTION_NOTIFY_EVENT;
        let answer =
            SelectionNotifyEvent { response_type, sequence: 0, time, requestor, selection, target, property };
        self.desk.x.send_event(false, requestor, EventMask::NO_EVENT, answer).unwrap().check().unwrap();
    }

    fn write(&self, request: &SelectionRequestEvent, type_: &str, bytes: &[u8]) {
        let SelectionRequestEvent { requestor, property, .. } = *request;
        let written =
            self.desk.x.change_property8(PropMode::APPEND, requestor, property, self.atom(type_), bytes);
        written.unwrap().check().unwrap();
    }

    pub fn answer(&self, request: &SelectionRequestEvent, type_: &str, bytes: &[u8]) {
        self.write(request, type_, bytes);
        self.notify(request, request.property);
    }

    pub fn announce_pieces(&self, request: &SelectionRequestEvent) {
        let SelectionRequestEvent { requestor, property, .. } = *request;
        self.desk
            .x
            .change_property32(PropMode::REPLACE, requestor, property, self.atom("INCR"), &[1])
            .unwrap();
        self.notify(request, property);
    }

    /// Waits until the requestor has taken the piece before.
    pub fn send_piece(&self, request: &SelectionRequestEvent, bytes: &[u8]) {
        self.expect_taken(request);
        self.write(request, "UTF8_STRING", bytes);
    }

    pub fn expect_taken(&self, request: &SelectionRequestEvent) {
        eventually_eq(|| self.property(false, request.requestor, request.property).type_, x11rb::NONE);
    }
}

//! Changing the tree, and telling a screen reader of each change.

use std::collections::HashMap;

use zbus::Message;
use zbus::zvariant::Value;

use super::ReaderBus;
use super::tree::{Node, NodeId, States, for_bus};

const OBJECT_EVENTS: &str = "org.a11y.atspi.Event.Object";
const WINDOW_EVENTS: &str = "org.a11y.atspi.Event.Window";

/// Every event has a kind, two numbers and a value. Their meanings depend on the event.
type Details<'a> = (&'a str, usize, usize, Value<'a>);

pub fn number(count: usize) -> i32 {
    i32::try_from(count).unwrap_or(i32::MAX)
}

fn no_value() -> Value<'static> {
    Value::I32(0)
}

impl ReaderBus {
    fn emit(&self, source: NodeId, interface: &str, name: &str, (kind, first, second, value): Details) {
        let body = (kind, number(first), number(second), value, HashMap::<&str, Value>::new());
        match Message::signal(source.path(), interface, name).and_then(|signal| signal.build(&body)) {
            Ok(signal) => {
                self.send(signal);
            }
            Err(error) => log::warn!("an event for the screen reader could not be written: {error}"),
        }
    }

    /// Changes an object without telling of it, and returns what `change` does.
    pub(super) fn change<T>(&self, id: NodeId, change: impl FnOnce(&mut Node) -> T) -> Option<T> {
        self.tree().get_mut(id).map(change)
    }

    pub(super) fn add(&self, parent: NodeId, node: Node) -> NodeId {
        let id = self.tree().add(parent, node);
        self.tell_of_child("add", id);
        id
    }

    pub(super) fn remove(&self, id: NodeId) {
        self.tell_of_child("remove", id);
        self.tree().retire(id);
    }

    fn tell_of_child(&self, kind: &str, id: NodeId) {
        let tree = self.tree();
        let Some((node, index)) = tree.get(id).zip(tree.index_in_parent(id)) else { return };
        let (connection, path) = tree.reference(id);
        let child = Value::new((connection, path.into_inner()));
        self.emit(node.parent, OBJECT_EVENTS, "ChildrenChanged", (kind, index, 0, child));
    }

    /// `name` is what AT-SPI calls the state.
    pub(super) fn set_state(&self, id: NodeId, (state, name): (States, &str), is_set: bool) {
        self.change(id, |node| node.states.set(state, is_set));
        self.emit(id, OBJECT_EVENTS, "StateChanged", (name, is_set.into(), 0, no_value()));
    }

    /// The event leaves the new name out, so a reader forgets the old one and says nothing. A title changes
    /// with each command.
    pub(super) fn rename(&self, id: NodeId, name: &str) {
        let name = for_bus(name);
        let old = self.change(id, |node| std::mem::replace(&mut node.name, name.clone()));
        if old != Some(name) {
            self.emit(id, OBJECT_EVENTS, "PropertyChange", ("accessible-name", 0, 0, no_value()));
        }
    }

    /// Has a reader say something about the object that has the focus. Orca 43 knows no event for that, and
    /// reads a new description instead. It is taken back at once, so that the same can be said again.
    pub(super) fn say(&self, focus: NodeId, text: &str) {
        let lasting = self.change(focus, |node| node.description.clone()).unwrap_or_default();
        for description in [for_bus(text), lasting] {
            let details = ("accessible-description", 0, 0, description.into());
            self.emit(focus, OBJECT_EVENTS, "PropertyChange", details);
        }
    }

    pub(super) fn tell_of_window(&self, frame: NodeId, event: &str) {
        self.emit(frame, WINDOW_EVENTS, event, ("", 0, 0, "".into()));
    }

    /// `kind` is `insert` or `delete`.
    pub(super) fn tell_of_text(&self, id: NodeId, kind: &str, offset: usize, text: &str) {
        if !text.is_empty() {
            let details = (kind, offset, text.chars().count(), for_bus(text).into());
            self.emit(id, OBJECT_EVENTS, "TextChanged", details);
        }
    }

    pub(super) fn tell_of_caret(&self, id: NodeId, offset: usize) {
        self.emit(id, OBJECT_EVENTS, "TextCaretMoved", ("", offset, 0, no_value()));
    }

    pub(super) fn tell_of_selection(&self, id: NodeId) {
        self.emit(id, OBJECT_EVENTS, "TextSelectionChanged", ("", 0, 0, no_value()));
    }
}

//! The objects of a question, a menu or a list.

use std::mem::discriminant;

use super::ReaderBus;
use super::text::Text;
use super::tree::{Node, NodeId, Role, for_bus};
use crate::protocol::{Choice, Dialog};

/// A dialog that is in the tree. Of a menu's or a list's entries, only the highlighted one is.
pub struct ShownDialog {
    dialog: Dialog,
    pub node: NodeId,
    field: Option<NodeId>,
    item: Option<NodeId>,
}

fn choice_of(dialog: &Dialog) -> Option<&Choice> {
    match dialog {
        Dialog::Question(_) => None,
        Dialog::Menu(choice) | Dialog::List { choice, .. } => choice.as_ref(),
    }
}

impl ShownDialog {
    pub fn open(bus: &ReaderBus, frame: NodeId, dialog: Dialog) -> Self {
        let node = match &dialog {
            Dialog::Question(text) => Node::new(Role::Alert, text),
            Dialog::Menu(_) => Node::new(Role::Menu, "Keycap"),
            Dialog::List { subject, advice, .. } => {
                Node { description: for_bus(advice), ..Node::new(Role::Dialog, subject) }
            }
        };
        let node = bus.add(frame, node);
        let mut shown = Self { dialog, node, field: None, item: None };
        if let Dialog::List { query, .. } = &shown.dialog {
            let field = Node { text: Some(Text::of_field(query)), ..Node::new(Role::Entry, "") };
            shown.field = Some(bus.add(node, field));
        }
        shown.add_item(bus);
        shown
    }

    /// Whether `dialog` is this one at a later moment.
    pub fn can_become(&self, dialog: &Dialog) -> bool {
        match (&self.dialog, dialog) {
            (Dialog::Question(old), Dialog::Question(new)) => old == new,
            (Dialog::List { subject: old, .. }, Dialog::List { subject: new, .. }) => old == new,
            (old, new) => discriminant(old) == discriminant(new),
        }
    }

    /// Returns the entry that is no longer highlighted, to be removed once the focus has left it.
    pub fn update(&mut self, bus: &ReaderBus, dialog: Dialog) -> Option<NodeId> {
        let old = std::mem::replace(&mut self.dialog, dialog);
        if let (Dialog::List { query: old, .. }, Dialog::List { query: new, .. }, Some(field)) =
            (&old, &self.dialog, self.field)
        {
            retype(bus, field, old, new);
        }
        let label = |dialog| choice_of(dialog).map(|choice| &choice.label);
        if label(&old) == label(&self.dialog) {
            return None;
        }
        let left = self.item.take();
        self.add_item(bus);
        left
    }

    pub fn focus(&self) -> NodeId {
        self.item.or(self.field).unwrap_or(self.node)
    }

    fn add_item(&mut self, bus: &ReaderBus) {
        let Some(choice) = choice_of(&self.dialog) else { return };
        let role = if matches!(self.dialog, Dialog::Menu(_)) { Role::MenuItem } else { Role::ListItem };
        let position = (choice.index < choice.count).then_some((choice.index, choice.count));
        self.item = Some(bus.add(self.node, Node { position, ..Node::new(role, &choice.label) }));
    }
}

/// A query changes only at its end.
fn retype(bus: &ReaderBus, field: NodeId, old: &str, new: &str) {
    if old == new {
        return;
    }
    bus.change(field, |node| node.text = Some(Text::of_field(new)));
    let kept = old.chars().zip(new.chars()).take_while(|(old, new)| old == new).count();
    let rest = |text: &str| text.chars().skip(kept).collect::<String>();
    bus.tell_of_text(field, "delete", kept, &rest(old));
    bus.tell_of_text(field, "insert", kept, &rest(new));
    bus.tell_of_caret(field, new.chars().count());
}

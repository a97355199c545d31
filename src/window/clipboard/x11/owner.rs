//! Owning X11's selections, and answering every request for them.

use rustc_hash::FxHashMap;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt, EventMask, SELECTION_NOTIFY_EVENT, SelectionNotifyEvent,
    SelectionRequestEvent, Timestamp,
};

use super::super::encoding::CopiedText;
use super::super::error::ClipboardError;
use super::connection::{X11Connection, unless_refused};
use super::sender::{Destination, Sender, write_words};

/// A request for more targets than this at once is refused.
const MAX_MULTIPLE_PAIRS: u32 = 256;

/// A selection that is ours.
struct Ownership {
    selection: Atom,
    text: CopiedText,
    since: Timestamp,
}

/// Offers text to other programs. It owns the text of each selection, and the transfers, which go on after
/// their selection has been lost.
#[derive(Default)]
pub struct Owner {
    owned: FxHashMap<Atom, Ownership>,
    pub sender: Sender,
    awaits_manager: bool,
}

impl Owner {
    pub fn acquire(
        &mut self,
        x11: &mut X11Connection,
        selection: Atom,
        text: String,
    ) -> Result<(), ClipboardError> {
        let since = x11.now()?;
        x11.connection.set_selection_owner(x11.window, selection, since)?;
        self.owned.insert(selection, Ownership { selection, text: CopiedText::new(text), since });
        // The request has no effect and no error if another program has made a later one.
        self.forget_if_lost(x11, selection)?;
        if self.owned.contains_key(&selection) { Ok(()) } else { Err(ClipboardError::Refused) }
    }

    /// This asks the server, since a `SelectionClear` can be older than our latest copy, or still on its way.
    pub fn forget_if_lost(&mut self, x11: &X11Connection, selection: Atom) -> Result<(), ClipboardError> {
        if self.owned.contains_key(&selection) && x11.owner_of(selection)? != x11.window {
            self.owned.remove(&selection);
        }
        Ok(())
    }

    pub fn text(&self, selection: Atom) -> Option<&str> {
        self.owned.get(&selection).map(|ownership| ownership.text.as_str())
    }

    pub fn answer(
        &mut self,
        x11: &mut X11Connection,
        request: &SelectionRequestEvent,
    ) -> Result<(), ClipboardError> {
        let converted = self.convert_request(x11, request);
        let answer = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time: request.time,
            requestor: request.requestor,
            selection: request.selection,
            target: request.target,
            property: if let Ok(Some(property)) = converted { property } else { x11rb::NONE },
        };
        x11.connection.send_event(false, request.requestor, EventMask::NO_EVENT, answer)?;
        converted.map(drop)
    }

    /// Writes what was asked for. Returns the property that it is in, or `None` to refuse.
    fn convert_request(
        &mut self,
        x11: &mut X11Connection,
        request: &SelectionRequestEvent,
    ) -> Result<Option<Atom>, ClipboardError> {
        let Some(ownership) = self.owned.get(&request.selection) else { return Ok(None) };
        // A read of ours never comes here, and a transfer would change which events its window gets.
        if x11.has_created(request.requestor) || !is_within(request.time, ownership.since, x11.now()?) {
            return Ok(None);
        }
        // The oldest programs name no property.
        let is_obsolete = request.property == x11rb::NONE;
        let property = if is_obsolete { request.target } else { request.property };
        let destination = Destination { window: request.requestor, property };
        let is_converted = if request.target == x11.atoms.MULTIPLE {
            !is_obsolete && ownership.convert_multiple(x11, &mut self.sender, destination)?
        } else {
            ownership.convert(x11, &mut self.sender, request.target, destination)?
        };
        Ok(is_converted.then_some(property))
    }

    /// A clipboard manager then reads the clipboard as any program does, and answers when it has all of it.
    pub fn ask_manager_to_save(&mut self, x11: &mut X11Connection) -> Result<(), ClipboardError> {
        let atoms = x11.atoms;
        self.forget_if_lost(x11, atoms.CLIPBOARD)?;
        if !self.owned.contains_key(&atoms.CLIPBOARD) {
            return Ok(());
        }
        let list = Destination { window: x11.window, property: atoms.KEYCAP_SELECTION };
        write_words(x11, list, AtomEnum::ATOM.into(), &atoms.text_targets())?;
        let time = x11.now()?;
        // With no manager, the server itself refuses at once.
        let manager = atoms.CLIPBOARD_MANAGER;
        x11.connection.convert_selection(list.window, manager, atoms.SAVE_TARGETS, list.property, time)?;
        self.awaits_manager = true;
        Ok(())
    }

    pub fn manager_answered(&mut self) {
        self.awaits_manager = false;
    }

    pub fn is_sending(&self) -> bool {
        self.awaits_manager || self.sender.is_busy()
    }
}

impl Ownership {
    /// Returns whether the target has been written.
    fn convert(
        &self,
        x11: &X11Connection,
        sender: &mut Sender,
        target: Atom,
        destination: Destination,
    ) -> Result<bool, ClipboardError> {
        let atoms = &x11.atoms;
        let can_be_saved = self.selection == atoms.CLIPBOARD;
        sender.cancel(x11, destination)?;
        if target == atoms.TARGETS {
            let mut targets = vec![atoms.TARGETS, atoms.MULTIPLE, atoms.TIMESTAMP];
            // This tells a clipboard manager that it need not take a copy before we ask it to.
            targets.extend(can_be_saved.then_some(atoms.SAVE_TARGETS));
            targets.extend(atoms.text_targets());
            return write_words(x11, destination, AtomEnum::ATOM.into(), &targets);
        }
        if target == atoms.TIMESTAMP {
            return write_words(x11, destination, AtomEnum::INTEGER.into(), &[self.since]);
        }
        if target == atoms.SAVE_TARGETS && can_be_saved {
            return write_words(x11, destination, atoms.NULL, &[]);
        }
        // TEXT leaves the choice to us, and a program that asks for it may be older than UTF8_STRING.
        let type_ = match target {
            _ if target != atoms.TEXT => target,
            _ if self.text.fits_latin1() => atoms.STRING,
            _ => atoms.COMPOUND_TEXT,
        };
        match atoms.encoding(type_) {
            Some(encoding) if atoms.text_targets().contains(&target) => {
                sender.send(x11, destination, type_, self.text.encode(encoding))
            }
            _ => Ok(false),
        }
    }

    /// `list` holds pairs of a target and a property. Each target that fails is replaced there by `None`.
    fn convert_multiple(
        &self,
        x11: &X11Connection,
        sender: &mut Sender,
        list: Destination,
    ) -> Result<bool, ClipboardError> {
        let Destination { window, property } = list;
        let request =
            x11.connection.get_property(false, window, property, AtomEnum::ANY, 0, 2 * MAX_MULTIPLE_PAIRS)?;
        let Some(reply) = unless_refused(request.reply())? else { return Ok(false) };
        let Some(words) = reply.value32() else { return Ok(false) };
        let mut words: Vec<Atom> = words.collect();
        let (pairs, rest) = words.as_chunks_mut();
        if reply.bytes_after > 0 || !rest.is_empty() {
            return Ok(false);
        }
        let mut has_failures = false;
        for [target, property] in pairs {
            let destination = Destination { window, property: *property };
            if *property == x11rb::NONE || !self.convert(x11, sender, *target, destination)? {
                *target = x11rb::NONE;
                has_failures = true;
            }
        }
        if has_failures { write_words(x11, list, reply.type_, &words) } else { Ok(true) }
    }
}

/// Whether a request was made while we have owned the selection. The server's clock wraps after 49 days.
fn is_within(time: Timestamp, since: Timestamp, now: Timestamp) -> bool {
    let offset = time.wrapping_sub(since);
    // Many programs send no time, against the ICCCM. One that is a little ahead does no harm either.
    time == x11rb::CURRENT_TIME || offset <= now.wrapping_sub(since).max(Timestamp::MAX / 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_of_a_request_is_judged_across_a_wrap_and_after_weeks() {
        const DAY: u32 = 24 * 60 * 60 * 1000;
        assert!(is_within(100, 100, 200));
        assert!(!is_within(99, 100, 200));
        assert!(is_within(5, u32::MAX - 5, 10));
        assert!(!is_within(u32::MAX - 5, 5, 10));
        assert!(is_within(30 * DAY, 100, 30 * DAY));
        assert!(!is_within(99, 100, 30 * DAY));
    }
}

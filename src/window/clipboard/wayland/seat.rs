//! One of the compositor's seats: its selections, and the input that entitles us to set them.

use std::time::Instant;

use smithay_client_toolkit::reexports::protocols::wp::primary_selection::zv1::client::zwp_primary_selection_device_v1::ZwpPrimarySelectionDeviceV1;
use wayland_client::backend::ObjectId;
use wayland_client::protocol::wl_data_device::WlDataDevice;
use wayland_client::protocol::wl_keyboard::{self, WlKeyboard};
use wayland_client::protocol::wl_pointer::{self, WlPointer};
use wayland_client::protocol::wl_seat::{self, Capability, WlSeat};
use wayland_client::{Connection, Dispatch, Proxy, QueueHandle, WEnum};

use super::super::encoding::CopiedText;
use super::drag::Drag;
use super::objects::{Offer, Source};
use super::state::State;
use crate::protocol::ClipboardKind;

/// The number of a seat in the registry. Each object of the seat carries it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SeatName(pub u32);

/// One selection of one seat.
#[derive(Default)]
pub struct Selection {
    /// What the compositor has last said that the selection holds.
    pub offer: Option<Offer>,
    /// Whether it has said so since our latest request.
    pub has_changed: bool,
    /// What was last copied here. Each of our sources gives out this text.
    pub text: Option<CopiedText>,
    pub source: Option<Source>,
    /// Whether the compositor is known to have taken `source`. Without the focus, that does not always show.
    pub is_confirmed: bool,
    /// A source that the compositor has yet to take or refuse.
    pub candidate: Option<Source>,
    /// The serial with which `text` was refused, while an earlier source of ours held the selection.
    pub refused_serial: Option<u32>,
}

impl Selection {
    pub fn is_ours(&self) -> bool {
        self.source.is_some() && self.is_confirmed
    }

    pub fn own_text(&self) -> Option<&str> {
        self.text.as_ref().filter(|_| self.is_ours()).map(CopiedText::as_str)
    }

    pub fn set_offer(&mut self, offer: Option<Offer>) {
        self.offer = offer;
        self.has_changed = true;
    }

    pub fn source_cancelled(&mut self, id: &ObjectId) {
        self.candidate.take_if(|source| source.id() == *id);
        if self.source.take_if(|source| source.id() == *id).is_some() && self.candidate.is_none() {
            self.text = None;
        }
    }
}

/// A seat. It owns its devices, and a keyboard and a pointer that are heard only for their serials.
///
/// None of these is released when the seat goes. Some versions of wlroots have destroyed them by then, and take
/// the request for an error that ends the connection.
pub struct Seat {
    pub name: SeatName,
    pub proxy: WlSeat,
    keyboard: Option<WlKeyboard>,
    pointer: Option<WlPointer>,
    pub data_device: Option<WlDataDevice>,
    pub primary_device: Option<ZwpPrimarySelectionDeviceV1>,
    /// Whether one of our windows has this seat's keyboard.
    pub has_focus: bool,
    /// The serial of the latest input, and when that came.
    pub serial: Option<u32>,
    pub used_at: Option<Instant>,
    pub drag: Option<Drag>,
    clipboard: Selection,
    primary: Selection,
}

impl Seat {
    pub fn new(name: SeatName, proxy: WlSeat) -> Self {
        Self {
            name,
            proxy,
            keyboard: None,
            pointer: None,
            data_device: None,
            primary_device: None,
            has_focus: false,
            serial: None,
            used_at: None,
            drag: None,
            clipboard: Selection::default(),
            primary: Selection::default(),
        }
    }

    pub fn selection(&mut self, kind: ClipboardKind) -> &mut Selection {
        match kind {
            ClipboardKind::Clipboard => &mut self.clipboard,
            ClipboardKind::Primary => &mut self.primary,
        }
    }

    /// Replaces the keyboard object, if it has the focus and can be released.
    pub fn renew_keyboard(&mut self, queue: &QueueHandle<State>) {
        if self.has_focus && self.proxy.version() >= wl_keyboard::REQ_RELEASE_SINCE {
            self.release_keyboard();
            self.keyboard = Some(self.proxy.get_keyboard(queue, self.name));
        }
    }

    fn set_capabilities(&mut self, capabilities: Capability, queue: &QueueHandle<State>) {
        if !capabilities.contains(Capability::Keyboard) {
            self.release_keyboard();
        } else if self.keyboard.is_none() {
            self.keyboard = Some(self.proxy.get_keyboard(queue, self.name));
        }
        if !capabilities.contains(Capability::Pointer) {
            self.release_pointer();
        } else if self.pointer.is_none() {
            self.pointer = Some(self.proxy.get_pointer(queue, self.name));
        }
    }

    fn release_keyboard(&mut self) {
        self.has_focus = false;
        if let Some(keyboard) = self.keyboard.take()
            && keyboard.version() >= wl_keyboard::REQ_RELEASE_SINCE
        {
            keyboard.release();
        }
    }

    fn release_pointer(&mut self) {
        if let Some(pointer) = self.pointer.take()
            && pointer.version() >= wl_pointer::REQ_RELEASE_SINCE
        {
            pointer.release();
        }
    }

    fn note_input(&mut self, serial: u32) {
        // The event for a new keyboard object can repeat the serial from when the focus came.
        if self.serial.is_none_or(|latest| serial.wrapping_sub(latest) < u32::MAX / 2) {
            self.serial = Some(serial);
        }
        self.used_at = Some(Instant::now());
    }
}

impl Dispatch<WlSeat, SeatName> for State {
    fn event(
        state: &mut Self,
        _: &WlSeat,
        event: wl_seat::Event,
        name: &SeatName,
        _: &Connection,
        queue: &QueueHandle<Self>,
    ) {
        if let wl_seat::Event::Capabilities { capabilities: WEnum::Value(capabilities) } = event
            && let Some(seat) = state.seat(*name)
        {
            seat.set_capabilities(capabilities, queue);
        }
    }
}

impl Dispatch<WlKeyboard, SeatName> for State {
    fn event(
        state: &mut Self,
        _: &WlKeyboard,
        event: wl_keyboard::Event,
        name: &SeatName,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        let Some(seat) = state.seat(*name) else { return };
        match event {
            wl_keyboard::Event::Enter { serial, .. } => {
                seat.has_focus = true;
                seat.note_input(serial);
            }
            wl_keyboard::Event::Leave { .. } => seat.has_focus = false,
            wl_keyboard::Event::Key { serial, .. } => seat.note_input(serial),
            _ => {}
        }
    }
}

impl Dispatch<WlPointer, SeatName> for State {
    fn event(
        state: &mut Self,
        _: &WlPointer,
        event: wl_pointer::Event,
        name: &SeatName,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let wl_pointer::Event::Button { serial, .. } = event
            && let Some(seat) = state.seat(*name)
        {
            seat.note_input(serial);
        }
    }
}

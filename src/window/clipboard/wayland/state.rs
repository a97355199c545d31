//! Following the registry, and the events of both protocols for selections.

use std::os::fd::OwnedFd;

use smithay_client_toolkit::reexports::protocols::wp::primary_selection::zv1::client::{
    zwp_primary_selection_device_manager_v1::ZwpPrimarySelectionDeviceManagerV1 as PrimaryManager,
    zwp_primary_selection_device_v1::{self as primary_device, ZwpPrimarySelectionDeviceV1 as PrimaryDevice},
    zwp_primary_selection_offer_v1::{self as primary_offer, ZwpPrimarySelectionOfferV1 as PrimaryOffer},
    zwp_primary_selection_source_v1::{self as primary_source, ZwpPrimarySelectionSourceV1 as PrimarySource},
};
use wayland_client::backend::ObjectId;
use wayland_client::protocol::wl_data_device::{self, WlDataDevice};
use wayland_client::protocol::wl_data_device_manager::{DndAction, WlDataDeviceManager};
use wayland_client::protocol::wl_data_offer::{self, WlDataOffer};
use wayland_client::protocol::wl_data_source::{self, WlDataSource};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_seat::WlSeat;
use wayland_client::{Connection, Dispatch, Proxy, QueueHandle, WEnum, delegate_noop, event_created_child};
use winit::dpi::LogicalPosition;

use super::super::encoding::Encoding;
use super::super::error::ClipboardError;
use super::drag::Drag;
use super::objects::{Offer, OfferData, Source, TEXT_TYPES};
use super::pipes::Outgoing;
use super::seat::{Seat, SeatName};
use crate::protocol::ClipboardKind;

/// What the events on the queue have told so far. It owns the seats, and the pipes that are being written.
#[derive(Default)]
pub struct State {
    data_manager: Option<WlDataDeviceManager>,
    primary_manager: Option<PrimaryManager>,
    pub seats: Vec<Seat>,
    pub outgoing: Outgoing,
    /// The drops that have yet to be read.
    pub dropped: Vec<Drag>,
}

impl State {
    pub fn seat(&mut self, name: SeatName) -> Option<&mut Seat> {
        self.seats.iter_mut().find(|seat| seat.name == name)
    }

    /// Makes a source of text, and asks the compositor to make it the seat's selection.
    pub fn offer_source(
        &self,
        name: SeatName,
        kind: ClipboardKind,
        queue: &QueueHandle<Self>,
    ) -> Result<Source, ClipboardError> {
        let seat = self.seats.iter().find(|seat| seat.name == name).ok_or(ClipboardError::NoInput)?;
        let serial = seat.serial.ok_or(ClipboardError::NoInput)?;
        match kind {
            ClipboardKind::Clipboard => {
                let protocol = self.data_manager.as_ref().zip(seat.data_device.as_ref());
                let (manager, device) = protocol.ok_or(ClipboardError::Unsupported)?;
                let source = manager.create_data_source(queue, name);
                for mime_type in TEXT_TYPES {
                    source.offer(mime_type.into());
                }
                device.set_selection(Some(&source), serial);
                Ok(Source::Data(source))
            }
            ClipboardKind::Primary => {
                let protocol = self.primary_manager.as_ref().zip(seat.primary_device.as_ref());
                let (manager, device) = protocol.ok_or(ClipboardError::Unsupported)?;
                let source = manager.create_source(queue, name);
                for mime_type in TEXT_TYPES {
                    source.offer(mime_type.into());
                }
                device.set_selection(Some(&source), serial);
                Ok(Source::Primary(source))
            }
        }
    }

    /// The seats and the managers are announced in any order.
    fn create_devices(&mut self, queue: &QueueHandle<Self>) {
        for seat in &mut self.seats {
            if let (Some(manager), None) = (&self.data_manager, &seat.data_device) {
                seat.data_device = Some(manager.get_data_device(&seat.proxy, queue, seat.name));
            }
            if let (Some(manager), None) = (&self.primary_manager, &seat.primary_device) {
                seat.primary_device = Some(manager.get_device(&seat.proxy, queue, seat.name));
            }
        }
    }

    fn send(&mut self, name: SeatName, kind: ClipboardKind, mime_type: &str, pipe: OwnedFd) {
        let Some(text) = self.seat(name).and_then(|seat| seat.selection(kind).text.as_ref()) else { return };
        let bytes = text.encode(if mime_type == "STRING" { Encoding::Latin1 } else { Encoding::Utf8 });
        self.outgoing.begin(pipe, bytes);
    }

    fn source_cancelled(&mut self, name: SeatName, kind: ClipboardKind, id: &ObjectId) {
        if let Some(seat) = self.seat(name) {
            seat.selection(kind).source_cancelled(id);
        }
    }
}

delegate_noop!(State: WlDataDeviceManager);
delegate_noop!(State: PrimaryManager);

impl Dispatch<WlRegistry, ()> for State {
    fn event(
        state: &mut Self,
        registry: &WlRegistry,
        event: wl_registry::Event,
        (): &(),
        _: &Connection,
        queue: &QueueHandle<Self>,
    ) {
        match event {
            wl_registry::Event::Global { name, interface, version } => {
                if interface == WlSeat::interface().name {
                    let proxy = registry.bind(name, version.min(5), queue, SeatName(name));
                    state.seats.push(Seat::new(SeatName(name), proxy));
                } else if interface == WlDataDeviceManager::interface().name {
                    state.data_manager = Some(registry.bind(name, version.min(3), queue, ()));
                } else if interface == PrimaryManager::interface().name {
                    state.primary_manager = Some(registry.bind(name, 1, queue, ()));
                }
                state.create_devices(queue);
            }
            wl_registry::Event::GlobalRemove { name } => {
                state.seats.retain(|seat| seat.name != SeatName(name))
            }
            _ => {}
        }
    }
}

impl Dispatch<WlDataDevice, SeatName> for State {
    event_created_child!(State, WlDataDevice, [
        wl_data_device::EVT_DATA_OFFER_OPCODE => (WlDataOffer, OfferData::default()),
    ]);

    fn event(
        state: &mut Self,
        _: &WlDataDevice,
        event: wl_data_device::Event,
        name: &SeatName,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        let Some(seat) = state.seat(*name) else { return };
        match event {
            wl_data_device::Event::Selection { id } => {
                seat.selection(ClipboardKind::Clipboard).set_offer(id.map(Offer::Data));
            }
            wl_data_device::Event::Enter { serial, surface, x, y, id } => {
                seat.drag =
                    id.and_then(|offer| Drag::enter(offer, serial, &surface, LogicalPosition::new(x, y)));
            }
            wl_data_device::Event::Motion { x, y, .. } => {
                if let Some(drag) = &mut seat.drag {
                    drag.position = LogicalPosition::new(x, y);
                }
            }
            wl_data_device::Event::Leave => seat.drag = None,
            wl_data_device::Event::Drop => {
                let drag = seat.drag.take();
                state.dropped.extend(drag);
            }
            _ => {}
        }
    }
}

impl Dispatch<PrimaryDevice, SeatName> for State {
    event_created_child!(State, PrimaryDevice, [
        primary_device::EVT_DATA_OFFER_OPCODE => (PrimaryOffer, OfferData::default()),
    ]);

    fn event(
        state: &mut Self,
        _: &PrimaryDevice,
        event: primary_device::Event,
        name: &SeatName,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let primary_device::Event::Selection { id } = event
            && let Some(seat) = state.seat(*name)
        {
            seat.selection(ClipboardKind::Primary).set_offer(id.map(Offer::Primary));
        }
    }
}

impl Dispatch<WlDataOffer, OfferData> for State {
    fn event(
        _: &mut Self,
        _: &WlDataOffer,
        event: wl_data_offer::Event,
        data: &OfferData,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        match event {
            wl_data_offer::Event::Offer { mime_type } => data.lock().mime_types.push(mime_type),
            wl_data_offer::Event::Action { dnd_action } => {
                data.lock().is_copy = dnd_action == WEnum::Value(DndAction::Copy);
            }
            _ => {}
        }
    }
}

impl Dispatch<PrimaryOffer, OfferData> for State {
    fn event(
        _: &mut Self,
        _: &PrimaryOffer,
        event: primary_offer::Event,
        data: &OfferData,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let primary_offer::Event::Offer { mime_type } = event {
            data.lock().mime_types.push(mime_type);
        }
    }
}

impl Dispatch<WlDataSource, SeatName> for State {
    fn event(
        state: &mut Self,
        source: &WlDataSource,
        event: wl_data_source::Event,
        name: &SeatName,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        let kind = ClipboardKind::Clipboard;
        match event {
            wl_data_source::Event::Send { mime_type, fd } => state.send(*name, kind, &mime_type, fd),
            wl_data_source::Event::Cancelled => state.source_cancelled(*name, kind, &source.id()),
            _ => {}
        }
    }
}

impl Dispatch<PrimarySource, SeatName> for State {
    fn event(
        state: &mut Self,
        source: &PrimarySource,
        event: primary_source::Event,
        name: &SeatName,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        let kind = ClipboardKind::Primary;
        match event {
            primary_source::Event::Send { mime_type, fd } => state.send(*name, kind, &mime_type, fd),
            primary_source::Event::Cancelled => state.source_cancelled(*name, kind, &source.id()),
            _ => {}
        }
    }
}

//! The other end of a selection or a drag on Wayland, which a test moves one step at a time.

use std::fs::File;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;

use smithay_client_toolkit::reexports::protocols_wlr::data_control::v1::client::{
    zwlr_data_control_device_v1::{self as control_device, ZwlrDataControlDeviceV1 as ControlDevice},
    zwlr_data_control_manager_v1::ZwlrDataControlManagerV1 as ControlManager,
    zwlr_data_control_offer_v1::ZwlrDataControlOfferV1 as ControlOffer,
    zwlr_data_control_source_v1::{self as control_source, ZwlrDataControlSourceV1 as ControlSource},
};
use smithay_client_toolkit::reexports::protocols_wlr::layer_shell::v1::client::{
    zwlr_layer_shell_v1::{Layer, ZwlrLayerShellV1 as LayerShell},
    zwlr_layer_surface_v1::{self as layer_surface, Anchor, ZwlrLayerSurfaceV1 as LayerSurface},
};
use smithay_client_toolkit::reexports::protocols_wlr::virtual_pointer::v1::client::{
    zwlr_virtual_pointer_manager_v1::ZwlrVirtualPointerManagerV1 as PointerManager,
    zwlr_virtual_pointer_v1::ZwlrVirtualPointerV1 as VirtualPointer,
};
use wayland_client::globals::{GlobalList, GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_data_device_manager::{DndAction, WlDataDeviceManager};
use wayland_client::protocol::wl_pointer::{self, ButtonState, WlPointer};
use wayland_client::protocol::{
    wl_buffer::WlBuffer, wl_compositor::WlCompositor, wl_data_device, wl_data_device::WlDataDevice,
    wl_data_offer::WlDataOffer, wl_data_source, wl_data_source::WlDataSource, wl_registry,
    wl_registry::WlRegistry, wl_seat::WlSeat, wl_shm, wl_shm::WlShm, wl_shm_pool::WlShmPool,
    wl_surface::WlSurface,
};
use wayland_client::{
    Connection, Dispatch, EventQueue, Proxy, QueueHandle, WEnum, delegate_noop, event_created_child,
};

use crate::support::{Sandbox, eventually};

pub const SCREEN: (u32, u32) = (640, 200);
/// A drag starts from a square of this size, in the top left corner.
const HANDLE_PIXELS: i32 = 8;
const LEFT_BUTTON: u32 = 0x110;

/// What the compositor has said.
#[derive(Default)]
pub struct Heard {
    /// The requests for what this peer offers: a type and a pipe each.
    requests: Vec<(String, File)>,
    clipboard: Option<ControlOffer>,
    configure_serial: Option<u32>,
    press_serial: Option<u32>,
    accepted_type: Option<String>,
    is_copy: bool,
    /// Whether the drag was finished, or else cancelled.
    drag_outcome: Option<bool>,
}

/// A client that needs no focus, since it uses the protocols of a clipboard manager and of a panel.
pub struct Peer {
    globals: GlobalList,
    queue: EventQueue<Heard>,
    seat: WlSeat,
    heard: Heard,
}

impl Peer {
    pub fn new(sandbox: &Sandbox) -> Self {
        let socket = UnixStream::connect(sandbox.path("wayland-1")).unwrap();
        let (globals, queue) = registry_queue_init(&Connection::from_socket(socket).unwrap()).unwrap();
        let seat = globals.bind(&queue.handle(), 1..=1, ()).unwrap();
        Self { globals, queue, seat, heard: Heard::default() }
    }

    fn bind<Global: Proxy + 'static>(&self, version: u32) -> Global
    where
        Heard: Dispatch<Global, ()>,
    {
        self.globals.bind(&self.queue.handle(), version..=version, ()).unwrap()
    }

    fn sync(&mut self) {
        self.queue.roundtrip(&mut self.heard).unwrap();
    }

    #[track_caller]
    fn wait<T>(&mut self, awaited: &str, mut pick: impl FnMut(&mut Heard) -> Option<T>) -> T {
        eventually(|| {
            self.sync();
            pick(&mut self.heard).ok_or(format!("there is no {awaited}"))
        })
    }

    fn control_device(&self) -> ControlDevice {
        self.bind::<ControlManager>(1).get_data_device(&self.seat, &self.queue.handle(), ())
    }

    pub fn own_clipboard(&mut self, mime_types: &[&str]) {
        let source = self.bind::<ControlManager>(1).create_data_source(&self.queue.handle(), ());
        for &mime_type in mime_types {
            source.offer(mime_type.into());
        }
        self.control_device().set_selection(Some(&source));
        self.sync();
    }

    #[track_caller]
    pub fn next_request(&mut self) -> (String, File) {
        self.wait("request", |heard| heard.requests.pop())
    }

    /// Returns the pipe that the clipboard's owner writes to.
    pub fn ask(&mut self, mime_type: &str) -> std::io::PipeReader {
        self.control_device();
        let offer = self.wait("offer", |heard| heard.clipboard.take());
        let (reader, writer) = std::io::pipe().unwrap();
        offer.receive(mime_type.into(), writer.as_fd());
        self.sync();
        reader
    }

    /// Shows a small surface and plugs in a mouse, for drags to start from.
    pub fn prepare_to_drag(&mut self) -> Dragger<'_> {
        let queue = self.queue.handle();
        let mouse = self.bind::<PointerManager>(1).create_virtual_pointer(Some(&self.seat), &queue, ());
        let surface = self.bind::<WlCompositor>(1).create_surface(&queue, ());
        let shell = self.bind::<LayerShell>(1);
        let layer = shell.get_layer_surface(&surface, None, Layer::Overlay, "drag".into(), &queue, ());
        layer.set_size(HANDLE_PIXELS as u32, HANDLE_PIXELS as u32);
        layer.set_anchor(Anchor::Top | Anchor::Left);
        surface.commit();
        layer.ack_configure(self.wait("configure", |heard| heard.configure_serial.take()));

        let stride = 4 * HANDLE_PIXELS;
        let pixels = tempfile::tempfile().unwrap();
        pixels.set_len((stride * HANDLE_PIXELS) as u64).unwrap();
        let pool = self.bind::<WlShm>(1).create_pool(pixels.as_fd(), stride * HANDLE_PIXELS, &queue, ());
        let format = wl_shm::Format::Xrgb8888;
        surface.attach(
            Some(&pool.create_buffer(0, HANDLE_PIXELS, HANDLE_PIXELS, stride, format, &queue, ())),
            0,
            0,
        );
        surface.commit();

        self.seat.get_pointer(&queue, ());
        let manager = self.bind::<WlDataDeviceManager>(3);
        let device = manager.get_data_device(&self.seat, &queue, ());
        self.sync();
        Dragger { peer: self, mouse, surface, manager, device }
    }
}

/// A peer that has a mouse, and something to drag.
pub struct Dragger<'a> {
    peer: &'a mut Peer,
    mouse: VirtualPointer,
    surface: WlSurface,
    manager: WlDataDeviceManager,
    device: WlDataDevice,
}

impl Dragger<'_> {
    fn move_to(&self, (x, y): (u32, u32)) {
        self.mouse.motion_absolute(0, x, y, SCREEN.0, SCREEN.1);
        self.mouse.frame();
    }

    fn button(&self, state: ButtonState) {
        self.mouse.button(0, LEFT_BUTTON, state);
        self.mouse.frame();
    }

    /// Starts a drag that may copy or move, and takes it along `path`.
    pub fn drag(&mut self, mime_types: &[&str], path: &[(u32, u32)]) {
        self.peer.heard = Heard::default();
        self.move_to((2, 2));
        self.button(ButtonState::Pressed);
        let serial = self.peer.wait("press", |heard| heard.press_serial.take());
        let source = self.manager.create_data_source(&self.peer.queue.handle(), ());
        for &mime_type in mime_types {
            source.offer(mime_type.into());
        }
        source.set_actions(DndAction::Copy | DndAction::Move);
        self.device.start_drag(Some(&source), &self.surface, None, serial);
        for &point in path {
            self.move_to(point);
        }
    }

    /// Lets go once the window has agreed to copy. Returns the type that it wants, and its pipe.
    pub fn drop_when_accepted(&mut self) -> (String, File) {
        self.peer.wait("agreement", |heard| heard.accepted_type.clone().filter(|_| heard.is_copy));
        self.let_go();
        self.peer.next_request()
    }

    pub fn let_go(&mut self) {
        self.button(ButtonState::Released);
    }

    /// Waits for the end of the drag, and returns whether the window has taken the drop.
    pub fn was_taken(&mut self) -> bool {
        self.peer.wait("end of the drag", |heard| heard.drag_outcome)
    }
}

/// Gives `Heard` a handler for the events of one kind of object.
macro_rules! on_event {
    ($proxy:ty, |$heard:ident, $event:ident| $body:expr $(, $opcode:path => $child:ty)?) => {
        impl Dispatch<$proxy, ()> for Heard {
            $(event_created_child!(Heard, $proxy, [$opcode => ($child, ())]);)?

            fn event($heard: &mut Self, _: &$proxy, $event: <$proxy as Proxy>::Event, (): &(), _: &Connection, _: &QueueHandle<Self>) {
                $body
            }
        }
    };
}

on_event!(ControlDevice, |heard, event| {
    if let control_device::Event::Selection { id } = event {
        heard.clipboard = id;
    }
}, control_device::EVT_DATA_OFFER_OPCODE => ControlOffer);

on_event!(ControlSource, |heard, event| {
    if let control_source::Event::Send { mime_type, fd } = event {
        heard.requests.push((mime_type, fd.into()));
    }
});

on_event!(LayerSurface, |heard, event| {
    if let layer_surface::Event::Configure { serial, .. } = event {
        heard.configure_serial = Some(serial);
    }
});

on_event!(WlPointer, |heard, event| {
    if let wl_pointer::Event::Button { serial, state: WEnum::Value(ButtonState::Pressed), .. } = event {
        heard.press_serial = Some(serial);
    }
});

on_event!(WlDataSource, |heard, event| match event {
    wl_data_source::Event::Target { mime_type } => heard.accepted_type = mime_type,
    wl_data_source::Event::Action { dnd_action } =>
        heard.is_copy = dnd_action == WEnum::Value(DndAction::Copy),
    wl_data_source::Event::Send { mime_type, fd } => heard.requests.push((mime_type, fd.into())),
    wl_data_source::Event::DndFinished => heard.drag_outcome = Some(true),
    wl_data_source::Event::Cancelled => heard.drag_outcome = heard.drag_outcome.or(Some(false)),
    _ => {}
});

on_event!(WlDataDevice, |_heard, _event| {}, wl_data_device::EVT_DATA_OFFER_OPCODE => WlDataOffer);

impl Dispatch<WlRegistry, GlobalListContents> for Heard {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

delegate_noop!(Heard: ignore ControlManager);
delegate_noop!(Heard: ignore ControlOffer);
delegate_noop!(Heard: ignore LayerShell);
delegate_noop!(Heard: ignore PointerManager);
delegate_noop!(Heard: ignore VirtualPointer);
delegate_noop!(Heard: ignore WlBuffer);
delegate_noop!(Heard: ignore WlCompositor);
delegate_noop!(Heard: ignore WlDataDeviceManager);
delegate_noop!(Heard: ignore WlDataOffer);
delegate_noop!(Heard: ignore WlSeat);
delegate_noop!(Heard: ignore WlShm);
delegate_noop!(Heard: ignore WlShmPool);
delegate_noop!(Heard: ignore WlSurface);

//! Asking the compositor which card it draws with. It may be unable to show the buffers of any other.

use smithay_client_toolkit::reexports::protocols::wp::linux_dmabuf::zv1::client::{
    zwp_linux_dmabuf_feedback_v1 as feedback, zwp_linux_dmabuf_v1::ZwpLinuxDmabufV1,
};
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::{Connection, Dispatch, QueueHandle, delegate_noop};

use crate::window::render::DisplayDevice;

#[derive(Default)]
struct Answer {
    node: Option<u64>,
}

/// Asks on a connection that lasts only for this question.
pub fn display_device() -> Option<DisplayDevice> {
    // An inherited socket is good for one connection, which has to be winit's.
    if std::env::var_os("WAYLAND_SOCKET").is_some() {
        return None;
    }
    let connection = Connection::connect_to_env().ok()?;
    let (globals, mut queue) = registry_queue_init(&connection).ok()?;
    let dmabuf: ZwpLinuxDmabufV1 = globals.bind(&queue.handle(), 4..=4, ()).ok()?;
    dmabuf.get_default_feedback(&queue.handle(), ());
    let mut answer = Answer::default();
    queue.roundtrip(&mut answer).ok()?;
    answer.node.map(DisplayDevice::Node)
}

impl Dispatch<feedback::ZwpLinuxDmabufFeedbackV1, ()> for Answer {
    fn event(
        answer: &mut Self,
        _: &feedback::ZwpLinuxDmabufFeedbackV1,
        event: feedback::Event,
        _: &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let feedback::Event::MainDevice { device } = event {
            answer.node = device.try_into().ok().map(u64::from_ne_bytes);
        }
    }
}

impl Dispatch<WlRegistry, GlobalListContents> for Answer {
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

delegate_noop!(Answer: ignore ZwpLinuxDmabufV1);

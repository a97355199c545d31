//! Something that the user drags over a window, and drops there.

use wayland_client::Proxy;
use wayland_client::protocol::wl_data_device_manager::DndAction;
use wayland_client::protocol::wl_data_offer::{self, WlDataOffer};
use wayland_client::protocol::wl_surface::WlSurface;
use winit::dpi::LogicalPosition;
use winit::window::WindowId;

use super::super::encoding::Encoding;
use super::super::{Delivery, uri_list};
use super::objects::Offer;
use crate::protocol::{Dropped, MAX_TEXT_BYTES};

/// A message to the session has less room for a list than for a text.
const MAX_LIST_BYTES: usize = 1 << 20;

/// A drag that has files or text. It owns the offer.
pub struct Drag {
    pub offer: Offer,
    pub mime_type: String,
    /// This is `None` for a list of URIs.
    encoding: Option<Encoding>,
    pub window: WindowId,
    pub position: LogicalPosition<f64>,
}

impl Drag {
    /// Tells the source whether a drop would be taken, and returns `None` if not.
    pub fn enter(
        proxy: WlDataOffer,
        serial: u32,
        surface: &WlSurface,
        position: LogicalPosition<f64>,
    ) -> Option<Self> {
        let offer = Offer::Data(proxy.clone());
        let files = offer.find_type("text/uri-list").map(|mime_type| (mime_type, None));
        let choice =
            files.or_else(|| offer.text_type().map(|(mime_type, encoding)| (mime_type, Some(encoding))));
        proxy.accept(serial, choice.as_ref().map(|(mime_type, _)| mime_type.clone()));
        let (mime_type, encoding) = choice?;
        if proxy.version() >= wl_data_offer::REQ_SET_ACTIONS_SINCE {
            // After a move, the source would delete the file.
            proxy.set_actions(DndAction::Copy, DndAction::Copy);
        }
        // This is how winit names a window.
        let window = WindowId::from(surface.id().as_ptr() as u64);
        Some(Self { offer, mime_type, encoding, window, position })
    }

    pub fn max_bytes(&self) -> usize {
        if self.encoding.is_some() { MAX_TEXT_BYTES } else { MAX_LIST_BYTES }
    }

    /// Takes all that the source has written, and tells it that the drop is done.
    pub fn finish(&self, bytes: Vec<u8>) -> Option<Delivery> {
        let dropped = match self.encoding {
            Some(encoding) => {
                let text = encoding.decode(bytes)?;
                (!text.is_empty() && text.len() <= MAX_TEXT_BYTES).then_some(Dropped::Text(text))?
            }
            None => {
                let files = uri_list::parse(&bytes, rustix::system::uname().nodename().to_bytes());
                (!files.is_empty()).then_some(Dropped::Files(files))?
            }
        };
        // With no action agreed on, this request would be an error that ends the connection.
        if let Offer::Data(proxy) = &self.offer
            && self.offer.data().is_some_and(|data| data.lock().is_copy)
        {
            proxy.finish();
        }
        Some(Delivery::Dropped(dropped, self.position))
    }
}

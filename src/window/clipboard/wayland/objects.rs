//! Offers and sources. The clipboard and the primary selection each have a protocol for them, and here the two
//! look alike.

use std::io::PipeReader;
use std::os::fd::AsFd;

use parking_lot::Mutex;
use smithay_client_toolkit::reexports::protocols::wp::primary_selection::zv1::client::{
    zwp_primary_selection_offer_v1::ZwpPrimarySelectionOfferV1,
    zwp_primary_selection_source_v1::ZwpPrimarySelectionSourceV1,
};
use wayland_client::Proxy;
use wayland_client::backend::ObjectId;
use wayland_client::protocol::wl_data_offer::WlDataOffer;
use wayland_client::protocol::wl_data_source::WlDataSource;

use super::super::encoding::Encoding;

/// The types that text is offered as and asked for as, the best first. Those of X11 come through Xwayland.
pub const TEXT_TYPES: [&str; 5] = ["text/plain;charset=utf-8", "UTF8_STRING", "text/plain", "STRING", "TEXT"];

/// What the compositor has said about an offer.
#[derive(Default)]
pub struct OfferDetails {
    pub mime_types: Vec<String>,
    /// Whether both sides of a drag have agreed on copying.
    pub is_copy: bool,
}

pub type OfferData = Mutex<OfferDetails>;

/// What some program has to give. Dropping this destroys the object.
pub enum Offer {
    Data(WlDataOffer),
    Primary(ZwpPrimarySelectionOfferV1),
}

impl Offer {
    pub fn data(&self) -> Option<&OfferData> {
        match self {
            Self::Data(offer) => offer.data(),
            Self::Primary(offer) => offer.data(),
        }
    }

    /// Returns the type as the other program spells it.
    pub fn find_type(&self, wanted: &str) -> Option<String> {
        let details = self.data()?.lock();
        details
            .mime_types
            .iter()
            .find(|offered| offered.replace(' ', "").eq_ignore_ascii_case(wanted))
            .cloned()
    }

    /// The best type in which this has text.
    pub fn text_type(&self) -> Option<(String, Encoding)> {
        let mime_type = TEXT_TYPES.into_iter().find_map(|wanted| self.find_type(wanted))?;
        let names_utf8 = mime_type.to_ascii_lowercase().contains("utf");
        Some((mime_type, if names_utf8 { Encoding::Utf8 } else { Encoding::Latin1 }))
    }

    /// Asks the other program to write to a new pipe, and returns the end to read, which never blocks.
    pub fn receive(&self, mime_type: &str) -> std::io::Result<PipeReader> {
        let (reader, writer) = std::io::pipe()?;
        rustix::io::ioctl_fionbio(&reader, true)?;
        match self {
            Self::Data(offer) => offer.receive(mime_type.into(), writer.as_fd()),
            Self::Primary(offer) => offer.receive(mime_type.into(), writer.as_fd()),
        }
        Ok(reader)
    }
}

impl Drop for Offer {
    fn drop(&mut self) {
        match self {
            Self::Data(offer) => offer.destroy(),
            Self::Primary(offer) => offer.destroy(),
        }
    }
}

/// The object through which other programs ask for our text. Dropping this destroys it.
pub enum Source {
    Data(WlDataSource),
    Primary(ZwpPrimarySelectionSourceV1),
}

impl Source {
    pub fn id(&self) -> ObjectId {
        match self {
            Self::Data(source) => source.id(),
            Self::Primary(source) => source.id(),
        }
    }
}

impl Drop for Source {
    fn drop(&mut self) {
        match self {
            Self::Data(source) => source.destroy(),
            Self::Primary(source) => source.destroy(),
        }
    }
}

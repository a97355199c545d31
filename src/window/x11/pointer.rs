//! Where the pointer is, what it has dropped, and what kind of device moves it.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;

use winit::dpi::PhysicalPosition;
use x11rb::protocol::xinput::{ConnectionExt as _, Device, DeviceClassData, DeviceType};
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt as _, Window};

use super::X11;
use crate::window::mouse::ScrollDevice;

impl X11 {
    /// During a drag from another window, winit hears of no movement.
    pub fn pointer_in(&self, window: Window) -> Option<PhysicalPosition<f64>> {
        let pointer = self.connection.query_pointer(window).ok()?.reply().ok()?;
        pointer.same_screen.then(|| PhysicalPosition::new(pointer.win_x.into(), pointer.win_y.into()))
    }

    /// The paths of the drop that winit has reported, as their source wrote them. winit resolves symbolic
    /// links, so `rm` with one of its paths would remove a link's target.
    pub fn dropped_paths(&self, window: Window) -> Option<Vec<OsString>> {
        let request = self.connection.get_property(
            false,
            window,
            self.atoms.XdndSelection,
            AtomEnum::ANY,
            0,
            u32::MAX / 4,
        );
        let list = request.ok()?.reply().ok()?.value;
        let uris = list.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty());
        let decode = |path| OsString::from_vec(percent_encoding::percent_decode(path).collect());
        uris.map(|uri| uri.strip_prefix(b"file://").map(decode)).collect()
    }

    /// The kind of the device that was used last. The pointer takes on the axes of that device.
    pub fn scroll_device(&self) -> Option<ScrollDevice> {
        // The server tells of scrolling axes only to a client that knows this version.
        self.connection.xinput_xi_query_version(2, 1).ok()?.reply().ok()?;
        let masters = self.connection.xinput_xi_query_device(Device::ALL_MASTER).ok()?.reply().ok()?.infos;
        let pointers = masters.iter().filter(|master| master.type_ == DeviceType::MASTER_POINTER);
        let mut classes = pointers.flat_map(|pointer| &pointer.classes);
        let Some(axis) = classes.find(|class| matches!(class.data, DeviceClassData::Scroll(_))) else {
            return Some(ScrollDevice::Buttons);
        };
        let properties =
            self.connection.xinput_xi_list_properties(axis.sourceid).ok()?.reply().ok()?.properties;
        let marks = [self.atoms.LIBINPUT_TAPPING, self.atoms.SYNAPTICS_OFF];
        let is_touchpad = marks.iter().any(|mark| properties.contains(mark));
        Some(if is_touchpad { ScrollDevice::Touchpad } else { ScrollDevice::Unknown })
    }
}

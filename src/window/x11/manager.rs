//! Hints and requests for the window manager.
//!
//! winit cannot change a base size, sets no gravity, loses the state of a window that is not mapped yet, and
//! does not notice when the window manager ends full screen.

use std::time::{Duration, Instant};

use winit::dpi::{PhysicalPosition, PhysicalSize};
use x11rb::errors::ReplyError;
use x11rb::properties::{WmSizeHints, WmSizeHintsSpecification};
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, Gravity, MapState,
    PropMode, Window,
};
use x11rb::wrapper::ConnectionExt as _;

use super::X11;
use crate::config::WindowState;
use crate::window::Offset;

/// The action of a `_NET_WM_STATE` message that switches a state.
const TOGGLE: u32 = 2;
/// The sources of a request. A window manager may refuse the focus to an application, but not to the user.
const FROM_APPLICATION: u32 = 1;
const FROM_USER: u32 = 2;

const MAP_TIMEOUT: Duration = Duration::from_millis(250);
const MAP_POLL_INTERVAL: Duration = Duration::from_millis(2);

/// The sizes that the user may drag a window to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SizeHints {
    pub min: PhysicalSize<u32>,
    /// The size with no cells, from which the increments count.
    pub base: PhysicalSize<u32>,
    pub increments: Option<PhysicalSize<u32>>,
}

impl X11 {
    pub fn set_size_hints(&self, window: Window, hints: SizeHints) -> Result<(), ReplyError> {
        let pair = |size: PhysicalSize<u32>| (size.width as i32, size.height as i32);
        self.change_hints(window, |normal| {
            normal.min_size = Some(pair(hints.min));
            normal.base_size = hints.increments.map(|_| pair(hints.base));
            normal.size_increment = hints.increments.map(pair);
        })
    }

    /// Moves a window that is not mapped yet. Its gravity makes the window manager count the frame in.
    pub fn place(
        &self,
        window: Window,
        offsets: (Offset, Offset),
        size: PhysicalSize<u32>,
    ) -> Result<(), ReplyError> {
        let along = |offset, screen: u16, side: u32| {
            let start = match offset {
                Offset::FromStart(pixels) => i64::from(pixels),
                Offset::FromEnd(pixels) => i64::from(screen) - i64::from(side) - i64::from(pixels),
            };
            start.clamp(i16::MIN.into(), i16::MAX.into()) as i32
        };
        let at = PhysicalPosition::new(
            along(offsets.0, self.screen.width_in_pixels, size.width),
            along(offsets.1, self.screen.height_in_pixels, size.height),
        );
        let gravity = match offsets {
            (Offset::FromStart(_), Offset::FromStart(_)) => Gravity::NORTH_WEST,
            (Offset::FromEnd(_), Offset::FromStart(_)) => Gravity::NORTH_EAST,
            (Offset::FromStart(_), Offset::FromEnd(_)) => Gravity::SOUTH_WEST,
            (Offset::FromEnd(_), Offset::FromEnd(_)) => Gravity::SOUTH_EAST,
        };
        self.connection.configure_window(window, &ConfigureWindowAux::new().x(at.x).y(at.y))?.check()?;
        self.change_hints(window, |normal| {
            normal.position = Some((WmSizeHintsSpecification::UserSpecified, at.x, at.y));
            normal.win_gravity = Some(gravity);
        })
    }

    fn change_hints(&self, window: Window, change: impl FnOnce(&mut WmSizeHints)) -> Result<(), ReplyError> {
        let mut hints = WmSizeHints::get_normal_hints(&self.connection, window)?.reply()?.unwrap_or_default();
        change(&mut hints);
        hints.set_normal_hints(&self.connection, window)?.check()
    }

    /// Sets the state of a window that is not mapped yet.
    pub fn set_first_state(&self, window: Window, state: WindowState) -> Result<(), ReplyError> {
        let atoms = &self.atoms;
        let states: &[Atom] = match state {
            WindowState::Normal => return Ok(()),
            WindowState::Maximized => {
                &[atoms._NET_WM_STATE_MAXIMIZED_HORZ, atoms._NET_WM_STATE_MAXIMIZED_VERT]
            }
            WindowState::Fullscreen => &[atoms._NET_WM_STATE_FULLSCREEN],
        };
        self.connection
            .change_property32(PropMode::REPLACE, window, atoms._NET_WM_STATE, AtomEnum::ATOM, states)?
            .check()
    }

    /// A window manager unmaps a window that is minimised or on another workspace.
    pub fn is_viewable(&self, window: Window) -> Result<bool, ReplyError> {
        Ok(self.connection.get_window_attributes(window)?.reply()?.map_state == MapState::VIEWABLE)
    }

    /// Gives the window manager a moment to show the window, which it has sized by then.
    pub fn wait_until_mapped(&self, window: Window) -> Result<(), ReplyError> {
        let deadline = Instant::now() + MAP_TIMEOUT;
        while self.connection.get_window_attributes(window)?.reply()?.map_state == MapState::UNMAPPED
            && Instant::now() < deadline
        {
            std::thread::sleep(MAP_POLL_INTERVAL);
        }
        Ok(())
    }

    pub fn toggle_fullscreen(&self, window: Window) -> Result<(), ReplyError> {
        let data = [TOGGLE, self.atoms._NET_WM_STATE_FULLSCREEN, 0, FROM_APPLICATION, 0];
        self.ask_manager(window, self.atoms._NET_WM_STATE, data)
    }

    /// Raises and focuses a window, also one that is minimised or on another desktop.
    pub fn activate(&self, window: Window) -> Result<(), ReplyError> {
        self.ask_manager(window, self.atoms._NET_ACTIVE_WINDOW, [FROM_USER, x11rb::CURRENT_TIME, 0, 0, 0])
    }

    fn ask_manager(&self, window: Window, kind: Atom, data: [u32; 5]) -> Result<(), ReplyError> {
        let mask = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
        let message = ClientMessageEvent::new(32, window, kind, data);
        self.connection.send_event(false, self.screen.root, mask, message)?.check()
    }
}

//! A window as its window manager or compositor sees it: its title, its bar, its state and its sizes.

use std::ffi::OsString;
use std::rc::Rc;
use std::sync::Arc;

use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::window::{Fullscreen, Theme, UserAttentionType, Window};
use x11rb::errors::ReplyError;

use super::WindowOptions;
use super::appearance::Appearance;
use super::display::{DisplayServer, x11_window};
use super::mouse::ScrollDevice;
use super::wayland::TitleSurface;
use super::x11::{SizeHints, X11};
use crate::config::{Scheme, WindowState};
use crate::emulator::Size;

/// The least room for text at a scale of 1. A title bar's buttons need this width.
const MIN_TEXT_AREA: PhysicalSize<f64> = PhysicalSize::new(128.0, 32.0);
/// The bar's scheme until the first frame tells. Given none, winit would run a program to ask the desktop.
pub const FIRST_SCHEME: Scheme = Scheme::Dark;

/// Asks the display server for all that is around a window's contents. It owns the title, and remembers what
/// it has asked for.
pub struct Toplevel {
    /// This comes first, so that it goes before the window that it lies on.
    title_surface: Option<TitleSurface>,
    pub window: Arc<Window>,
    server: DisplayServer,
    /// The title to show while the child has set none.
    default_title: String,
    title: String,
    scheme: Scheme,
    has_decorations: bool,
    wants_decorations: bool,
    /// A window may always be as small as it was asked to open.
    first_grid: Size,
    size_hints: Option<SizeHints>,
}

pub fn theme_of(scheme: Scheme) -> Theme {
    match scheme {
        Scheme::Dark => Theme::Dark,
        Scheme::Light => Theme::Light,
    }
}

impl Toplevel {
    pub fn new(
        window: Window,
        server: DisplayServer,
        options: &WindowOptions,
        has_decorations: bool,
    ) -> Self {
        Self {
            title_surface: match &server {
                DisplayServer::Wayland(wayland) => Some(TitleSurface::new(Rc::clone(wayland))),
                DisplayServer::X11(_) => None,
            },
            window: Arc::new(window),
            server,
            default_title: options.title.clone(),
            title: options.title.clone(),
            scheme: FIRST_SCHEME,
            has_decorations,
            wants_decorations: has_decorations,
            first_grid: options.size,
            size_hints: None,
        }
    }

    /// Puts a new window on the screen. On Wayland it has its state already, and cannot choose its place.
    pub fn show(&self, options: &WindowOptions, state: WindowState) {
        if let Some(offsets) = options.position {
            self.ask_x11(|x11, id| x11.place(id, offsets, self.window.inner_size()));
        }
        self.ask_x11(|x11, id| x11.set_first_state(id, state));
        self.window.set_visible(true);
        if state != WindowState::Normal {
            self.ask_x11(X11::wait_until_mapped);
        }
    }

    pub fn is_on_x11(&self) -> bool {
        self.x11().is_some()
    }

    fn x11(&self) -> Option<(&X11, u32)> {
        let DisplayServer::X11(x11) = &self.server else { return None };
        Some((x11, x11_window(&self.window)?))
    }

    /// Does nothing on Wayland.
    fn ask_x11(&self, request: impl FnOnce(&X11, u32) -> Result<(), ReplyError>) {
        if let Some((x11, id)) = self.x11()
            && let Err(error) = request(x11, id)
        {
            log::warn!("the X server has refused a request about the window: {error}");
        }
    }

    /// This is never so on Wayland, where nothing says.
    pub fn is_unmapped(&self) -> bool {
        self.x11().is_some_and(|(x11, id)| matches!(x11.is_viewable(id), Ok(false)))
    }

    /// Where the pointer is, if the display server can be asked.
    pub fn pointer(&self) -> Option<PhysicalPosition<f64>> {
        self.x11().and_then(|(x11, id)| x11.pointer_in(id))
    }

    pub fn dropped_paths(&self) -> Option<Vec<OsString>> {
        self.x11().and_then(|(x11, id)| x11.dropped_paths(id))
    }

    pub fn scroll_device(&self) -> ScrollDevice {
        self.x11().and_then(|(x11, _)| x11.scroll_device()).unwrap_or(ScrollDevice::Unknown)
    }

    pub fn title(&self) -> &str {
        &self.title
    }

    /// An empty title stands for the one that the window opened with.
    pub fn set_title(&mut self, title: String) {
        self.title = if title.is_empty() { self.default_title.clone() } else { title };
        self.window.set_title(&self.title);
    }

    /// Makes the title bar light or dark.
    pub fn set_scheme(&mut self, scheme: Scheme) {
        if self.scheme != scheme {
            self.scheme = scheme;
            self.window.set_theme(Some(theme_of(scheme)));
        }
    }

    pub fn set_decorations(&mut self, wants_decorations: bool) {
        self.wants_decorations = wants_decorations;
    }

    /// Adds or removes the bar if that is due. Returns whether it did, and then the window has to be drawn.
    pub fn update_decorations(&mut self) -> bool {
        // winit would leave a maximized window at a size that Wayland forbids.
        if self.has_decorations == self.wants_decorations || !self.is_on_x11() && self.window.is_maximized() {
            return false;
        }
        self.has_decorations = self.wants_decorations;
        self.window.set_decorations(self.has_decorations);
        self.forget_size_hints();
        self.draw_title();
        true
    }

    /// Draws the title if that is Keycap's job, and if it has changed.
    pub fn draw_title(&mut self) {
        if let Some(surface) = &mut self.title_surface {
            surface.update(&self.window, &self.title, self.scheme);
        }
    }

    /// Tells the window manager which sizes suit the window's cells and padding.
    pub fn update_size_hints(&mut self, appearance: &Appearance) {
        let cell = appearance.cell_size();
        let cells_in =
            |length: f64, cell: u32| (length * appearance.scale() / f64::from(cell)).ceil() as usize;
        let cols = cells_in(MIN_TEXT_AREA.width, cell.width).min(self.first_grid.cols);
        let rows = cells_in(MIN_TEXT_AREA.height, cell.height).min(self.first_grid.rows);
        let hints = SizeHints {
            min: appearance.window_size_for(Size::new(cols, rows)),
            base: appearance.insets().size(),
            increments: appearance.resizes_by_cells().then_some(cell),
        };
        if self.size_hints.replace(hints) == Some(hints) {
            return;
        }
        if self.is_on_x11() {
            self.ask_x11(|x11, id| x11.set_size_hints(id, hints));
        } else {
            self.window.set_min_inner_size(Some(hints.min));
        }
    }

    /// The hints have to be given again after a change of the scale or the bar.
    pub fn forget_size_hints(&mut self) {
        self.size_hints = None;
    }

    /// The size to draw at, now that the window has been given `size`. A Wayland window takes whole cells by
    /// itself, unless it is tiled. winit's increments would count the title bar in, and round a scaled cell.
    pub fn snap(&self, size: PhysicalSize<u32>, appearance: &Appearance) -> PhysicalSize<u32> {
        if self.is_on_x11() || !appearance.resizes_by_cells() {
            return size;
        }
        let whole = appearance.window_size_for(appearance.metrics_for(size).grid);
        if whole == size { size } else { self.window.request_inner_size(whole).unwrap_or(size) }
    }

    pub fn toggle_fullscreen(&self) {
        if self.is_on_x11() {
            self.ask_x11(X11::toggle_fullscreen);
        } else if self.window.fullscreen().is_some() {
            self.window.set_fullscreen(None);
        } else {
            self.window.set_fullscreen(Some(Fullscreen::Borderless(None)));
        }
    }

    pub fn ask_for_attention(&self) {
        if !self.window.has_focus() {
            self.window.request_user_attention(Some(UserAttentionType::Informational));
        }
    }

    /// Brings the window to the front, as the user has asked. Without a token, Wayland allows only asking for
    /// attention.
    pub fn raise(&self, token: Option<String>) {
        match &self.server {
            DisplayServer::X11(_) => self.ask_x11(X11::activate),
            DisplayServer::Wayland(wayland) => {
                let has_asked = token.is_some_and(|token| wayland.activate(&self.window, token));
                if !has_asked {
                    self.ask_for_attention();
                }
            }
        }
    }
}

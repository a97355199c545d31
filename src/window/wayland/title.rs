//! The title in the bar that winit draws where the compositor draws none.
//!
//! winit's own titles have one font and no shaping, and it runs two programs to find that font. So its bar
//! has no title, and Keycap lays a surface over it.

use std::error::Error;
use std::rc::Rc;

use smithay_client_toolkit::shm::slot::{Buffer, SlotPool};
use wayland_client::protocol::wl_shm::Format;
use wayland_client::protocol::wl_subsurface::WlSubsurface;
use wayland_client::protocol::wl_surface::WlSurface;
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::window::Window;

use super::Wayland;
use crate::config::Scheme;
use crate::emulator::Rgb;
use crate::window::render::{Label, LabelPainter};

/// The room for three buttons, which the desktop may want at either end.
const BUTTONS_WIDTH: u32 = 110;
/// The em of the title's font, at a scale of 1.
const FONT_PIXELS: f32 = 14.0;

/// All that decides the pixels of a title.
#[derive(PartialEq)]
struct Look {
    text: String,
    bar: LogicalSize<u32>,
    scale: u32,
    color: Rgb,
}

/// A window's title on its bar. It owns the fonts, and a surface for as long as there is a bar.
pub struct TitleSurface {
    wayland: Rc<Wayland>,
    painter: Option<LabelPainter>,
    overlay: Option<Overlay>,
    shown: Option<Look>,
}

/// A surface above the bar, which lets the pointer through.
struct Overlay {
    surface: WlSurface,
    subsurface: WlSubsurface,
    pool: SlotPool,
    buffer: Option<Buffer>,
}

impl TitleSurface {
    pub fn new(wayland: Rc<Wayland>) -> Self {
        Self { wayland, painter: None, overlay: None, shown: None }
    }

    /// Brings the title up to date. It first appears with the window's next frame.
    pub fn update(&mut self, window: &Window, text: &str, scheme: Scheme) {
        self.wayland.dispatch();
        let Some(bar) = bar_size(window) else { return self.remove() };
        let scale = window.scale_factor().ceil() as u32;
        let look = Look { text: text.into(), bar, scale, color: text_color(scheme, window.has_focus()) };
        if self.shown.as_ref() == Some(&look) {
            return;
        }
        if let Err(error) = self.draw(window, &look) {
            log::warn!("cannot draw the title: {error}");
        }
        self.shown = Some(look);
    }

    /// A new bar would lie above an old surface, so the surface has to go whenever the bar does.
    fn remove(&mut self) {
        self.overlay = None;
        self.shown = None;
    }

    fn draw(&mut self, window: &Window, look: &Look) -> Result<(), Box<dyn Error>> {
        let overlay = match &mut self.overlay {
            Some(overlay) => overlay,
            None => self.overlay.insert(Overlay::new(&self.wayland, window, look.bar.height)?),
        };
        let width = look.bar.width.saturating_sub(2 * BUTTONS_WIDTH).max(1);
        let size = PhysicalSize::new(width * look.scale, look.bar.height * look.scale);
        let stride = 4 * size.width as i32;
        let (buffer, memory) =
            overlay.pool.create_buffer(size.width as i32, size.height as i32, stride, Format::Argb8888)?;
        let label = Label { text: &look.text, size, em: FONT_PIXELS * look.scale as f32, color: look.color };
        let pixels = self.painter.get_or_insert_with(LabelPainter::new).paint(&label);
        for (target, [red, green, blue, alpha]) in memory.as_chunks_mut().0.iter_mut().zip(pixels) {
            *target = [blue, green, red, alpha];
        }
        overlay.surface.set_buffer_scale(look.scale as i32);
        buffer.attach_to(&overlay.surface)?;
        overlay.surface.damage(0, 0, i32::MAX, i32::MAX);
        overlay.surface.commit();
        overlay.buffer = Some(buffer);
        Ok(())
    }
}

impl Overlay {
    fn new(wayland: &Wayland, window: &Window, bar_height: u32) -> Result<Self, Box<dyn Error>> {
        let subcompositor = wayland.subcompositor.as_ref().ok_or("the compositor has no subsurfaces")?;
        let parent = wayland.surface_of(window).ok_or("the window has no surface")?;
        let pool = SlotPool::new(1, &wayland.state.borrow().shm)?;
        let surface = wayland.compositor.create_surface(&wayland.handle, ());
        let nowhere = wayland.compositor.create_region(&wayland.handle, ());
        surface.set_input_region(Some(&nowhere));
        nowhere.destroy();
        let subsurface = subcompositor.get_subsurface(&surface, &parent, &wayland.handle, ());
        subsurface.set_position(BUTTONS_WIDTH as i32, -(bar_height as i32));
        subsurface.set_desync();
        Ok(Self { surface, subsurface, pool, buffer: None })
    }
}

impl Drop for Overlay {
    fn drop(&mut self) {
        self.subsurface.destroy();
        self.surface.destroy();
    }
}

/// The size of winit's bar, if the window has one now.
fn bar_size(window: &Window) -> Option<LogicalSize<u32>> {
    let scale = window.scale_factor();
    let inner: LogicalSize<u32> = window.inner_size().to_logical(scale);
    let outer: LogicalSize<u32> = window.outer_size().to_logical(scale);
    (outer.height > inner.height).then(|| LogicalSize::new(inner.width, outer.height - inner.height))
}

fn text_color(scheme: Scheme, has_focus: bool) -> Rgb {
    match (scheme, has_focus) {
        (Scheme::Dark, true) => [0xff; 3],
        (Scheme::Dark, false) => [0x98; 3],
        (Scheme::Light, true) => [0x30; 3],
        (Scheme::Light, false) => [0x80; 3],
    }
}

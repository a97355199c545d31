//! What a window tells its session about its size.

use winit::monitor::MonitorHandle;
use winit::window::Window;

use super::appearance::Appearance;
use super::display::x11_window;
use super::render::GridMetrics;
use crate::emulator::Pixels;
use crate::protocol::Geometry;

/// The geometry of a window whose grid lies as `metrics` says.
pub fn of(window: &Window, appearance: &Appearance, metrics: &GridMetrics) -> Geometry {
    let mut monitor = window.current_monitor();
    let mut cell = metrics.cell;
    // A Wayland window is on no monitor until it has been drawn, and by then its child has started. Unless
    // the compositor has named a scale already, the child is told of the one that the window is likely to
    // get.
    if monitor.is_none() && x11_window(window).is_none() {
        monitor = likely_monitor(window);
        if let Some(monitor) = &monitor
            && window.scale_factor() == 1.0
        {
            cell = appearance.cell_at(monitor.scale_factor());
        }
    }
    let padding = appearance.insets().size();
    let unpadded = |side: u32, padding: u32| side.saturating_sub(padding) as usize;
    let display = monitor
        .map(|monitor| monitor.size())
        .map(|size| (unpadded(size.width, padding.width), unpadded(size.height, padding.height)));
    let cell = (cell.width as usize, cell.height as usize);
    Geometry { size: metrics.grid, pixels: Pixels { cell, display }, limit: None }
}

/// Wayland has no primary monitor. The densest is the safest guess, since a picture that was made for larger
/// cells only has to shrink.
fn likely_monitor(window: &Window) -> Option<MonitorHandle> {
    window.available_monitors().max_by(|one, other| one.scale_factor().total_cmp(&other.scale_factor()))
}

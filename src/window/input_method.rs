//! Keeping the input method's popup at the cursor.

use winit::dpi::{PhysicalPosition, PhysicalSize};

use super::display::x11_window;
use super::keyboard::Keyboard;
use super::presenter::Presenter;

/// What a window knows of its input method.
#[derive(Default)]
pub struct InputMethod {
    pub has_preedit: bool,
    /// Where it was last told that the cursor is.
    position: Option<PhysicalPosition<u32>>,
}

impl InputMethod {
    /// On Wayland the input method is enabled at each focus, and then it has forgotten the position.
    pub fn forget_position(&mut self) {
        self.position = None;
    }

    /// Xlib holds back any preedit that comes while it moves the input method, until there is another. So
    /// the position stays where the preedit began. It also changes at once, since winit would wait for an
    /// event, and that event may be a key.
    pub fn follow_cursor(&mut self, presenter: &Presenter, keyboard: &Keyboard) {
        if self.has_preedit {
            return;
        }
        let Some(cursor) = presenter.frame().cursor() else { return };
        let window = &presenter.window;
        let cell = presenter.metrics().rect(cursor.row, cursor.cols.clone());
        // X11 takes only the position, and puts the candidates right at it.
        let y = if x11_window(window).is_some() { cell.bottom } else { cell.top };
        let position = PhysicalPosition::new(cell.left, y);
        if self.position != Some(position) {
            self.position = Some(position);
            window.set_ime_cursor_area(
                position,
                PhysicalSize::new(cell.right - cell.left, cell.bottom - cell.top),
            );
            keyboard.flush_ime_requests(window);
        }
    }
}

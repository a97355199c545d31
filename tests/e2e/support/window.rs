//! A terminal's window on a [`Desk`].

use x11rb::protocol::xproto::{
    AtomEnum, ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, ImageFormat, InputFocus,
};

use super::{CELL, Desk, PADDING, Picture, Process, expect_picture, servers_under};

pub struct Window<'a> {
    pub desk: &'a Desk,
    pub id: u32,
    pub process: Process,
}

impl Window<'_> {
    pub fn focus(&self) {
        self.desk.x.set_input_focus(InputFocus::NONE, self.id, x11rb::CURRENT_TIME).unwrap().check().unwrap();
    }

    pub fn unfocus(&self) {
        self.desk
            .x
            .set_input_focus(InputFocus::NONE, x11rb::NONE, x11rb::CURRENT_TIME)
            .unwrap()
            .check()
            .unwrap();
    }

    pub fn pixels(&self) -> (u32, u32) {
        let geometry = self.desk.x.get_geometry(self.id).unwrap().reply().expect("the window is gone");
        (geometry.width.into(), geometry.height.into())
    }

    pub fn set_pixels(&self, width: u32, height: u32) {
        let size = ConfigureWindowAux::new().width(width).height(height);
        self.desk.x.configure_window(self.id, &size).unwrap().check().unwrap();
    }

    pub fn set_cells(&self, cols: u32, rows: u32) {
        self.set_pixels(cols * CELL.0 + 2 * PADDING, rows * CELL.1 + 2 * PADDING);
    }

    /// Empty if the window changed size meanwhile.
    pub fn screenshot(&self) -> Picture {
        let (width, height) = self.pixels();
        let request =
            self.desk.x.get_image(ImageFormat::Z_PIXMAP, self.id, 0, 0, width as u16, height as u16, !0);
        let data = request.unwrap().reply().map(|reply| reply.data).unwrap_or_default();
        let rgb = data.chunks(4).flat_map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect();
        Picture::from_raw(width, height, rgb).unwrap_or_default()
    }

    pub fn read_text(&self) -> String {
        super::reading::read(&self.screenshot())
    }

    /// Waits for the window to be, pixel for pixel, what `keycap replay` draws for `output`.
    #[track_caller]
    pub fn expect_screen(&self, size: &str, output: impl AsRef<[u8]>) {
        expect_picture(|| self.screenshot(), &self.desk.render(&["--size", size], output));
    }

    /// Waits until no thread of the window or of its server wakes.
    #[track_caller]
    pub fn expect_rest(&self) {
        let mut processes = servers_under(&self.desk.path(""));
        assert!(!processes.is_empty(), "the window has no server");
        processes.push(self.process.id());
        super::eventually_eq(|| super::is_at_rest(&processes), true);
    }

    /// Moves the pointer into the left half of a cell, then runs more xdotool commands.
    pub fn point(&self, col: u32, row: u32, then: &str) {
        let (x, y) = (PADDING + col * CELL.0 + 2, PADDING + row * CELL.1 + CELL.1 / 2);
        self.desk.xdotool(&format!("mousemove {x} {y} {then}"));
    }

    pub fn property(&self, name: &str) -> Vec<u8> {
        let request = self.desk.x.get_property(false, self.id, self.desk.atom(name), AtomEnum::ANY, 0, 4096);
        request.unwrap().reply().unwrap().value
    }

    /// As a window manager's close button does.
    pub fn close(&self) {
        let message = [self.desk.atom("WM_DELETE_WINDOW"), 0, 0, 0, 0];
        let event = ClientMessageEvent::new(32, self.id, self.desk.atom("WM_PROTOCOLS"), message);
        self.desk.x.send_event(false, self.id, EventMask::NO_EVENT, event).unwrap().check().unwrap();
    }
}

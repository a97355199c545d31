//! Screenshots.

use super::eventually;

pub type Picture = image::RgbImage;

/// Of DejaVu Sans Mono at 11 points and a scale of 1.
pub const CELL: (u32, u32) = (9, 18);
pub const PADDING: u32 = 4;

/// The colour in the top left corner of a cell.
pub fn cell_color(picture: &Picture, col: u32, row: u32) -> [u8; 3] {
    picture.get_pixel_checked(PADDING + col * CELL.0, PADDING + row * CELL.1).map_or([0; 3], |pixel| pixel.0)
}

/// Waits for `take` to give `expected`. If it never does, both are left in Cargo's `target/tmp`.
#[track_caller]
pub fn expect_picture(take: impl Fn() -> Picture, expected: &Picture) {
    struct Evidence<'a>(Picture, &'a Picture);

    impl Drop for Evidence<'_> {
        fn drop(&mut self) {
            let thread = std::thread::current();
            for (picture, kind) in
                [(&self.0, "actual"), (self.1, "expected")].iter().filter(|_| std::thread::panicking())
            {
                let _ = picture.save(format!(
                    "{}/{}-{kind}.png",
                    env!("CARGO_TARGET_TMPDIR"),
                    thread.name().unwrap()
                ));
            }
        }
    }

    let mut evidence = Evidence(Picture::default(), expected);
    eventually(|| {
        evidence.0 = take();
        (evidence.0 == *expected)
            .then_some(())
            .ok_or(format!("the picture differs; see {}", env!("CARGO_TARGET_TMPDIR")))
    });
}

/// For a scaled window, whose size may be rounded up by less than a cell.
#[track_caller]
pub fn expect_corner(take: impl Fn() -> Picture, expected: &Picture) {
    let (width, height) = expected.dimensions();
    let corner = || match take() {
        picture if picture.width() >= width + CELL.0 || picture.height() >= height + CELL.1 => picture,
        picture => image::imageops::crop_imm(&picture, 0, 0, width, height).to_image(),
    };
    expect_picture(corner, expected);
}

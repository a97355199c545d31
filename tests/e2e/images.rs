//! Images from real senders.

use image::RgbImage;

use crate::support::{CELL, Desk, Host, PADDING, Sandbox, cell_color, eventually_eq, expect_picture};

/// What img2sixel makes of 255, since it keeps five bits of a channel and sixel counts in percent.
const LIT: u8 = 247;
const COLORS: [[u8; 3]; 4] = [[LIT, 0, 0], [0, LIT, 0], [0, 0, LIT], [LIT, LIT, 0]];

/// A colour in each quarter. Returns it as img2sixel sends it.
fn write_quarters(sandbox: &Sandbox, width: u32, height: u32) -> RgbImage {
    let image = RgbImage::from_fn(width, height, |x, y| {
        COLORS[(2 * (2 * y / height) + 2 * x / width) as usize].into()
    });
    let full = image.iter().map(|&level| if level == LIT { 255 } else { 0 }).collect();
    RgbImage::from_raw(width, height, full).unwrap().save(sandbox.path("quarters.png")).unwrap();
    image
}

#[test]
fn img2sixel_shows_pixel_for_pixel_and_scrolls_with_the_text() {
    let desk = Desk::new();
    let image = write_quarters(&desk, 50, 48);
    let script = "stty -echo; printf '\\033[9H'; img2sixel quarters.png; printf '\\n'; read -r _; printf '\\033[S'; cat";
    let window = desk.open(&[], script);
    for row in [8, 7] {
        expect_picture(
            || {
                image::imageops::crop_imm(&window.screenshot(), PADDING, PADDING + row * CELL.1, 50, 48)
                    .to_image()
            },
            &image,
        );
        desk.press("Return");
    }
}

#[test]
fn chafa_shows_in_each_protocol() {
    let desk = Desk::new();
    write_quarters(&desk, 160, 160);
    for format in ["sixels", "kitty", "iterm"] {
        let window = desk.open(
            &[],
            &format!("stty -echo; read -r _; chafa -f {format} --stretch -s 16x8 quarters.png; cat"),
        );
        desk.press("Return");
        let rounded = |(col, row)| {
            cell_color(&window.screenshot(), col, row).map(|level| if level > 200 { LIT } else { 0 })
        };
        eventually_eq(|| [(2, 1), (12, 1), (2, 6), (12, 6)].map(rounded), COLORS);
    }
}

#[test]
fn tty_shows_half_blocks() {
    let mut sandbox = Sandbox::new();
    sandbox.set("COLORTERM", "truecolor");
    write_quarters(&sandbox, 40, 20);
    let host = Host::open(&sandbox, "xterm-256color", &[], "img2sixel quarters.png; printf '\\nafter'; cat");
    host.see("▀▀▀▀\nafter");
    let shown = sandbox.render(&[], host.bytes());
    let color = |(col, half)| shown.get_pixel(PADDING + col * CELL.0, PADDING + half * (CELL.1 - 1)).0;
    assert_eq!([(0, 0), (3, 0), (0, 1), (3, 1)].map(color), COLORS);
}

/// One cell that is red and blue by turns.
pub const ANIMATION: &str = "\x1b_Ga=T,i=1,q=2,f=24,s=1,v=1,c=1,r=1;/wAA\x1b\\\x1b_Ga=f,i=1,q=2,f=24,s=1,v=1,z=50;AAD/\x1b\\\
    \x1b_Ga=a,i=1,r=1,z=50,s=3\x1b\\";

#[test]
fn animation_plays_with_no_replies_and_rests_while_its_window_is_minimised() {
    let desk = Desk::managed();
    let window = desk.open_recording(&[], ANIMATION);
    let expect_playing = || {
        for color in [[255, 0, 0], [0, 0, 255], [255, 0, 0]] {
            crate::support::eventually_eq(
                || window.screenshot().get_pixel_checked(8, 12).map(|pixel| pixel.0),
                Some(color),
            );
        }
    };
    expect_playing();
    desk.xdotool(&format!("windowminimize --sync {}", window.id));
    window.expect_rest();
    desk.xdotool(&format!("windowactivate --sync {}", window.id));
    expect_playing();
    desk.press("x");
    desk.expect_file("input", "x");
}

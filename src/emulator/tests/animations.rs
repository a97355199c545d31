use std::time::{Duration, Instant};

use image::codecs::gif::GifEncoder;
use image::{Delay, Frame, RgbaImage};

use super::{fed, replies, screen_lines, size};
use crate::emulator::encoding::to_base64;
use crate::emulator::{Emulator, Settings};

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn command(keys: &str, pixels: &[[u8; 4]]) -> String {
    format!("\x1b_G{keys};{}\x1b\\", to_base64(pixels.as_flattened()))
}

/// An image of two pixels, each of which fills a cell.
fn image() -> String {
    command("a=T,i=1,s=2,v=1,c=2,r=1,q=1", &[RED, RED])
}

/// A letter for each pixel of the frame that shows.
fn shown(emulator: &mut Emulator) -> String {
    let letter = |pixel: &image::Rgba<u8>| match pixel.0 {
        RED => 'R',
        GREEN => 'G',
        BLUE => 'B',
        _ => '~',
    };
    screen_lines(emulator)[0].tiles[0].1.picture.bitmap.pixels().map(letter).collect()
}

/// Each frame that shows, with the milliseconds at which it begins to, until the animation rests.
fn play(emulator: &mut Emulator, most: usize) -> String {
    let start = Instant::now();
    let mut now = start;
    let mut frames: Vec<(String, Duration)> = Vec::new();
    while frames.len() < most {
        let lines = screen_lines(emulator);
        let [serial] = emulator.animations_in(&lines)[..] else { break };
        let Some(due) = emulator.animation_due(serial, now) else { break };
        now = due;
        emulator.advance_animation(serial, now);
        frames.push((shown(emulator), now - start));
    }
    frames
        .iter()
        .map(|(frame, at)| format!("{frame}@{} ", at.as_millis()))
        .collect::<String>()
        .trim_end()
        .into()
}

#[test]
fn frames_play_with_their_gaps_as_often_as_asked() {
    let frames = [
        image(),
        command("a=a,i=1,r=1,z=10", &[]),
        command("a=f,i=1,s=1,v=1,x=1,c=1,z=20", &[GREEN]),
        command("a=f,i=1,s=2,v=1,z=-1", &[GREEN, GREEN]),
        command("a=f,i=1,s=1,v=1,c=3", &[BLUE]),
    ]
    .concat();
    let mut emulator = fed(size(4, 2), &frames);
    assert_eq!(replies(&mut emulator), "\x1b_Gi=1,r=2;OK\x1b\\\x1b_Gi=1,r=3;OK\x1b\\\x1b_Gi=1,r=4;OK\x1b\\");
    assert_eq!(play(&mut emulator, 9), "");

    for (control, expected) in [
        ("s=2", "RR@0 RG@10 BG@30"),
        ("s=3,v=3", "RR@0 RG@10 BG@30 RR@70 RG@80 BG@100"),
        ("s=3,v=1,c=4", "BG@0 RR@40 RG@50 BG@70 RR@110 RG@120 BG@140"),
    ] {
        let mut emulator = fed(size(4, 2), frames.clone() + &command(&format!("a=a,i=1,{control}"), &[]));
        assert_eq!(play(&mut emulator, 7), expected);
    }
}

#[test]
fn frames_are_edited_composed_and_deleted() {
    let mut emulator = fed(size(4, 2), image() + &command("a=f,i=1,s=2,v=1,q=1", &[GREEN, BLUE]));
    for (keys, pixels, expected) in [
        ("a=c,i=1,r=2,c=1,w=1,X=1", &[][..], "BR"),
        ("a=f,i=1,r=1,s=1,v=1,x=1", &[[0, 255, 0, 0]], "BR"),
        ("a=f,i=1,r=1,s=1,v=1,x=1,X=1", &[[0, 255, 0, 0]], "B~"),
        ("a=d,d=f,i=1,r=1", &[], "GB"),
        ("a=d,d=f,i=1,r=1", &[], "GB"),
    ] {
        emulator.feed(command(&format!("{keys},q=1"), pixels).as_bytes());
        assert_eq!(
            (shown(&mut emulator), replies(&mut emulator)),
            (expected.into(), String::new()),
            "{keys}"
        );
    }
}

#[test]
fn bad_frames_are_refused_and_memory_stays_within_its_limit() {
    let mut emulator = fed(size(4, 2), image());
    emulator.configure(Settings { image_bytes: 16, ..Settings::default() }, 0);
    for (keys, pixels, expected) in [
        ("a=f,i=2,s=1,v=1", &[RED][..], "ENOENT"),
        ("a=f,i=1,s=1,v=1,c=9", &[RED], "ENOENT"),
        ("a=f,i=1,s=3,v=1", &[RED; 3], "EINVAL"),
        ("a=c,i=1,r=1,c=1,X=4294967295", &[], "EINVAL"),
        ("a=f,i=1,s=1,v=1,x=4294967295", &[RED], "OK"),
        ("a=f,i=1,s=1,v=1", &[RED], "ENOSPC"),
    ] {
        emulator.feed(command(keys, pixels).as_bytes());
        assert!(replies(&mut emulator).contains(&format!(";{expected}")), "{keys}");
    }
}

#[test]
fn an_inline_gif_plays_and_its_pictures_come_round() {
    let mut file = Vec::new();
    let frame = |(color, ms)| {
        Frame::from_parts(
            RgbaImage::from_pixel(1, 1, image::Rgba(color)),
            0,
            0,
            Delay::from_numer_denom_ms(ms, 1),
        )
    };
    GifEncoder::new(&mut file).encode_frames([(RED, 50), (BLUE, 0)].map(frame)).unwrap();
    let mut emulator = fed(size(4, 2), format!("\x1b]1337;File=inline=1:{}\x07", to_base64(&file)));
    assert_eq!(play(&mut emulator, 4), "R@0 B@50 R@150 B@200");

    // A client keeps what it has drawn of a picture, so the same frame must be the same picture.
    let before = screen_lines(&mut emulator);
    play(&mut emulator, 2);
    assert_eq!(screen_lines(&mut emulator), before);
}

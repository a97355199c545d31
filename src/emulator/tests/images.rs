use super::{all_lines, fed, replies, screen, size};
use crate::emulator::encoding::to_base64;
use crate::emulator::{Emulator, Line, Settings};

/// Two cells by two: red above, and blue below.
const SIXEL: &str = "\x1bPq#1;2;100;0;0!20~-!20~-!20~-!20B$#2;1;0;50;100!20{-!20~-!20~-!20N\x1b\\";

/// One pixel, stretched.
fn kitty(keys: &str, color: [u8; 3]) -> String {
    format!("\x1b_Gf=24,s=1,v=1,{keys};{}\x1b\\", to_base64(&color))
}

fn red(keys: &str) -> String {
    kitty(&format!("a=T,{keys}"), [255, 0, 0])
}

fn png(width: u32, height: u32) -> String {
    let mut file = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_pixel(width, height, [0, 255, 0].into())
        .write_to(&mut file, image::ImageFormat::Png)
        .unwrap();
    to_base64(file.get_ref())
}

/// The history and the screen, with R, G or B for each cell that has an image in front.
fn picture(emulator: &mut Emulator) -> Vec<String> {
    let cell = |line: &Line, col| match line.tiles_at(col).last().map(|(_, tile)| tile.pixels(1, 1)[0]) {
        Some([255, 0, 0, 255]) => 'R',
        Some([0, 255, 0, 255]) => 'G',
        Some([0, 0, 255, 255]) => 'B',
        Some(_) => '~',
        None => line.cells[col].ch.max(' '),
    };
    let row = |line: &Line| {
        (0..line.cells.len()).map(|col| cell(line, col)).collect::<String>().trim_end().to_owned()
    };
    let mut rows: Vec<String> = all_lines(emulator).iter().map(row).collect();
    while rows.pop_if(|row| row.is_empty()).is_some() {}
    rows
}

#[track_caller]
fn check<const N: usize>(input: impl AsRef<str>, expected: [&str; N]) {
    assert_eq!(picture(&mut fed(size(6, 4), input.as_ref())), expected);
}

#[track_caller]
fn check_reply(input: impl AsRef<str>, expected: &str) {
    assert_eq!(
        replies(&mut fed(size(6, 4), input.as_ref())).replace("\x1b_G", "").replace("\x1b\\", "|"),
        expected
    );
}

#[test]
fn sixel_takes_the_place_of_text_and_scrolls_with_it() {
    check(format!("a{SIXEL}\r\nb"), ["aRR", " BB", "b"]);
    check(format!("\n\n\na{SIXEL}\r\n\n\n\nb"), ["", "", "", "aRR", " BB", "", "", "", "b"]);
    check(format!("{SIXEL}x\x1b[1;2H\x1b[K"), ["R", "xB"]);
    check(format!("\x1b[?80h\x1b[3;3H{SIXEL}x"), ["RR", "BB", "  x"]);
    check(format!("\x1b[?8452h{SIXEL}x"), ["RR", "BBx"]);
    assert_eq!(screen(&mut fed(size(6, 4), format!("a{SIXEL}"))), ["a"]);
}

#[test]
fn sixel_pixels_are_exact_and_unpainted_ones_clear() {
    let line = all_lines(&mut fed(size(6, 4), "\x1bP0;1q#7;2;20;40;60@?A\x1b\\")).remove(0);
    let pixels = line.tiles[0].1.pixels(10, 20);
    let painted: Vec<_> = pixels.into_iter().enumerate().filter(|(_, pixel)| pixel[3] > 0).collect();
    assert_eq!(painted, [(0, [51, 102, 153, 255]), (12, [51, 102, 153, 255])]);
}

#[test]
fn narrowing_cuts_an_image_instead_of_wrapping_it() {
    // In the history, and on the screen.
    for rows in [2, 9] {
        let mut emulator = fed(size(6, rows), format!("ab{SIXEL}\r\n\n\n"));
        emulator.resize(size(3, rows), &mut []);
        assert_eq!(picture(&mut emulator), ["abR", "  B"]);
        emulator.resize(size(6, rows), &mut []);
        assert_eq!(picture(&mut emulator), ["abRR", "  BB"]);
    }
}

#[test]
fn iterm_file_takes_the_size_that_is_asked_for() {
    let file = |arguments: &str| format!("\x1b]1337;File={arguments}:{}\x07x", png(20, 20));
    check(file("inline=1"), ["GGx"]);
    check(file("name=YQ==;inline=1;width=4"), ["GGGG", "GGGGx"]);
    check(file("inline=1;width=50%;height=40px;preserveAspectRatio=0"), ["GGG", "GGGx"]);
    check(file("inline=1;width=999"), ["GGGGGG", "GGGGGG", "GGGGGG", "x"]);
    check(file("name=YQ=="), ["x"]);
    let data = png(10, 20);
    let (first, second) = data.split_at(9);
    check(
        ["MultipartFile=inline=1", &format!("FilePart={first}"), &format!("FilePart={second}"), "FileEnd"]
            .map(|it| format!("\x1b]1337;{it}\x07"))
            .concat(),
        ["G"],
    );
}

#[test]
fn kitty_image_lies_over_text_until_it_is_deleted() {
    check(red("c=2,r=2") + "x", ["RR", "RRx"]);
    check(red("i=1,c=2,r=1,C=1") + "abc\x1b[1K", ["RR"]);
    check(red("i=1,c=2,r=1,C=1") + "abc\x1b_Ga=d,d=i,i=1\x1b\\", ["abc"]);
    check(red("c=2,r=1") + "\x1b[2J", []);
    check(kitty("a=T,c=1,r=1,z=1,C=1", [0, 0, 255]) + &red("c=2,r=1"), ["BR"]);
    check(red("i=1,p=7,c=1,r=1") + "\x1b_Ga=p,i=1,p=7,c=2,r=1\x1b\\", [" RR"]);
}

#[test]
fn kitty_placements_are_deleted_by_place_and_name() {
    let two = red("i=1,c=1,r=1,z=5") + &kitty("a=T,I=9,c=1,r=1", [0, 0, 255]) + "\r";
    for (keys, left) in [
        ("d=c", " B"),
        ("d=p,x=2,y=1", "R"),
        ("d=x,x=1", " B"),
        ("d=z,z=5", " B"),
        ("d=n,I=9", "R"),
        ("d=r,x=1,y=5", " B"),
        ("d=q,x=2,y=1,z=5", "RB"),
    ] {
        check(format!("{two}\x1b_Ga=d,{keys}\x1b\\"), [left]);
    }
    check(format!("{two}\x1b_Ga=d\x1b\\"), []);
    let again = |letter| format!("{}\x1b_Ga=d,d={letter}\x1b\\\x1b_Ga=p,i=1\x1b\\", red("i=1,q=1"));
    check_reply(again('a'), "i=1;OK|");
    check_reply(again('A'), "i=1;ENOENT:no such image|");
}

#[test]
fn kitty_image_follows_scrolling_and_reflow() {
    let image = red("c=1,r=1");
    check(format!("a{image}\r\n\n\n\n\nb"), ["aR", "", "", "", "", "b"]);
    check(format!("\n{image}\x1b[H\x1b[L"), ["", "", "R"]);
    check(format!("\x1b[4H{image}\x1b[1;2r\x1b[S"), ["", "", "", "", "R"]);
    check(format!("\x1b[?1049h{}\x1b[S", red("c=1,r=2")), ["R"]);
    check(format!("{image}\x1b[?1049h\n{image}"), ["", " R"]);
    let mut emulator = fed(size(6, 4), format!("abcde\r\n{image}\r\nx"));
    emulator.resize(size(3, 4), &mut []);
    assert_eq!(picture(&mut emulator), ["abc", "de", "R", "x"]);
}

#[test]
fn kitty_data_comes_in_chunks_compressed_or_as_a_file() {
    let packed = to_base64(&miniz_oxide::deflate::compress_to_vec_zlib(&[0, 0, 255, 255], 6));
    check(format!("\x1b_Ga=T,s=1,v=1,o=z,c=1,r=1;{packed}\x1b\\"), ["B"]);
    let data = png(20, 20);
    let chunks = format!("\x1b_Ga=T,f=100,m=1;{}\x1b\\\x1b_Gm=1;{}\x1b\\", &data[..8], &data[8..]);
    check(format!("{chunks}\x1b_Gm=0\x1b\\"), ["GG"]);
    check(["1", "0"].map(|more| red(&format!("s=2,c=1,r=1,m={more}"))).concat(), ["R"]);
    check(chunks + &red("c=1,r=1,m=0"), ["R"]);
}

#[test]
fn kitty_replies_say_what_went_wrong() {
    check_reply(kitty("a=q,i=31", [0; 3]) + "\x1b_Ga=p,i=31\x1b\\", "i=31;OK|i=31;ENOENT:no such image|");
    check_reply(red("I=4,p=2"), "i=16777215,I=4,p=2;OK|");
    check_reply(red("i=1,s=9"), "i=1;ENODATA:too few bytes|");
    check_reply(red("i=1,s=9,q=2") + &red("s=9"), "");
    check_reply(red("i=1,s=99999"), "i=1;EINVAL:the size is missing or too large|");
    for medium in ['f', 't', 's'] {
        check_reply(red(&format!("i=1,t={medium}")), "i=1;EBADF:only direct transmission is allowed|");
    }
}

#[test]
fn placeholders_show_a_virtual_placement() {
    let pixels = to_base64(&[[255, 0, 0].repeat(20 * 20), [0, 0, 255].repeat(20 * 20)].concat());
    let image = |id: u32| format!("\x1b_Ga=T,U=1,f=24,s=20,v=40,c=2,r=2,i={id};{pixels}\x1b\\");
    check(image(42) + "\x1b[38;5;42m\u{10eeee}\u{30d}\u{10eeee}\u{10eeee}x\u{10eeee}", ["BB xR"]);
    check(image(2 << 24 | 258) + "\x1b[38;2;0;1;2m\u{10eeee}\u{305}\u{305}\u{30e}\u{10eeee}", ["RR"]);
    check(image(42) + "\x1b[38;5;43m\u{10eeee}x", [" x"]);
}

#[test]
fn oldest_images_go_when_the_memory_is_full() {
    let with_memory = |image_bytes, input: String| {
        let mut emulator = fed(size(6, 6), "");
        emulator.configure(Settings { image_bytes, ..Settings::default() }, 9);
        emulator.feed(input.as_bytes());
        picture(&mut emulator)
    };
    assert_eq!(with_memory(8, red("c=1,r=1").repeat(3)), [" RR"]);
    assert_eq!(with_memory(0, red("c=1,r=1") + SIXEL + "x"), ["x"]);
    // The frames of a video replace one another, and do not push the first image out.
    assert_eq!(
        with_memory(16_000, format!("{SIXEL}{}", format!("\x1b[3H{SIXEL}").repeat(50))),
        ["RR", "BB", "RR", "BB"]
    );
}

#[test]
fn a_few_bytes_cannot_make_an_endless_image() {
    for input in [
        "\x1bPq\"1;1;999999;999999\x1b\\".into(),
        red("r=4000000000"),
        format!("\x1b]1337;File=inline=1;height=65535;preserveAspectRatio=0:{}\x07", png(1, 1)),
    ] {
        assert_eq!(fed(size(6, 4), input).screen_rows().end, 8 * 4);
    }
}

#[test]
fn a_few_bytes_cannot_claim_a_huge_canvas() {
    let mut emulator = fed(size(6, 4), "");
    emulator.configure(Settings { image_bytes: 256 << 20, ..Settings::default() }, 9);
    // A GIF of 5,000 pixels a side, with a frame of one.
    emulator.feed(b"\x1b]1337;File=inline=1:R0lGODlhiBOIE4AAAAAAAP///ywAAAAAAQABAAACAkQBADs=\x07x");
    assert_eq!(picture(&mut emulator), ["x"]);
}

#[test]
fn transparent_sixel_keeps_the_image_under_it() {
    let green = |header| {
        format!("{SIXEL}\x1b[H\x1bP{header}q\"1;1;20;40#1;2;0;100;0{}\x1b\\", ["!10~"; 3].join("-") + "-!10B")
    };
    check(green("0;1"), ["GR", "BB"]);
    check(green(""), ["G~", "~~"]);
}

#[test]
fn frames_of_a_video_with_no_ids_do_not_pile_up() {
    let frames = |frame: String| all_lines(&mut fed(size(6, 4), frame.repeat(5)))[0].tiles.len();
    assert_eq!(frames(red("c=1,r=1,C=1")), 1);
    assert_eq!(frames("\x1b_Ga=T,s=1,v=1,C=1;AAAAgA==\x1b\\".into()), 5);
}

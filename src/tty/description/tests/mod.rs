mod line_ends;
mod spellings;
mod version_1;

use super::schema::{STRINGS, StringParameter};
use super::*;
use crate::keys::quote;

pub fn shipped() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    lookup::SHIPPED.into_iter()
}

/// `|` ends a line. An error comes as its message.
pub fn try_read(text: impl AsRef<[u8]>) -> Result<(Description, Vec<String>), String> {
    let bytes: Vec<u8> = text.as_ref().iter().map(|&byte| if byte == b'|' { b'\n' } else { byte }).collect();
    file::parse(&bytes, "file").map_err(|error| error.to_string())
}

fn read(text: impl AsRef<[u8]>) -> Description {
    let (description, _) = try_read([b"cl=C|up=U|do=D|bc=B|", text.as_ref()].concat()).unwrap();
    Description { baud: 9600, ..description }
}

#[track_caller]
fn check(text: impl AsRef<[u8]>, cap: &str, args: &[usize], expected: &str) {
    assert_eq!(quote(&read(text).expand_affecting(cap, args, 3).unwrap()), quote(expected.as_bytes()));
}

#[test]
fn strings_are_raw_bytes_with_two_backslash_rules() {
    check("bl=\\1 \x1b=#\\n\\\\\\E%%\r|cd=x", "bel", &[], "1 \x1b=#\n\\E%\r");
    check("bl=a\\|b|ce=x", "bel", &[], "a\nb");
}

#[test]
fn addresses_take_their_order_bases_and_widths() {
    check("cm=Y%c%c|bx=32|by=64", "cup", &[1, 2], "Y!B");
    check("cm=%3d,%o|rc=0|bx=1", "cup", &[8, 11], "012,10");
    check("cm=%c%c", "cup", &[0, 1], "\0\x01");
    check("cm=%d%d|cs=%d;%d|sf=F|sr=R|bx=1|by=5", "csr", &[2, 9], "3;10");
}

#[test]
fn maps_drop_their_nuls_and_give_high_ones() {
    let maps = b"cm=%2m,%M|tm=\\0\x0001\x80x|tM=abc|li=3|co=3";
    for (place, expected) in [(0, "0,a"), (1, "01,b"), (2, "\0x,c")] {
        check(maps, "cup", &[place, place], expected);
    }
    assert_eq!(read(maps).expand("cup", &[3, 0]), None);
}

#[test]
fn padding_follows_the_speed_and_the_region() {
    check("ce=K%5p", "el", &[], "K\0\0\0\0\0");
    check("al=L%2P|pc=\x7f", "il1", &[], "L\x7f\x7f\x7f\x7f\x7f\x7f");
    assert_eq!(Description { baud: 300, ..read("ce=K%100p") }.expand("el", &[]).unwrap(), b"K\0\0\0");
}

#[test]
fn terminfo_delays_are_padded_unless_the_terminal_can_ask_for_time() {
    let padded = |term, cap, ignores_xoff| {
        let entry =
            Description { baud: 9600, ignores_xoff, ..Description::from_terminfo(term).unwrap().unwrap() };
        entry.expand_affecting(cap, &[], 10).unwrap().iter().filter(|&&byte| byte == 0).count()
    };
    assert_eq!(
        [padded("vt100", "clear", false), padded("vt100", "clear", true), padded("concept100", "il1", false)],
        [0, 48, 29]
    );
}

#[test]
fn absolute_addressing_wins_over_relative() {
    let relative = "ru=%du|rd=%dd|rl=%dl|rr=%dr";
    assert_eq!([read(relative).has("cuf"), read(format!("{relative}|cm=%c%c")).has("cuf")], [true, false]);
}

#[test]
fn mistakes_name_the_line_and_the_rule() {
    let cases = [
        ("co=9|cm=%c%c", "2: the file ends without `cl`"),
        ("cl=C|up=U|do=D", "3: the file ends with no way to move the cursor"),
        (
            "cl=C|ru=%d|rl=%d",
            "2: relative addressing needs all of `ru`, `rd`, `rl` and `rr`; missing: `rd`, `rr`",
        ),
        ("cl=C|cm=%c%c|sf=F|cs=%d%d", "4: `cs` needs `sr`, `sf` and `cm`; missing: `sr`"),
        ("cl=C|cm=%c%q", "2: `cm` has a bad `%q`"),
        ("cm=%c%c|cl=C%", "2: `cl` ends in a bad `%`"),
        ("cl=C|cm=%c", "2: `cm` has a bad number of `%` conversions: it takes 2, not 1"),
        ("cl=C|cm=%m%2M|tm=ab|tM=ab|co=2", "2: `cm` has `%M`, which needs `tM` to be at least 4 bytes long"),
        ("cl=C|cm=%c%c|by=32|co=300", "2: `cm` has `%c`, which cannot hold 331"),
        ("cl=C|cm=%c%c|im=I", "3: `im` needs `ei`"),
        ("cl=C|cm=%c%c|ul=U", "3: a `ul` with no %c is a mode"),
        ("cl=1|cm=%c%c", "1: `cl` must be a string; put a backslash"),
        ("cl=C|cm=%c%c|am=yes", "3: `am` must be a number from 0 to 1"),
        ("cl=C|cm=%c%c|co#80", "3: a line must be `parameter=value`; write `co=80`"),
        ("cl=C|cm=%c%c|am", "3: a line must be `parameter=value`; write `am=1`"),
        ("cl=C|cm=%c%c|pc=127", "3: `pc` must be a character; write `pc=0x7f`"),
        ("cl=%^1|cm=%c%c", "1: `cl` has a bad `%^`"),
        ("cl=%x1|cm=%c%c", "1: `cl` has a bad `%x`"),
        ("cl=0x1b 45|cm=%c%c", "1: `cl` must be a string"),
        ("cl=C\\||cm=%c%c|wide", "4: a line must be `parameter=value`"),
    ];
    for (text, message) in cases {
        let errors = try_read(text).unwrap_err();
        assert!(errors.starts_with(&format!("file:{message}")) && !errors.contains('\n'), "{errors}");
    }
}

#[test]
fn unknown_parameter_is_a_warning_that_names_only_what_was_likely_meant() {
    let warning = |name: &str| try_read(format!("cl=C|cm=%c%c|CM=1|{name}=x")).unwrap().1.join("\n");
    assert_eq!(warning("so"), "file:4: warning: unknown parameter `so`; the line is skipped");
    for (written, meant) in [("cee", "ce"), ("cup", "cm"), ("le", "bc"), ("UP", "ru"), ("Ho", "ho")] {
        assert!(warning(written).contains(&format!("write `{meant}`")), "{}", warning(written));
    }
}

#[test]
fn blanks_around_a_number_or_in_its_place_are_skipped() {
    let cases = [("co=80 ", Some(80)), ("co = 80\t", Some(80)), ("co= ", None), ("co=9|co = \t", Some(9))];
    for (text, expected) in cases {
        assert_eq!(read(text).number("cols"), expected, "{text:?}");
    }
}

#[test]
fn shipped_files_are_plain_ascii_and_mean_what_their_raw_forms_do() {
    for (name, bytes) in shipped() {
        assert!(bytes.iter().all(|byte| matches!(byte, b'\n' | b' '..=b'~')), "{name}");
        let path = format!("{}/src/tty/description/tests/raw/{name}", env!("CARGO_MANIFEST_DIR"));
        let raw = std::fs::read(path).unwrap();
        assert!(raw.contains(&b'\r'), "{name}");
        assert_eq!(format!("{:?}", file::parse(&raw, name)), format!("{:?}", file::parse(bytes, name)));
    }
}

#[test]
fn file_reads_the_same_however_it_was_saved() {
    for (name, bytes) in shipped() {
        let text = str::from_utf8(bytes).unwrap();
        let variants = [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.trim_end_matches('\n').into(),
            format!("\u{feff}{}", text.replace('\n', "\r\n"))
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect(),
        ];
        let clean = format!("{:?}", file::parse(bytes, name));
        assert!(clean.ends_with(", []))"), "{clean}");
        for variant in variants {
            assert_eq!(format!("{:?}", file::parse(&variant, name)), clean);
        }
    }
    // unix2dos leaves a line alone that ends in CR already.
    assert_eq!(try_read("cl=C\r|cr=\r|up=U\r|do=\\n\r|").unwrap().0.string("cr"), Some(&b"\r"[..]));
}

#[test]
fn shipped_files_agree_with_terminfo() {
    // Each of these has two right ways.
    let others = ["ansi cub1", "ansi cud1", "vt52 cub1", "vt52 cud1", "h19 cud1"];
    let mut compared = 0;
    for (name, bytes) in shipped() {
        let (own, _) = file::parse(bytes, name).unwrap();
        let entry = Description::from_terminfo(name).unwrap().unwrap();
        for StringParameter { cap, arguments: count, .. } in STRINGS {
            if others.contains(&&*format!("{name} {cap}")) {
                continue;
            }
            if let [Some(own), Some(entry)] =
                [&own, &entry].map(|it| it.expand_affecting(cap, &[3, 17][..count], 0))
            {
                assert_eq!(quote(&own), quote(&entry), "{name} {cap}");
                compared += 1;
            }
        }
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn lookup_tries_the_users_file_then_terminfo_then_the_shipped_ones() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("vt100"), "cl=mine\ncm=%c%c").unwrap();
    let found = |name: &str| {
        find(name, Some(directory.path())).unwrap().map(|(description, _)| description.is_file())
    };
    assert_eq!(
        ["vt100", "vt100-mine", "vt100-nam", "vt52", "no-such"].map(found),
        [Some(true), Some(true), Some(false), Some(false), None]
    );
    assert_eq!(found(directory.path().join("vt100").to_str().unwrap()), Some(true));
}

#[test]
fn damaged_file_is_refused_or_can_be_used() {
    for seed in 0..1500 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (_, original) = rng.choice(lookup::SHIPPED).unwrap();
        let mut bytes = original.to_vec();
        for _ in 0..3 {
            let place = rng.usize(..bytes.len());
            bytes[place] = rng.choice(*b"%^<$'{+x\\\n\r=9mMPc\0\xff").unwrap();
        }
        match file::parse(&bytes, "file") {
            Ok((description, _)) => assert_eq!(description.why_unpaintable(), None, "seed {seed}"),
            Err(errors) => assert!(errors.to_string().starts_with("file:"), "seed {seed}"),
        }
    }
}

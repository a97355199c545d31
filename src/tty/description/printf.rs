//! The `%` conversions of a description file's strings.

use std::ops::RangeInclusive;

const MAX_WIDTH: usize = 9999;

#[derive(Clone, Debug)]
pub struct Printf {
    /// For `%m` and `%M`.
    pub maps: [Vec<u8>; 2],
    /// Added to the first and second numbers of an address.
    pub bases: [usize; 2],
    pub column_first: bool,
}

pub enum Padding {
    Milliseconds(usize),
    Characters(usize),
}

enum Piece {
    Byte(u8),
    /// With its width, which is zero if none is given.
    Conversion(u8, usize),
}

fn pieces(mut rest: &[u8]) -> impl Iterator<Item = Result<Piece, String>> {
    std::iter::from_fn(move || {
        let byte = *rest.split_off_first()?;
        if byte != b'%' {
            return Some(Ok(Piece::Byte(byte)));
        }
        let digits = rest.split_off(..rest.iter().take_while(|byte| byte.is_ascii_digit()).count())?;
        let width =
            digits.iter().fold(0, |width, digit| (width * 10 + usize::from(digit - b'0')).min(MAX_WIDTH + 1));
        Some(match rest.split_off_first() {
            Some(_) if width > MAX_WIDTH => Err(format!("has a width over {MAX_WIDTH}")),
            Some(b'%') => Ok(Piece::Byte(b'%')),
            Some(&letter) if b"codpPmM".contains(&letter) => Ok(Piece::Conversion(letter, width)),
            Some(other) => Err(format!(
                "has a bad `%{}`; the conversions are %%, %c, %o, %d, %p, %P, %m and %M",
                other.escape_ascii()
            )),
            None => Err("ends in a bad `%`; write `%%` for a percent sign".into()),
        })
    })
}

fn taking_arguments(template: &[u8]) -> impl Iterator<Item = (u8, usize)> {
    pieces(template).filter_map(|piece| match piece {
        Ok(Piece::Conversion(letter, width)) if !b"pP".contains(&letter) => Some((letter, width)),
        _ => None,
    })
}

pub fn argument_count(template: &[u8]) -> usize {
    taking_arguments(template).count()
}

impl Printf {
    /// An address comes as row and column, and a region as its first and last rows.
    fn arguments(&self, cap: &str, args: &[usize]) -> Vec<usize> {
        match (cap, args) {
            ("cup", &[row, col]) if self.column_first => vec![col + self.bases[0], row + self.bases[1]],
            ("cup", &[row, col]) => vec![row + self.bases[0], col + self.bases[1]],
            ("csr", _) => args.iter().map(|row| row + self.bases[0]).collect(),
            _ => args.into(),
        }
    }

    fn map_entry(&self, letter: u8, width: usize, index: usize) -> Option<&[u8]> {
        self.maps[usize::from(letter == b'M')].get(index * width.max(1)..(index + 1) * width.max(1))
    }

    /// `screen` is the rows and columns, or zero where they are not given.
    pub fn check(
        &self,
        cap: &str,
        template: &[u8],
        arguments: RangeInclusive<usize>,
        screen: [usize; 2],
    ) -> Result<(), String> {
        pieces(template).try_for_each(|piece| piece.map(drop))?;
        let count = argument_count(template);
        if !arguments.contains(&count) {
            return Err(format!(
                "has a bad number of `%` conversions: it takes {}, not {count}",
                arguments.end()
            ));
        }
        let [row, col] = screen.map(|side| side.saturating_sub(1));
        let largest = self.arguments(
            cap,
            &match cap {
                "cup" => [row, col],
                "csr" => [row, row],
                _ => [0, 0],
            },
        );
        for ((letter, width), arg) in taking_arguments(template).zip(largest) {
            match letter {
                b'm' | b'M' if self.map_entry(letter, width, arg).is_none() => {
                    let (letter, length) = (char::from(letter), (arg + 1) * width.max(1));
                    return Err(format!(
                        "has `%{letter}`, which needs `t{letter}` to be at least {length} bytes long"
                    ));
                }
                b'c' if arg > 0xff => return Err(format!("has `%c`, which cannot hold {arg}")),
                _ => {}
            }
        }
        Ok(())
    }

    /// `None` for an argument that its conversion cannot say.
    pub fn expand(
        &self,
        cap: &str,
        template: &[u8],
        args: &[usize],
        affected: usize,
        pad: impl Fn(Padding) -> Vec<u8>,
    ) -> Option<Vec<u8>> {
        let (mut out, mut args) = (Vec::new(), self.arguments(cap, args).into_iter());
        for piece in pieces(template) {
            match piece.ok()? {
                Piece::Byte(byte) => out.push(byte),
                Piece::Conversion(b'p', width) => out.extend(pad(Padding::Milliseconds(width))),
                Piece::Conversion(b'P', width) => {
                    out.extend(pad(Padding::Characters(width.max(1) * affected)))
                }
                Piece::Conversion(b'c', _) => out.push(u8::try_from(args.next()?).ok()?),
                Piece::Conversion(b'd', width) => out.extend(format!("{:0width$}", args.next()?).bytes()),
                Piece::Conversion(b'o', width) => out.extend(format!("{:0width$o}", args.next()?).bytes()),
                // A NUL only fills an entry out, and a real one is written with the high bit set.
                Piece::Conversion(letter, width) => {
                    let entry =
                        self.map_entry(letter, width, args.next()?)?.iter().filter(|&&byte| byte != 0);
                    out.extend(entry.map(|&byte| if byte == 0x80 { 0 } else { byte }));
                }
            }
        }
        Some(out)
    }
}

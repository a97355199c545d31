//! The `%` conversions of a description file's strings.

use std::ops::RangeInclusive;

use thiserror::Error;

const MAX_WIDTH: usize = 9999;

/// Expands a description file's strings. It owns the parameters that change what a conversion gives.
#[derive(Clone, Debug)]
pub struct Printf {
    /// The tables of `%m` and `%M`.
    pub maps: [Vec<u8>; 2],
    /// These are added to the first and second numbers of an address.
    pub bases: [usize; 2],
    pub column_first: bool,
}

/// The padding that `%p` or `%P` asks for.
pub enum Padding {
    Milliseconds(usize),
    Characters(usize),
}

/// What is wrong with a string's conversions. Each message is written to follow the parameter's name.
#[derive(Debug, Error)]
pub enum ConversionError {
    #[error("has a width over {MAX_WIDTH}")]
    TooWide,
    #[error(
        "has a bad `%{}`; the conversions are %%, %c, %o, %d, %p, %P, %m and %M, and a byte is written as %E, \
         %^W or %x9b",
        .letter.escape_ascii()
    )]
    UnknownLetter { letter: u8 },
    #[error("ends in a bad `%`; write `%%` for a percent sign")]
    Unfinished,
    #[error("has a bad number of `%` conversions: it takes {expected}, not {found}")]
    WrongCount { expected: usize, found: usize },
    #[error("has `%{letter}`, which needs `t{letter}` to be at least {length} bytes long")]
    MapTooShort { letter: char, length: usize },
    #[error("has `%c`, which cannot hold {argument}")]
    NotAByte { argument: usize },
}

enum TemplatePart {
    Byte(u8),
    Conversion(Conversion),
}

#[derive(Clone, Copy)]
struct Conversion {
    letter: u8,
    /// The width is zero if none is written.
    width: usize,
}

fn parts(mut rest: &[u8]) -> impl Iterator<Item = Result<TemplatePart, ConversionError>> {
    std::iter::from_fn(move || match *rest.split_off_first()? {
        b'%' => Some(read_conversion(&mut rest)),
        byte => Some(Ok(TemplatePart::Byte(byte))),
    })
}

/// Takes what follows a `%` off the front of `rest`.
fn read_conversion(rest: &mut &[u8]) -> Result<TemplatePart, ConversionError> {
    let mut width = 0;
    while let Some(&byte) = rest.split_off_first() {
        match byte {
            b'0'..=b'9' => width = (width * 10 + usize::from(byte - b'0')).min(MAX_WIDTH + 1),
            _ if width > MAX_WIDTH => return Err(ConversionError::TooWide),
            b'%' => return Ok(TemplatePart::Byte(b'%')),
            letter if b"codpPmM".contains(&letter) => {
                return Ok(TemplatePart::Conversion(Conversion { letter, width }));
            }
            letter => return Err(ConversionError::UnknownLetter { letter }),
        }
    }
    Err(ConversionError::Unfinished)
}

/// The length of the byte or the conversion that starts a template, whether or not it is a known one.
pub fn part_length(template: &[u8]) -> usize {
    let Some(after_percent) = template.strip_prefix(b"%") else { return 1 };
    let digits = after_percent.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (digits + 2).min(template.len())
}

pub fn is_well_formed(template: &[u8]) -> bool {
    parts(template).all(|part| part.is_ok())
}

/// The conversions that use up an argument, which are all but padding.
fn argument_conversions(template: &[u8]) -> impl Iterator<Item = Conversion> {
    parts(template).filter_map(|part| match part {
        Ok(TemplatePart::Conversion(conversion)) if !b"pP".contains(&conversion.letter) => Some(conversion),
        _ => None,
    })
}

pub fn argument_count(template: &[u8]) -> usize {
    argument_conversions(template).count()
}

impl Printf {
    /// Applies the file's order and bases. An address comes as its row and column, and a region as its first
    /// and last rows.
    fn arguments(&self, cap: &str, args: &[usize]) -> Vec<usize> {
        let [first_base, second_base] = self.bases;
        match (cap, args) {
            ("cup", &[row, col]) if self.column_first => vec![col + first_base, row + second_base],
            ("cup", &[row, col]) => vec![row + first_base, col + second_base],
            ("csr", _) => args.iter().map(|row| row + first_base).collect(),
            _ => args.into(),
        }
    }

    fn map_entry(&self, conversion: Conversion, index: usize) -> Option<&[u8]> {
        let map = &self.maps[usize::from(conversion.letter == b'M')];
        let width = conversion.width.max(1);
        map.get(index * width..(index + 1) * width)
    }

    /// Checks that a template can be expanded for any place on the screen. `rows` and `cols` are zero if the
    /// file does not give them.
    pub fn check(
        &self,
        cap: &str,
        template: &[u8],
        allowed_counts: RangeInclusive<usize>,
        rows: usize,
        cols: usize,
    ) -> Result<(), ConversionError> {
        for part in parts(template) {
            part?;
        }
        let found = argument_count(template);
        if !allowed_counts.contains(&found) {
            return Err(ConversionError::WrongCount { expected: *allowed_counts.end(), found });
        }
        let last_row = rows.saturating_sub(1);
        let largest = match cap {
            "cup" => [last_row, cols.saturating_sub(1)],
            "csr" => [last_row, last_row],
            _ => [0, 0],
        };
        for (conversion, argument) in argument_conversions(template).zip(self.arguments(cap, &largest)) {
            match conversion.letter {
                b'm' | b'M' if self.map_entry(conversion, argument).is_none() => {
                    let length = (argument + 1) * conversion.width.max(1);
                    return Err(ConversionError::MapTooShort { letter: conversion.letter.into(), length });
                }
                b'c' if argument > 0xff => return Err(ConversionError::NotAByte { argument }),
                _ => {}
            }
        }
        Ok(())
    }

    /// Returns `None` if a conversion cannot express its argument.
    pub fn expand(
        &self,
        cap: &str,
        template: &[u8],
        args: &[usize],
        affected: usize,
        pad: impl Fn(Padding) -> Vec<u8>,
    ) -> Option<Vec<u8>> {
        let mut out = Vec::new();
        let mut args = self.arguments(cap, args).into_iter();
        for part in parts(template) {
            let conversion = match part.ok()? {
                TemplatePart::Byte(byte) => {
                    out.push(byte);
                    continue;
                }
                TemplatePart::Conversion(conversion) => conversion,
            };
            let width = conversion.width;
            match conversion.letter {
                b'p' => out.extend(pad(Padding::Milliseconds(width))),
                b'P' => out.extend(pad(Padding::Characters(width.max(1) * affected))),
                b'c' => out.push(u8::try_from(args.next()?).ok()?),
                b'd' => out.extend(format!("{:0width$}", args.next()?).bytes()),
                b'o' => out.extend(format!("{:0width$o}", args.next()?).bytes()),
                _ => {
                    for &byte in self.map_entry(conversion, args.next()?)? {
                        // A NUL only fills an entry out, and a real one is written with the high bit set.
                        match byte {
                            0 => {}
                            0x80 => out.push(0),
                            _ => out.push(byte),
                        }
                    }
                }
            }
        }
        Some(out)
    }
}

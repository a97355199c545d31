//! Sizes and places, as the command line writes them.

use std::str::FromStr;

use crate::emulator::Size;

/// Why a size or a geometry was refused. clap adds the argument's name and the value.
#[derive(Debug, thiserror::Error)]
pub enum GeometryError {
    #[error("expected COLSxROWS such as 80x24, each from 1 to {}", Size::MAX_SIDE)]
    Size,
    #[error("expected COLSxROWS, +X+Y or both, such as 80x24+0-20")]
    Position,
}

/// The pixels between an edge of the screen and the same edge of a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Margin {
    pub pixels: i16,
    /// Whether the edge is the right or the bottom.
    pub is_from_end: bool,
}

/// A geometry of X, such as `80x24+0-20`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    pub size: Option<Size>,
    /// Across, and then down.
    pub position: Option<(Margin, Margin)>,
}

pub fn parse_size(text: &str) -> Result<Size, GeometryError> {
    let side = |digits: &str| match digits.parse() {
        Ok(side @ 1..=Size::MAX_SIDE) => Ok(side),
        _ => Err(GeometryError::Size),
    };
    let (cols, rows) = text.split_once(['x', 'X']).ok_or(GeometryError::Size)?;
    Ok(Size::new(side(cols)?, side(rows)?))
}

impl FromStr for Geometry {
    type Err = GeometryError;

    fn from_str(text: &str) -> Result<Self, GeometryError> {
        let text = text.strip_prefix('=').unwrap_or(text);
        let Some(start) = text.find(['+', '-']) else {
            return Ok(Self { size: Some(parse_size(text)?), position: None });
        };
        let size = if start == 0 { None } else { Some(parse_size(&text[..start])?) };
        let (across, rest) = leading_margin(&text[start..]).ok_or(GeometryError::Position)?;
        match leading_margin(rest) {
            Some((down, "")) => Ok(Self { size, position: Some((across, down)) }),
            _ => Err(GeometryError::Position),
        }
    }
}

/// The first sign names the edge. The number may have a sign of its own, as in `+-5`.
fn leading_margin(text: &str) -> Option<(Margin, &str)> {
    let rest = text.strip_prefix(['+', '-'])?;
    let end = rest.match_indices(['+', '-']).map(|(index, _)| index).find(|&index| index > 0);
    let (number, rest) = rest.split_at(end.unwrap_or(rest.len()));
    Some((Margin { pixels: number.parse().ok()?, is_from_end: text.starts_with('-') }, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn geometry_has_a_size_a_position_or_both() {
        let near = |pixels| Margin { pixels, is_from_end: false };
        let far = |pixels| Margin { pixels, is_from_end: true };
        let size = Some(Size::new(100, 30));
        for (text, size, position) in [
            ("100x30", size, None),
            ("=100X30+10-0", size, Some((near(10), far(0)))),
            ("-1+-5", None, Some((far(1), near(-5)))),
        ] {
            assert_eq!(text.parse::<Geometry>().unwrap(), Geometry { size, position });
        }
        for text in ["", "100", "0x0", "100x30+1", "+1+2+3", "+é+1", "+99999+0", "++"] {
            assert!(text.parse::<Geometry>().is_err(), "{text}");
        }
    }
}

//! terminfo's language for parameters and delays.
//!
//! The crate that reads the entries has its own, which drops delays and panics on a division by zero.

/// No screen has a number with more digits.
const MAX_WIDTH: usize = 16;

/// An operator that makes no sense gives nothing, as in ncurses.
pub fn expand(template: &[u8], args: &[usize]) -> Vec<u8> {
    let mut args: [i64; 9] = std::array::from_fn(|index| args.get(index).map_or(0, |&arg| arg as i64));
    let (mut out, mut stack, mut variables) = (Vec::new(), Vec::<i64>::new(), [0; 128]);
    let mut rest = template;
    while let Some(&byte) = rest.split_off_first() {
        if byte != b'%' {
            out.push(byte);
            continue;
        }
        let spec = rest;
        let mut next = || rest.split_off_first().copied().unwrap_or(0);
        let mut pop = || stack.pop().unwrap_or(0);
        let pushed = match next() {
            b'p' => args.get(usize::from(next().wrapping_sub(b'1'))).copied(),
            b'g' => Some(variables[usize::from(next() & 127)]),
            b'\'' => Some([next(), next()][0].into()),
            b'{' => Some(
                std::iter::repeat_with(next)
                    .take_while(u8::is_ascii_digit)
                    .fold(0i64, |sum, digit| sum.wrapping_mul(10).wrapping_add((digit - b'0').into())),
            ),
            b'!' => Some((pop() == 0).into()),
            b'~' => Some(!pop()),
            operator if b"+-*/m&|^=<>AO".contains(&operator) => {
                let right = pop();
                Some(operate(operator, pop(), right))
            }
            other => {
                match other {
                    b'%' => out.push(b'%'),
                    // A NUL could be taken for padding. Terminals that address with bytes ignore the high bit.
                    b'c' => out.push(Some(pop() as u8).filter(|&byte| byte != 0).unwrap_or(0x80)),
                    b'P' => variables[usize::from(next() & 127)] = pop(),
                    b'i' => args[..2].iter_mut().for_each(|arg| *arg += 1),
                    b't' if pop() == 0 => rest = skip_branch(rest, true),
                    b'e' => rest = skip_branch(rest, false),
                    b':' | b'#' | b' ' | b'.' | b'0'..=b'9' | b'd' | b'o' | b'x' | b'X' | b's' => {
                        rest = print(spec, pop(), &mut out)
                    }
                    _ => {}
                }
                None
            }
        };
        stack.extend(pushed);
    }
    out
}

fn operate(operator: u8, left: i64, right: i64) -> i64 {
    match operator {
        b'+' => left.wrapping_add(right),
        b'-' => left.wrapping_sub(right),
        b'*' => left.wrapping_mul(right),
        b'/' => left.checked_div(right).unwrap_or(0),
        b'm' => left.checked_rem(right).unwrap_or(0),
        b'&' => left & right,
        b'|' => left | right,
        b'^' => left ^ right,
        b'=' => (left == right).into(),
        b'<' => (left < right).into(),
        b'>' => (left > right).into(),
        b'A' => (left != 0 && right != 0).into(),
        _ => (left != 0 || right != 0).into(),
    }
}

/// The text after this conditional's `%;`, or after its next `%e` if that comes first and is wanted.
fn skip_branch(mut rest: &[u8], to_else: bool) -> &[u8] {
    let mut depth = 0usize;
    while let Some(&byte) = rest.split_off_first() {
        match (byte == b'%').then(|| rest.split_off_first()).flatten() {
            Some(b'?') => depth += 1,
            Some(b';') if depth > 0 => depth -= 1,
            Some(b';') => break,
            Some(b'e') if depth == 0 && to_else => break,
            _ => {}
        }
    }
    rest
}

/// Prints by the printf conversion that `spec` starts with, and returns the text after it.
fn print<'a>(spec: &'a [u8], value: i64, out: &mut Vec<u8>) -> &'a [u8] {
    let Some(end) = spec.iter().position(u8::is_ascii_alphabetic) else { return &[] };
    let flags = String::from_utf8_lossy(&spec[..end]);
    let sizes = flags.trim_start_matches([':', '-', '+', '#', ' ']);
    let (width, precision) = sizes.split_once('.').unwrap_or((sizes, ""));
    let size = |digits: &str| digits.parse().unwrap_or(0).min(MAX_WIDTH);
    let (zeros, width) =
        (size(if width.starts_with('0') && precision.is_empty() { width } else { precision }), size(width));
    let digits = match spec[end] {
        b'o' => format!("{value:0zeros$o}"),
        b'x' => format!("{value:0zeros$x}"),
        b'X' => format!("{value:0zeros$X}"),
        _ => format!("{value:0zeros$}"),
    };
    out.extend(
        if flags.contains('-') { format!("{digits:<width$}") } else { format!("{digits:>width$}") }.bytes(),
    );
    &spec[end + 1..]
}

pub struct Delay {
    pub tenths_of_ms: usize,
    pub mandatory: bool,
}

/// Replaces each `$<...>` with what `padding` gives for it.
pub fn pad(text: Vec<u8>, affected: usize, padding: impl Fn(Delay) -> Vec<u8>) -> Vec<u8> {
    if !text.contains(&b'$') {
        return text;
    }
    let (mut out, mut rest) = (Vec::new(), &text[..]);
    while let Some(&byte) = rest.split_off_first() {
        match (byte == b'$').then(|| delay(rest, affected)).flatten() {
            Some((delay, after)) => {
                out.extend(padding(delay));
                rest = after;
            }
            None => out.push(byte),
        }
    }
    out
}

fn delay(text: &[u8], affected: usize) -> Option<(Delay, &[u8])> {
    let text = text.strip_prefix(b"<")?;
    let end = text.iter().position(|&byte| byte == b'>')?;
    let spec = str::from_utf8(&text[..end]).ok()?;
    let ms: f32 = spec.trim_end_matches(['*', '/']).parse().ok().filter(|ms| (0.0..1e6).contains(ms))?;
    let tenths_of_ms = (ms * 10.0).round() as usize * if spec.contains('*') { affected } else { 1 };
    Some((Delay { tenths_of_ms, mandatory: spec.contains('/') }, &text[end + 1..]))
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::super::Description;
    use super::*;

    #[test]
    fn parameters_expand_as_in_ncurses() {
        let cases = [
            ("cup", &[0, 0][..]),
            ("cup", &[23, 79]),
            ("setaf", &[3]),
            ("setaf", &[12]),
            ("setab", &[200]),
            ("csr", &[2, 9]),
            ("initc", &[1, 20, 500, 999]),
            ("sgr", &[1, 0, 0, 1, 0, 1, 0, 0, 1]),
        ];
        let mut compared = 0;
        for term in [
            "xterm-256color",
            "linux",
            "vt100",
            "vt52",
            "adm3a",
            "hp2621",
            "concept100",
            "d200",
            "rxvt-unicode",
            "regent100",
        ] {
            let description = Description::from_terminfo(term).unwrap().expect(term);
            for (name, args) in cases.into_iter().filter(|(name, _)| description.has(name)) {
                let mut tput = Command::new("tput");
                tput.args(["-T", term, name]).args(args.iter().map(usize::to_string));
                assert_eq!(
                    description.expand(name, args).unwrap(),
                    tput.output().unwrap().stdout,
                    "{term} {name} {args:?}"
                );
                compared += 1;
            }
        }
        assert!(compared > 40);
    }

    #[test]
    fn any_template_gives_little_output() {
        let pieces = [
            "%",
            "p1",
            "%{0}",
            "%/",
            "%m",
            "%?",
            "%t",
            "%e",
            "%;",
            "%99999d",
            "%{99999999999999999999}",
            "%*",
            "%'",
            "$<",
            "9*>",
            "%P",
            "\u{e9}",
        ];
        for seed in 0..3000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let template: String = (0..8).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            assert!(pad(expand(template.as_bytes(), &[7]), 3, |_| vec![0]).len() < 200, "{template}");
        }
    }
}

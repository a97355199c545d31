//! terminfo's language for arguments and delays, which ncurses expands with `tparm` and `tputs`.
//!
//! The crate that reads the entries has its own expander, which drops delays and panics on a division by
//! zero.

/// No screen has a number with more digits.
const MAX_WIDTH: usize = 16;

/// Runs a template's stack machine. An operator that makes no sense gives nothing, as in ncurses.
pub fn expand(template: &[u8], args: &[usize]) -> Vec<u8> {
    let mut args: [i64; 9] = std::array::from_fn(|index| args.get(index).map_or(0, |&arg| arg as i64));
    let mut variables = [0; 128];
    let mut stack = Vec::new();
    let mut out = Vec::new();
    let mut rest = template;
    while let Some(&byte) = rest.split_off_first() {
        if byte != b'%' {
            out.push(byte);
            continue;
        }
        let after_percent = rest;
        match take_byte(&mut rest) {
            b'%' => out.push(b'%'),
            b'c' => {
                // A NUL could be taken for padding. Terminals that address with bytes ignore the high bit.
                let byte = pop(&mut stack) as u8;
                out.push(if byte == 0 { 0x80 } else { byte });
            }
            b':' | b'#' | b' ' | b'.' | b'0'..=b'9' | b'd' | b'o' | b'x' | b'X' | b's' => {
                let value = pop(&mut stack);
                rest = print(after_percent, value, &mut out);
            }
            b'p' => {
                let index = take_byte(&mut rest).wrapping_sub(b'1');
                if let Some(&arg) = args.get(usize::from(index)) {
                    stack.push(arg);
                }
            }
            b'g' => {
                let name = take_byte(&mut rest) & 127;
                stack.push(variables[usize::from(name)]);
            }
            b'P' => {
                let name = take_byte(&mut rest) & 127;
                variables[usize::from(name)] = pop(&mut stack);
            }
            b'\'' => {
                stack.push(take_byte(&mut rest).into());
                // The closing quote is skipped.
                take_byte(&mut rest);
            }
            b'{' => stack.push(take_integer(&mut rest)),
            b'i' => {
                args[0] += 1;
                args[1] += 1;
            }
            b'!' => {
                let value = pop(&mut stack);
                stack.push((value == 0).into());
            }
            b'~' => {
                let value = pop(&mut stack);
                stack.push(!value);
            }
            operator if b"+-*/m&|^=<>AO".contains(&operator) => {
                let right = pop(&mut stack);
                let left = pop(&mut stack);
                stack.push(operate(operator, left, right));
            }
            b't' => {
                let condition = pop(&mut stack);
                if condition == 0 {
                    rest = skip_branch(rest, true);
                }
            }
            b'e' => rest = skip_branch(rest, false),
            _ => {}
        }
    }
    out
}

/// An empty stack gives zero.
fn pop(stack: &mut Vec<i64>) -> i64 {
    stack.pop().unwrap_or(0)
}

/// The end of the template gives NUL.
fn take_byte(rest: &mut &[u8]) -> u8 {
    rest.split_off_first().copied().unwrap_or(0)
}

/// Takes the digits of `%{...}`, and the byte that closes them.
fn take_integer(rest: &mut &[u8]) -> i64 {
    let mut value = 0i64;
    while let digit @ b'0'..=b'9' = take_byte(rest) {
        value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
    }
    value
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
        if byte != b'%' {
            continue;
        }
        match rest.split_off_first() {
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
    let zeros = size(if width.starts_with('0') && precision.is_empty() { width } else { precision });
    let width = size(width);
    let digits = match spec[end] {
        b'o' => format!("{value:0zeros$o}"),
        b'x' => format!("{value:0zeros$x}"),
        b'X' => format!("{value:0zeros$X}"),
        _ => format!("{value:0zeros$}"),
    };
    let aligned = if flags.contains('-') { format!("{digits:<width$}") } else { format!("{digits:>width$}") };
    out.extend(aligned.bytes());
    &spec[end + 1..]
}

/// The time that a `$<...>` asks for.
pub struct Delay {
    pub tenths_of_ms: usize,
    /// Whether the delay is needed even with flow control.
    pub mandatory: bool,
}

/// Replaces each `$<...>` with what `padding` gives for it.
pub fn pad(text: Vec<u8>, affected: usize, padding: impl Fn(Delay) -> Vec<u8>) -> Vec<u8> {
    if !text.contains(&b'$') {
        return text;
    }
    let mut out = Vec::new();
    let mut rest = &text[..];
    while let Some(&byte) = rest.split_off_first() {
        let delay = if byte == b'$' { parse_delay(rest, affected) } else { None };
        match delay {
            Some((delay, after)) => {
                out.extend(padding(delay));
                rest = after;
            }
            None => out.push(byte),
        }
    }
    out
}

/// The delay that `text` starts with, and the text after it. `text` follows a `$`.
fn parse_delay(text: &[u8], affected: usize) -> Option<(Delay, &[u8])> {
    let text = text.strip_prefix(b"<")?;
    let end = text.iter().position(|&byte| byte == b'>')?;
    let spec = str::from_utf8(&text[..end]).ok()?;
    let ms: f32 = spec.trim_end_matches(['*', '/']).parse().ok().filter(|ms| (0.0..1e6).contains(ms))?;
    let factor = if spec.contains('*') { affected } else { 1 };
    let tenths_of_ms = (ms * 10.0).round() as usize * factor;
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

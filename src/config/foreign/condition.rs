//! The expression of an `#if` in X resources.

use std::iter::Peekable;

/// The binary operators, from the loosest to the tightest.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];
/// Parentheses and unary operators nest to this depth.
const MAX_DEPTH: usize = 32;

#[derive(Clone, Copy)]
enum Operand {
    Number(i64),
    /// This comes of a name that is no macro here. `xrdb` defines some from the display, such as `PLANES`.
    Unknown,
}

impl Operand {
    fn is_true(self) -> bool {
        matches!(self, Self::Number(number) if number != 0)
    }
}

impl From<bool> for Operand {
    fn from(truth: bool) -> Self {
        Self::Number(truth.into())
    }
}

pub fn is_in_name(ch: char) -> bool {
    ch.is_ascii_alphanumeric() || ch == '_'
}

fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let first = rest.chars().next()?;
        let length = if is_in_name(first) {
            rest.find(|ch| !is_in_name(ch)).unwrap_or(rest.len())
        } else if rest.get(..2).is_some_and(|pair| level_of(pair).is_some()) {
            2
        } else {
            first.len_utf8()
        };
        let token;
        (token, rest) = rest.split_at(length);
        Some(token)
    })
}

fn level_of(operator: &str) -> Option<usize> {
    LEVELS.iter().position(|level| level.contains(&operator))
}

/// Writes 1 or 0 for each `defined NAME` and `defined(NAME)`. This comes before macros are expanded.
pub fn resolve_defined(condition: &str, is_defined: impl Fn(&str) -> bool) -> String {
    let mut tokens = tokens(condition).peekable();
    let mut resolved = Vec::new();
    while let Some(token) = tokens.next() {
        if token != "defined" {
            resolved.push(token);
            continue;
        }
        let has_parentheses = tokens.next_if_eq(&"(").is_some();
        resolved.push(if tokens.next().is_some_and(&is_defined) { "1" } else { "0" });
        if has_parentheses {
            tokens.next_if_eq(&")");
        }
    }
    resolved.join(" ")
}

/// `condition` has its macros expanded. One that is malformed does not hold.
pub fn holds(condition: &str) -> bool {
    let mut tokens = tokens(condition).peekable();
    expression(&mut tokens, 0, 0).is_some_and(Operand::is_true) && tokens.next().is_none()
}

/// Reads up to the first operator that is looser than `min_level`.
fn expression<'a>(
    tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
    min_level: usize,
    depth: usize,
) -> Option<Operand> {
    let mut left = operand(tokens, depth)?;
    while let Some(level) = tokens.peek().copied().and_then(level_of).filter(|&level| level >= min_level) {
        let operator = tokens.next()?;
        let right = expression(tokens, level + 1, depth)?;
        left = apply(operator, left, right);
    }
    Some(left)
}

fn operand<'a>(tokens: &mut Peekable<impl Iterator<Item = &'a str>>, depth: usize) -> Option<Operand> {
    if depth > MAX_DEPTH {
        return None;
    }
    match tokens.next()? {
        "(" => {
            let inner = expression(tokens, 0, depth + 1)?;
            tokens.next_if_eq(&")").map(|_| inner)
        }
        "!" => Some((!operand(tokens, depth + 1)?.is_true()).into()),
        "~" => Some(apply("^", Operand::Number(-1), operand(tokens, depth + 1)?)),
        sign @ ("+" | "-") => Some(apply(sign, Operand::Number(0), operand(tokens, depth + 1)?)),
        digits if digits.starts_with(|ch: char| ch.is_ascii_digit()) => number(digits).map(Operand::Number),
        name => name.starts_with(is_in_name).then_some(Operand::Unknown),
    }
}

fn number(written: &str) -> Option<i64> {
    let lower = written.to_lowercase();
    let digits = lower.trim_end_matches(['u', 'l']);
    match digits.strip_prefix("0x") {
        Some(hex) => i64::from_str_radix(hex, 16).ok(),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

fn apply(operator: &str, left: Operand, right: Operand) -> Operand {
    match (operator, left, right) {
        ("||", ..) => (left.is_true() || right.is_true()).into(),
        ("&&", ..) => (left.is_true() && right.is_true()).into(),
        (_, Operand::Number(left), Operand::Number(right)) => {
            calculate(operator, left, right).map_or(Operand::Unknown, Operand::Number)
        }
        // The comparison is about the display, as in `PLANES > 8`, and is taken to hold.
        ("==" | "!=" | "<" | ">" | "<=" | ">=", ..) => true.into(),
        _ => Operand::Unknown,
    }
}

fn calculate(operator: &str, left: i64, right: i64) -> Option<i64> {
    match operator {
        "==" => Some((left == right).into()),
        "!=" => Some((left != right).into()),
        "<" => Some((left < right).into()),
        ">" => Some((left > right).into()),
        "<=" => Some((left <= right).into()),
        ">=" => Some((left >= right).into()),
        "|" => Some(left | right),
        "^" => Some(left ^ right),
        "&" => Some(left & right),
        "<<" => left.checked_shl(right.try_into().ok()?),
        ">>" => left.checked_shr(right.try_into().ok()?),
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        _ => None,
    }
}

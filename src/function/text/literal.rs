//! Number literals of the languages that we read, each taken exactly.

use num_bigint::BigInt;

use super::source::Source;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::rational::Rational;
use crate::number::{decimal, integer};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Literal {
    pub value: Rational,
    /// The `d` of `2d+1`, or the `d1` of `2d1`: the literal reads another way if that is a variable.
    pub other_reading: Option<String>,
    /// It has a point or an exponent, and so may carry one of C's suffixes.
    pub is_float: bool,
}

/// The digits from a position on, without the underscores that may group them, and the position after them.
fn digits(source: &Source, mut position: usize, radix: u32) -> (Vec<u8>, usize) {
    let mut digits = Vec::new();
    loop {
        match source.at(position) {
            c if c.is_digit(radix) => digits.push(c as u8),
            // Fortran's `1.5_8` is a kind; a group has three digits or more.
            '_' if !digits.is_empty() && (1..=3).all(|k| source.at(position + k).is_digit(radix)) => {}
            _ => return (digits, position),
        }
        position += 1;
    }
}

/// A signed integer that saturates, and the position after it.
fn exponent(source: &Source, position: usize) -> Option<(i64, usize)> {
    let (digits, end) = digits(source, position + usize::from(matches!(source.at(position), '+' | '-')), 10);
    let size = digits.iter().fold(0i64, |size, digit| (size * 10 + i64::from(digit - b'0')).min(1 << 50));
    (!digits.is_empty()).then_some((if source.at(position) == '-' { -size } else { size }, end))
}

/// The digits on both sides of a point, how many follow it, and the position after them.
fn mantissa(source: &Source, start: usize, radix: u32) -> (Vec<u8>, i64, usize) {
    let (mut all, end) = digits(source, start, radix);
    if source.at(end) != '.' || source.at(end + 1) == '.' {
        return (all, 0, end);
    }
    let (fraction, end) = digits(source, end + 1, radix);
    all.extend(&fraction);
    (all, fraction.len() as i64, end)
}

/// C's `0x1.8p-3`. The exponent is required, because `0x1` may as well be zero times `x1`.
fn hexadecimal(source: &Source, start: usize) -> Result<Option<(Literal, usize)>> {
    let (digits, places, end) = mantissa(source, start + 2, 16);
    let Some((power, end)) = exponent(source, end + 1).filter(|_| matches!(source.at(end), 'p' | 'P')) else {
        return Ok(None);
    };
    integer::check_bits(4 * digits.len() as u64)?;
    let Some(whole) = BigInt::parse_bytes(&digits, 16) else { return Ok(None) };
    let value = Rational::from_dyadic(&Dyadic::new(whole, power - 4 * places))?;
    Ok(Some((Literal { value, other_reading: None, is_float: true }, end)))
}

/// The literal that starts at a digit, or at a point before a digit, and the position after it.
pub(super) fn read(source: &Source, start: usize, budget: &Budget) -> Result<(Literal, usize)> {
    if (source.has(start, "0x") || source.has(start, "0X"))
        && let Some(literal) = hexadecimal(source, start)?
    {
        return Ok(literal);
    }
    if source.at(start) == '0'
        && matches!(source.at(start + 1), 'x' | 'X' | 'b' | 'o')
        && source.at(start + 2).is_digit(if source.at(start + 1) == 'b' { 2 } else { 16 })
    {
        return Err(source.error(start, "ambiguous: this may be a number in another base, or zero times a variable; write it in decimal, or with `*`"));
    }
    let (digits, places, mut end) = mantissa(source, start, 10);
    let mut is_float = source.chars[start..end].contains(&'.');
    if source.at(end) == '`' {
        // Mathematica's mark of precision.
        end = source.skip(end, |c| c == '`' || c == '.' || c.is_ascii_digit());
    }
    let (mut power, mut other_reading) = (0, None);
    let (letter, is_signed) = (source.at(end), matches!(source.at(end + 1), '+' | '-'));
    let marker = match letter {
        'e' | 'E' | 'd' | 'D' | 'f' => 1,
        'q' | 'Q' => usize::from(is_float),
        _ => 2 * usize::from(source.has(end, "*^")),
    };
    // In C's `2.0f-1.0f` the letter is a suffix: no exponent has a point.
    let found =
        exponent(source, end + marker).filter(|&(_, after)| marker > 0 && (letter != 'f' || source.at(after) != '.'));
    if let Some((value, after)) = found {
        let joins_a_name = !is_float && !matches!(letter, 'e' | 'E') && source.at(after).is_alphabetic();
        if marker == 1 && is_signed && (joins_a_name || is_float && letter == 'f') {
            return Err(source.error(end, format!("ambiguous: `{letter}` may mark an exponent or end a term; write `e` for an exponent, or spaces around the sign")));
        }
        other_reading = (marker == 1).then(|| source.text(end, if is_signed { end + 1 } else { after }));
        (power, end, is_float) = (value, after, true);
    }
    if source.at(end) == '_' {
        if !is_float || !source.at(end + 1).is_ascii_alphanumeric() {
            return Err(source.error(
                end,
                "unexpected `_` after a number: groups have three digits, and a subscript goes before its exponent",
            ));
        }
        // A Fortran kind.
        end = source.skip(end, |c| c == '_' || c.is_ascii_alphanumeric());
    }
    Ok((Literal { value: decimal::parse(&digits, power - places, budget)?, other_reading, is_float }, end))
}

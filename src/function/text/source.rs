//! Bytes as characters, with look-alikes folded together. Each stays in its place, so that a position is a column.

use crate::budget::Budget;
use crate::error::{Error, Result};

/// Windows-1252 from 0x80 to 0x9f; the rest of it is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub(super) struct Source {
    pub chars: Vec<char>,
}

fn from_windows_1252(byte: u8) -> char {
    WINDOWS_1252.chars().nth(usize::from(byte.wrapping_sub(0x80))).unwrap_or(char::from(byte))
}

fn fold(c: char) -> char {
    let from = |first: u32, offset: u32| char::from_u32(first + offset).unwrap_or(c);
    match c {
        '\u{2010}'..='\u{2015}' | '−' | '﹣' => '-',
        '·' | '⋅' | '×' | '∗' | '∙' | '•' | '✕' | '\u{2062}' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}' | '\u{1a}' => ' ',
        '\u{ff01}'..='\u{ff5e}' => from(0x21, c as u32 - 0xff01),
        // The bold and italic alphabets that equation editors write.
        '\u{1d400}'..='\u{1d6a3}' => match (c as u32 - 0x1d400) % 52 {
            upper @ ..26 => from('A' as u32, upper),
            lower => from('a' as u32, lower - 26),
        },
        '\u{1d6fc}'..='\u{1d714}' => from('α' as u32, c as u32 - 0x1d6fc),
        'ℎ' => 'h',
        'µ' => 'μ',
        '\n' | '\r' => c,
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

impl Source {
    pub fn new(bytes: &[u8], budget: &Budget) -> Result<Self> {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        budget.keep(bytes.len().saturating_mul(size_of::<char>()))?;
        let (mut chars, mut after_return) = (Vec::with_capacity(bytes.len()), false);
        let mut push = |c: char| {
            if !(std::mem::replace(&mut after_return, c == '\r') && c == '\n') {
                chars.push(if c == '\r' { '\n' } else { fold(c) });
            }
            budget.spend(5)
        };
        match std::str::from_utf8(bytes) {
            Ok(text) => text.chars().try_for_each(&mut push)?,
            Err(_) => bytes.iter().map(|&byte| from_windows_1252(byte)).try_for_each(&mut push)?,
        }
        Ok(Self { chars })
    }

    /// The character at a position; a line break past the end.
    pub fn at(&self, position: usize) -> char {
        self.chars.get(position).copied().unwrap_or('\n')
    }

    pub fn has(&self, position: usize, text: &str) -> bool {
        text.chars().enumerate().all(|(k, c)| self.chars.get(position + k) == Some(&c))
    }

    /// The first position from `position` on whose character fails the test, or the end.
    pub fn skip(&self, position: usize, test: impl Fn(char) -> bool) -> usize {
        position + self.chars.iter().skip(position).take_while(|&&c| test(c)).count()
    }

    pub fn text(&self, from: usize, to: usize) -> String {
        self.chars[from..to].iter().collect()
    }

    pub fn error(&self, position: usize, cause: impl Into<String>) -> Error {
        let before = &self.chars[..position.min(self.chars.len())];
        let column = 1 + before.iter().rev().take_while(|&&c| c != '\n').count();
        Error::Parse { line: 1 + before.iter().filter(|&&c| c == '\n').count(), column, cause: cause.into() }
    }
}

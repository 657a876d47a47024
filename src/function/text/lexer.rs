//! Characters to tokens. Comments, continuation marks and typesetting go, and brackets are matched.

use super::literal::{self, Literal};
use super::source::Source;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::decimal;
use crate::number::rational::Rational;

/// The deepest nesting of brackets.
const MAX_DEPTH: usize = 10_000;
const MAX_NAME: usize = 255;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const FRACTIONS: [(char, i64, i64); 11] = [
    ('¼', 1, 4),
    ('½', 1, 2),
    ('¾', 3, 4),
    ('⅓', 1, 3),
    ('⅔', 2, 3),
    ('⅕', 1, 5),
    ('⅙', 1, 6),
    ('⅛', 1, 8),
    ('⅜', 3, 8),
    ('⅝', 5, 8),
    ('⅞', 7, 8),
];
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau \
                     upsilon phi chi psi omega";
const MODULES: [&str; 8] = ["np.", "numpy.", "math.", "Math.", "sp.", "sympy.", "Base.", "std::"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Box<Literal>),
    Name(String),
    /// One of `+ - * / ^ =`, or `r` for Julia's `//`.
    Operator(char),
    Open,
    Close,
    Comma,
    Semicolon,
    /// A line break outside brackets.
    Break,
    /// `:`, `@`, or `>` for `->`: these only introduce a function.
    Mark(char),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

impl Kind {
    pub fn ends_operand(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Name(_) | Self::Close)
    }

    pub fn name(&self) -> Option<&str> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }
}

/// The argument of `\frac` that a brace holds.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Numerator,
    Denominator,
}

struct Lexer<'a> {
    source: &'a Source,
    budget: &'a Budget<'a>,
    position: usize,
    tokens: Vec<Token>,
    /// For each open bracket: its closing character, its position, and its part in a fraction.
    brackets: Vec<(char, usize, Option<Part>)>,
    expected_part: Option<Part>,
}

pub(super) fn tokens(source: &Source, budget: &Budget) -> Result<Vec<Token>> {
    let mut lexer =
        Lexer { source, budget, position: 0, tokens: Vec::new(), brackets: Vec::new(), expected_part: None };
    while lexer.position < source.chars.len() {
        let start = lexer.position;
        lexer.next()?;
        budget.spend(30 + lexer.position - start)?;
    }
    match lexer.brackets.last() {
        Some(&(closing, start, _)) => {
            Err(source.error(start, format!("this bracket is never closed: expected `{closing}`")))
        }
        None if lexer.expected_part.is_some() => Err(lexer.error("expected the arguments of \\frac")),
        None => Ok(lexer.tokens),
    }
}

fn superscript(c: char) -> Option<u8> {
    SUPERSCRIPTS.chars().position(|digit| digit == c).map(|digit| b'0' + digit as u8)
}

fn greek(name: &str) -> Option<char> {
    let place = GREEK.split(' ').position(|letter| letter == name || name.strip_prefix("var") == Some(letter))?;
    char::from_u32('α' as u32 + place as u32)
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !matches!(c, 'ⁿ' | 'ⁱ' | 'ª' | 'º') || c == '_'
}

fn exact(value: Rational) -> Kind {
    Kind::Number(Box::new(Literal { value, other_reading: None, is_float: false }))
}

impl Lexer<'_> {
    fn error(&self, cause: impl Into<String>) -> Error {
        self.source.error(self.position, cause)
    }

    fn peek(&self, ahead: usize) -> char {
        self.source.at(self.position + ahead)
    }

    fn has(&self, text: &str) -> bool {
        self.source.has(self.position, text)
    }

    fn push(&mut self, kind: Kind, length: usize) -> Result<()> {
        let held = match &kind {
            Kind::Number(literal) => 128 + literal.value.bits() as usize / 8,
            Kind::Name(name) => 32 + name.len(),
            _ => 0,
        };
        self.budget.keep(2 * size_of::<Token>() + held)?;
        self.tokens.push(Token { kind, start: self.position, end: self.position + length });
        self.skip(length)
    }

    fn skip(&mut self, length: usize) -> Result<()> {
        self.position += length;
        Ok(())
    }

    fn skip_line(&mut self, with_break: bool) -> Result<()> {
        self.position = self.source.skip(self.position, |c| c != '\n') + usize::from(with_break);
        Ok(())
    }

    fn after_spaces(&self, ahead: usize) -> char {
        self.source.at(self.source.skip(self.position + ahead, |c| c == ' '))
    }

    fn next(&mut self) -> Result<()> {
        let c = self.peek(0);
        if self.expected_part.is_some() && !matches!(c, ' ' | '\n' | '{') {
            return self.unbraced_part(c);
        }
        if self.comment(c)? {
            return Ok(());
        }
        match c {
            ' ' | '$' => self.skip(1),
            '\n' if self.has("\n     &") => self.skip(7),
            '\n' if self.continues_fixed_form() => Err(self.source.error(
                self.position + 6,
                "ambiguous: a mark in column 6 may continue a line of fixed-form Fortran; use `&` for that, or indent otherwise",
            )),
            '\n' if self.brackets.is_empty() && self.expected_part.is_none() => self.push(Kind::Break, 1),
            '\n' => self.skip(1),
            '&' if self.peek(1) == '&' => self.push(Kind::Semicolon, 2),
            '&' | '\\' if self.after_spaces(1) == '\n' => self.skip_line(true),
            '&' if self.after_spaces(1) == '!' => self.skip_line(true),
            '&' if self.after_spaces(1) == '=' || !self.follows_operand_on_line() => self.skip(1),
            '.' if self.has("...") => self.skip_line(true),
            '…' if self.after_spaces(1) == '\n' => self.skip_line(true),
            '.' if matches!(self.peek(1), '*' | '/' | '^' | '+' | '-') => self.skip(1),
            _ if c.is_ascii_digit() || c == '.' && self.peek(1).is_ascii_digit() => {
                let (literal, end) = literal::read(self.source, self.position, self.budget)?;
                self.push(Kind::Number(Box::new(literal)), end - self.position)
            }
            '*' if self.peek(1) == '*' => self.push(Kind::Operator('^'), 2),
            '/' if self.peek(1) == '/' => self.push(Kind::Operator('r'), 2),
            '=' | ':' if self.peek(1) == '=' => self.push(Kind::Operator('='), 2),
            '-' if self.peek(1) == '>' => self.push(Kind::Mark('>'), 2),
            '+' | '-' | '*' | '/' | '^' | '=' => self.push(Kind::Operator(c), 1),
            ':' | '@' => self.push(Kind::Mark(c), 1),
            '.' if self.peek(1) == '(' && self.follows_function() => self.skip(1),
            '√' => self.push(Kind::Name("sqrt".into()), 1),
            'π' if is_letter(self.peek(1)) && self.peek(1) != '_' => self.push(Kind::Name(c.into()), 1),
            '|' => self.bar(),
            '(' | '[' | '{' => self.open(c),
            ')' | ']' | '}' => self.close(c),
            ',' => self.push(Kind::Comma, 1),
            ';' if self.brackets.is_empty() => self.push(Kind::Semicolon, 1),
            '\\' => self.latex(),
            _ if c == '⁻' || c == '⁺' || superscript(c).is_some() => self.raised(),
            '_' if self.tokens.last().is_some_and(|last| last.end == self.position && last.kind.ends_operand()) => {
                Err(self.error("unexpected subscript: it goes right after its name, before any exponent"))
            }
            _ if is_letter(c) => self.name(),
            _ => match FRACTIONS.iter().find(|fraction| fraction.0 == c) {
                Some(&(_, p, q)) => self.push(exact(Rational::new(p.into(), q.into(), self.budget)?), 1),
                None => Err(self.error(format!("unexpected character {c:?} (U+{:04X})", u32::from(c)))),
            },
        }
    }

    /// Whether the line that ends here starts in column 7 or later, and the next has a usual mark in column 6.
    fn continues_fixed_form(&self) -> bool {
        let start = || self.source.chars[..self.position].iter().rposition(|&c| c == '\n').map_or(0, |last| last + 1);
        self.has("\n     ") && matches!(self.peek(6), '*' | '$' | '1'..='9') && self.source.has(start(), "      ")
    }

    fn follows_function(&self) -> bool {
        self.tokens.last().and_then(|last| last.kind.name()).and_then(super::names::function).is_some()
    }

    /// A bar closes an absolute value if it can, unless `\left` or `\right` says otherwise.
    fn bar(&mut self) -> Result<()> {
        let end = self.source.chars[..self.position].iter().rposition(|&c| c != ' ').map_or(0, |last| last + 1);
        let follows =
            |command: &str| end.checked_sub(command.len()).is_some_and(|start| self.source.has(start, command));
        let can_close = self.tokens.last().is_some_and(|last| last.kind.ends_operand())
            && !self.follows_function()
            && self.brackets.last().is_some_and(|open| open.0 == '|');
        if follows("\\left") || !can_close && !follows("\\right") {
            return self.push(Kind::Name("abs".into()), 0).and_then(|()| self.open('|'));
        }
        let starts_operand = !follows("\\right") && !"+-*/^=,;|)]}\n#".contains(self.after_spaces(1));
        let next =
            if starts_operand { self.source.skip(self.position + 1, |c| !"|;=\n".contains(c)) } else { usize::MAX };
        if self.source.at(next) == '|' {
            return Err(self.error(
                "ambiguous: this bar may close an absolute value or open another; write `abs`, or `*` after it",
            ));
        }
        self.close('|')
    }

    fn follows_operand_on_line(&self) -> bool {
        let on_line = |last: &Token| !self.source.chars[last.end..self.position].contains(&'\n');
        self.tokens.last().is_some_and(|last| last.kind.ends_operand() && on_line(last))
    }

    /// Whether two letters stand together in the next stretch of the line.
    fn words_follow(&self) -> bool {
        let rest: Vec<char> = (0..80).map(|k| self.peek(k)).take_while(|&c| c != '\n' && c != '#').collect();
        rest.windows(2).any(|pair| pair.iter().all(|c| c.is_alphabetic()))
    }

    /// Skips a comment, if one starts here. `%`, `!` and `//` are operators in some languages.
    fn comment(&mut self, c: char) -> Result<bool> {
        for (opening, closing, nests) in
            [("/*", "*/", false), ("(*", "*)", true), ("#=", "=#", true), ("%{", "%}", true)]
        {
            // `#====` is a ruled line, not Julia's block comment; MATLAB's stands alone on its line.
            if self.has(opening) && !self.has("#==") && (c != '%' || self.after_spaces(2) == '\n') {
                let (mut at, mut depth) = (self.position + 2, 1);
                while depth > 0 {
                    if at >= self.source.chars.len() {
                        return Err(self.error(format!("this comment is never closed: expected `{closing}`")));
                    }
                    let change = if self.source.has(at, closing) {
                        -1
                    } else {
                        i64::from(nests && self.source.has(at, opening))
                    };
                    (at, depth) = (at + 1 + usize::from(change != 0), depth + change);
                }
                self.position = at;
                return Ok(true);
            }
        }
        if !matches!(c, '#' | '%' | '!') && !self.has("//") {
            return Ok(false);
        }
        let is_tight = self.tokens.last().is_some_and(|last| last.end == self.position);
        let other_reading = match c {
            _ if !self.follows_operand_on_line() => None,
            '%' if self.after_spaces(1).is_ascii_digit() && !self.words_follow() => Some("`%` may be a remainder"),
            '!' if self.peek(1) == '=' => Some("`!=` may be a comparison"),
            '!' if is_tight && !(self.words_follow() && is_letter(self.after_spaces(1))) => {
                Some("`!` may be a factorial")
            }
            '/' if matches!(self.after_spaces(2), '0'..='9' | '(' | '-') => {
                if is_tight && self.peek(2) != ' ' || !self.words_follow() {
                    return Ok(false);
                }
                Some("`//` may be a division")
            }
            '/' if self.after_spaces(2) != '\n' && !self.words_follow() => Some("`//` may be a division"),
            _ => None,
        };
        match other_reading {
            Some(reading) => {
                Err(self.error(format!("ambiguous: {reading} or start a comment; start a comment with `#`")))
            }
            None => self.skip_line(false).map(|()| true),
        }
    }

    fn open(&mut self, c: char) -> Result<()> {
        if self.brackets.len() == MAX_DEPTH {
            return Err(Error::Limit(format!("brackets are nested deeper than the limit of {MAX_DEPTH}")));
        }
        let closing = match c {
            '(' => ')',
            '|' => c,
            _ => char::from(c as u8 + 2),
        };
        self.brackets.push((closing, self.position, self.expected_part.take()));
        self.push(Kind::Open, 1)
    }

    fn close(&mut self, c: char) -> Result<()> {
        match self.brackets.pop() {
            Some((closing, _, part)) if closing == c => self.push(Kind::Close, 1).and_then(|()| self.after(part)),
            Some((closing, ..)) => Err(self.error(format!("expected `{closing}`, found `{c}`"))),
            None => Err(self.error(format!("`{c}` closes no bracket"))),
        }
    }

    /// `\frac{a}{b}` becomes `((a) / (b))`.
    fn after(&mut self, part: Option<Part>) -> Result<()> {
        self.expected_part = (part == Some(Part::Numerator)).then_some(Part::Denominator);
        match part {
            Some(Part::Numerator) => self.push(Kind::Operator('/'), 0),
            Some(Part::Denominator) => self.push(Kind::Close, 0),
            None => Ok(()),
        }
    }

    /// The single characters of `\frac12`.
    fn unbraced_part(&mut self, c: char) -> Result<()> {
        let kind = match c.to_digit(10) {
            Some(digit) => exact(i64::from(digit).into()),
            None if is_letter(c) => Kind::Name(c.into()),
            None => return Err(self.error("expected an argument of \\frac")),
        };
        self.push(kind, 1)?;
        self.after(self.expected_part)
    }

    /// Mathematica's `\[Alpha]`, and the position after it.
    fn named_letter(&self) -> Option<(char, usize)> {
        let end = self.has("\\[").then(|| self.source.skip(self.position + 2, |c| c.is_ascii_alphabetic()))?;
        let is_named = self.peek(2).is_ascii_uppercase() && self.source.at(end) == ']';
        Some((greek(&self.source.text(self.position + 2, end).to_ascii_lowercase()).filter(|_| is_named)?, end + 1))
    }

    fn latex(&mut self) -> Result<()> {
        if let Some((letter, end)) = self.named_letter() {
            return self.indexed(letter.into(), end);
        }
        let end = self.source.skip(self.position + 1, |c| c.is_ascii_alphabetic()).min(self.position + MAX_NAME);
        let (command, length) = (self.source.text(self.position + 1, end), end - self.position);
        match (command.as_str(), self.peek(1)) {
            ("", '\\') => self.push(Kind::Semicolon, 2),
            ("", ',' | ';' | ':' | '!' | ' ' | '(' | ')' | '[' | ']') => self.skip(2),
            ("", '{' | '}') => self.skip(1),
            ("cdot" | "times" | "ast", _) => self.push(Kind::Operator('*'), length),
            ("div", _) => self.push(Kind::Operator('/'), length),
            (
                "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "quad" | "qquad"
                | "displaystyle",
                _,
            ) => self.skip(length),
            ("begin" | "end", _) => self.skip(self.source.skip(end, |c| c != '}' && c != '\n') + 1 - self.position),
            ("mathrm" | "mathit" | "mathbf", _) => self.skip(length),
            ("frac" | "dfrac" | "tfrac", _) => {
                let is_after_number = matches!(&self.tokens[..], [.., last] if matches!(last.kind, Kind::Number(_)))
                    && !matches!(&self.tokens[..], [.., before, _] if before.kind == Kind::Operator('^'));
                if is_after_number && self.source.at(self.source.skip(end, |c| c == '{' || c == ' ')).is_ascii_digit() {
                    return Err(self
                        .error("ambiguous: this may be a mixed number or a product; write `+` or `\\cdot` before it"));
                }
                self.expected_part = Some(Part::Numerator);
                self.push(Kind::Open, length)
            }
            ("sqrt", _) if self.after_spaces(length) == '[' => {
                Err(self.error("a root with an index is not supported; write a power, as in `x^(1/3)`"))
            }
            ("", _) => Err(self.error("expected a LaTeX command after `\\`")),
            _ => match greek(&command) {
                Some(letter) => self.indexed(letter.into(), end),
                None if super::names::function(&command).is_some() => self.push(Kind::Name(command), length),
                None => Err(self.error(format!("unknown LaTeX command \\{command}"))),
            },
        }
    }

    /// `⁻²` becomes `^` and the number -2.
    fn raised(&mut self) -> Result<()> {
        let signed = usize::from(superscript(self.peek(0)).is_none());
        let digits: Vec<u8> = (signed..).map_while(|k| superscript(self.peek(k))).collect();
        if digits.is_empty() {
            return Err(self.error("expected superscript digits after this sign"));
        }
        let mut value = decimal::parse(&digits, 0, self.budget)?;
        if self.peek(0) == '⁻' {
            value.negate();
        }
        self.push(Kind::Operator('^'), 0)?;
        self.push(exact(value), signed + digits.len())
    }

    fn name(&mut self) -> Result<()> {
        if let Some(module) = MODULES.iter().find(|module| self.has(module) && is_letter(self.peek(module.len()))) {
            return self.skip(module.len());
        }
        self.indexed(String::new(), self.position)
    }

    /// Reads a name on from `end`. The indices of `x₁`, `x_{1}` and `x[1]` are part of it.
    fn indexed(&mut self, mut name: String, mut end: usize) -> Result<()> {
        let (source, is_command) = (self.source, !name.is_empty());
        let enclosed = |from: usize, closing: char, test: fn(&char) -> bool| {
            let to = source.skip(from, |c| test(&c));
            (to > from && source.at(to) == closing).then(|| (source.text(from, to), to + 1))
        };
        while name.len() <= MAX_NAME {
            let (part, next) = match source.at(end) {
                '_' if source.at(end + 1) == '{' => match enclosed(end + 2, '}', char::is_ascii_alphanumeric) {
                    Some((index, next)) => (format!("_{index}"), next),
                    None => return Err(source.error(end, "expected letters or digits in this subscript")),
                },
                '[' if source.has(end, "[[") => match enclosed(end + 2, ']', char::is_ascii_digit) {
                    Some((index, next)) if source.at(next) == ']' => (index, next + 1),
                    _ => break,
                },
                '[' if super::names::function(&name).is_none() => match enclosed(end + 1, ']', char::is_ascii_digit) {
                    Some(index) => index,
                    None => break,
                },
                c @ '₀'..='₉' => ((u32::from(c) - u32::from('₀')).to_string(), end + 1),
                'π' if !name.is_empty() && !name.ends_with('_') => break,
                c if is_command && c != '_' && !name.contains('_') => break,
                c if is_letter(c) || c.is_ascii_digit() => (c.to_string(), end + 1),
                _ => break,
            };
            let is_closed = next > end + 1;
            (name, end) = (name + &part, next);
            if is_closed {
                break;
            }
        }
        if name.len() > MAX_NAME {
            return Err(Error::Limit(format!("a name is longer than the limit of {MAX_NAME} bytes")));
        }
        self.push(Kind::Name(name), end - self.position)
    }
}

//! What every question reads: the function, its box, and the limits.

use std::ffi::{OsStr, OsString};
use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use clap::builder::TypedValueParser;
use zeroset::{Context, Error, Function, Result};

use crate::progress::Bar;

#[derive(Args)]
pub struct Input {
    /// An expression such as "x^3 + x + 1", or the name of a file; standard input if it is "-" or missing
    #[arg(allow_hyphen_values = true, value_parser = clap::builder::OsStringValueParser::new().try_map(not_an_option))]
    function: Option<OsString>,
    /// Read the function from this file
    #[arg(long, conflicts_with = "function")]
    file: Option<PathBuf>,
    /// The variables in order, as in x,y [default: those used, in natural order]
    #[arg(long, value_name = "NAMES")]
    variables: Option<String>,
    /// The lower bounds, one for each variable or one for all, each read as its nearest double
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true, value_parser = number, value_name = "X,Y")]
    lo: Option<Vec<f64>>,
    /// The upper bounds, likewise
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true, value_parser = number, value_name = "X,Y")]
    hi: Option<Vec<f64>>,
    /// Work so many times as long before calling something undecided
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = number)]
    effort: f64,
    /// Give up after this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Give up rather than use more memory [default: 1024]
    #[arg(long, value_name = "MiB")]
    memory_limit: Option<usize>,
}

/// An expression may start with a minus sign, but a mistyped option must not be solved for its letters.
fn not_an_option(text: OsString) -> std::result::Result<OsString, &'static str> {
    if matches!(text.as_encoded_bytes(), [b'-', b'-', letter, ..] if letter.is_ascii_alphabetic()) {
        Err("there is no such option")
    } else {
        Ok(text)
    }
}

pub fn number(text: &str) -> std::result::Result<f64, String> {
    let plain = text.trim().replace('−', "-").replace(['d', 'D'], "e");
    plain.parse().map_err(|_| "expected a number such as -0.5, 1e-3 or inf".into())
}

fn seconds(text: &str) -> std::result::Result<Duration, String> {
    Duration::try_from_secs_f64(number(text)?).map_err(|_| "expected a finite number of seconds, not below 0".into())
}

/// The box of the command line, with a bound for each variable.
pub struct Corners {
    lo: Option<Vec<f64>>,
    hi: Option<Vec<f64>>,
}

impl Corners {
    pub fn bounds(&self) -> zeroset::Bounds<'_> {
        zeroset::Bounds { lo: self.lo.as_deref(), hi: self.hi.as_deref() }
    }
}

impl Input {
    pub fn open(&self) -> Result<(Context, Function, Corners)> {
        self.open_with(None)
    }

    /// With corners of so many coordinates, if not of one for each variable.
    pub fn open_with(&self, coordinates: Option<usize>) -> Result<(Context, Function, Corners)> {
        let mut ctx = Context::new();
        // The context's own limit would start anew with each call.
        let (start, limit, mut bar) = (Instant::now(), self.time_limit.filter(|limit| !limit.is_zero()), Bar::new());
        ctx.set_progress(Some(Box::new(move |fraction| {
            bar.show(fraction, start.elapsed());
            limit.is_none_or(|limit| start.elapsed() < limit)
        })));
        ctx.set_effort(self.effort)?;
        ctx.set_memory_limit(self.memory_limit.map(|mebibytes| mebibytes.saturating_mul(1 << 20)));
        let f = Function::parse(&mut ctx, decode(self.bytes()?)?, self.variables.as_deref())?;
        let corners = self.corners(coordinates.unwrap_or(f.variables()));
        Ok((ctx, f, corners))
    }

    /// With so many coordinates.
    pub fn corners(&self, count: usize) -> Corners {
        let corner =
            |given: &Option<Vec<f64>>| given.as_ref().map(|x| if x.len() == 1 { x.repeat(count) } else { x.clone() });
        Corners { lo: corner(&self.lo), hi: corner(&self.hi) }
    }

    fn bytes(&self) -> Result<Vec<u8>> {
        match (&self.file, self.function.as_deref()) {
            (Some(path), _) => read(path),
            (_, Some(text)) if text != "-" => text_or_file(text),
            (_, None) if std::io::stdin().is_terminal() => {
                Err(Error::Argument("give an expression, a file, or - for standard input".into()))
            }
            _ => {
                let mut bytes = Vec::new();
                std::io::stdin()
                    .read_to_end(&mut bytes)
                    .map_err(|error| Error::Argument(format!("cannot read standard input: {error}")))?;
                Ok(bytes)
            }
        }
    }
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| Error::Argument(format!("cannot read {}: {error}", path.display())))
}

fn text_or_file(text: &OsStr) -> Result<Vec<u8>> {
    if names_a_file(Path::new(text)) { read(Path::new(text)) } else { Ok(text.as_encoded_bytes().to_vec()) }
}

/// A further function of the command line.
pub fn function(ctx: &mut Context, text: &OsStr) -> Result<Function> {
    Function::parse(ctx, decode(text_or_file(text)?)?, None)
}

/// A file that exists; or a name with an extension, which no expression has, so that a missing file is reported as one.
fn names_a_file(path: &Path) -> bool {
    let is_word = |part: Option<&OsStr>| {
        part.and_then(|part| part.to_str()).is_some_and(|part| part.len() > 1 && part.chars().all(char::is_alphabetic))
    };
    path.exists() && (!path.is_dir() || path.components().count() > 1)
        || is_word(path.extension()) && !path.to_string_lossy().contains([' ', '+', '*', '^', '=', '('])
}

/// UTF-16 and UTF-32 as UTF-8. Without a byte-order mark, zero bytes give UTF-16 away: no 8-bit text has any.
fn decode(bytes: Vec<u8>) -> Result<Vec<u8>> {
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (width, is_little) = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => (4, true),
        [0, 0, 0xfe, 0xff, ..] => (4, false),
        [0xff, 0xfe, ..] => (2, true),
        [0xfe, 0xff, ..] => (2, false),
        _ if 4 * zeros(0).max(zeros(1)) > bytes.len() => (2, zeros(1) > zeros(0)),
        _ => return Ok(bytes),
    };
    let join = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
    let units = bytes
        .chunks(width)
        .map(|unit| if is_little { unit.iter().rev().fold(0, join) } else { unit.iter().fold(0, join) });
    let text: Option<String> = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(|c| c.ok()).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    let text = text.filter(|_| bytes.len().is_multiple_of(width));
    text.map(String::into_bytes)
        .ok_or_else(|| Error::Argument(format!("the input starts as UTF-{}, but is not valid as that", 8 * width)))
}

//! Files with a picture of an answer.

use std::path::Path;

use zeroset::{Context, Error, Function, Result};

/// The format that a file's name asks for, which is one of these.
pub fn format<'a>(path: &Path, known: &[&'a str]) -> Result<&'a str> {
    let is_named = |format: &&str| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(format));
    known.iter().copied().find(is_named).ok_or_else(|| {
        Error::Argument(format!("cannot draw into {}: its name must end in .{}", path.display(), known.join(" or .")))
    })
}

/// The equations as they are read, without the line that names the variables.
pub fn title(ctx: &mut Context, f: &Function) -> Result<String> {
    let text = f.to_text(ctx)?;
    Ok(text.lines().filter(|line| !line.starts_with("variables")).collect::<Vec<_>>().join("; "))
}

pub fn write(path: &Path, text: &str) -> Result<()> {
    std::fs::write(path, text).map_err(|error| Error::Argument(format!("cannot write {}: {error}", path.display())))
}

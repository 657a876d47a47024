//! Files with a picture of an answer.

use std::path::Path;

use zeroset::{Context, Error, Function, Mesh, Result};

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

/// A file for a mesh. Its name is checked before the work starts.
pub struct MeshFile<'a> {
    path: &'a Path,
    format: &'static str,
}

impl<'a> MeshFile<'a> {
    pub fn new(path: &'a Path, is_plane: bool) -> Result<Self> {
        Ok(Self { path, format: format(path, if is_plane { &["svg", "obj", "ply"] } else { &["obj", "ply"] })? })
    }

    pub fn write(&self, ctx: &mut Context, mesh: &Mesh, title: &str) -> Result<()> {
        let text = match self.format {
            "svg" => mesh.svg(ctx, title),
            "obj" => mesh.obj(ctx, title),
            _ => mesh.ply(ctx, title),
        };
        write(self.path, &text?)
    }
}

//! A module uses only those of earlier rows, and `unsafe` stays where `docs/architecture.md` says.

use std::path::{Path, PathBuf};

const ROWS: [&str; 17] = [
    "error",
    "float_state",
    "budget",
    "workers",
    "subdivision",
    "number",
    "poly",
    "univariate",
    "algebra",
    "function",
    "solve",
    "degree",
    "topology",
    "model",
    "context",
    "api",
    "ffi",
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// The code of each file of a module, without comments and unit tests.
fn code(module: &str) -> Vec<(PathBuf, String)> {
    let read = |path: PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text
            .lines()
            .take_while(|line| !line.ends_with("mod tests {"))
            .filter(|line| !line.trim_start().starts_with("//"));
        (path, lines.collect::<Vec<_>>().join("\n"))
    };
    sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module))
        .into_iter()
        .filter(|path| !path.to_string_lossy().ends_with("tests.rs") && !path.parent().unwrap().ends_with("tests"))
        .map(read)
        .collect()
}

#[test]
fn modules_use_only_earlier_rows() {
    let listed = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/src/lib.rs")).unwrap();
    let mut modules = listed.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'));
    assert!(modules.all(|module| module == "testing" || ROWS.contains(&module)));
    // The last row is a front on the public items.
    for (row, module) in ROWS.iter().enumerate().take(ROWS.len() - 1) {
        for (path, text) in code(module) {
            for rest in text.split("crate::").skip(1) {
                let used = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                assert!(ROWS[..=row].contains(&used), "{} uses crate::{rest:.30}", path.display());
            }
        }
    }
}

#[test]
fn unsafe_code_stays_in_its_places() {
    for module in ROWS.iter().filter(|module| !["ffi", "float_state", "workers"].contains(module)) {
        code(module).iter().for_each(|(path, text)| {
            assert!(path.ends_with("lanes.rs") || !text.contains("unsafe"), "{}", path.display())
        });
    }
}

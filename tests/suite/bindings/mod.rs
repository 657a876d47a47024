//! What is generated from the C interface, and the record that freezes it. `ZEROSET_UPDATE=1 cargo test` writes the
//! generated files anew, and adds new calls to the record.

mod fortran;
mod header;
mod julia;

use std::path::{Path, PathBuf};

pub fn path(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(file)
}

/// A file, or all files of a folder.
pub fn read(name: impl AsRef<Path>) -> String {
    match std::fs::read_dir(path("").join(&name)) {
        Ok(entries) => entries.map(|entry| read(entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path("").join(name)).unwrap().replace('\r', ""),
    }
}

pub fn assert_current(file: &str, wanted: &str) {
    if std::env::var_os("ZEROSET_UPDATE").is_some() {
        std::fs::write(path(file), wanted).unwrap();
    }
    assert!(read(file) == wanted, "{file} is stale: run ZEROSET_UPDATE=1 cargo test");
}

/// A C type without its `const`s, and whether it had one in front.
#[derive(Clone)]
pub struct Type {
    base: String,
    stars: usize,
    is_const: bool,
}

pub struct Call {
    name: String,
    result: Type,
    parameters: Vec<(Type, String)>,
}

pub struct Interface {
    constants: Vec<(String, i32)>,
    calls: Vec<Call>,
    /// The other declarations, as they are written.
    types: Vec<String>,
}

fn declaration(text: &str) -> (Type, String) {
    let words: Vec<&str> = text.split([' ', '*']).filter(|word| !word.is_empty() && *word != "const").collect();
    (
        Type { base: words[0].into(), stars: text.matches('*').count(), is_const: text.trim().starts_with("const") },
        words[1].into(),
    )
}

fn interface() -> Interface {
    let code: String =
        header::generate().split("/*").map(|part| part.split_once("*/").map_or(part, |parts| parts.1)).collect();
    let constant = |line: &str| {
        line.strip_prefix("#define ")?.split_once(' ').map(|(name, value)| (name.to_owned(), value.parse().unwrap()))
    };
    let words = code
        .lines()
        .filter(|line| !line.starts_with(['#', '}']) && !line.starts_with("extern"))
        .flat_map(str::split_whitespace);
    let statements = words.collect::<Vec<_>>().join(" ");
    let (types, calls): (Vec<&str>, Vec<&str>) =
        statements.split_terminator(';').map(str::trim).partition(|text| text.starts_with("typedef"));
    let call = |text: &str| {
        let (head, list) = text.trim_end_matches(')').split_once('(').unwrap();
        let (result, name) = declaration(head);
        Call { name, result, parameters: list.split(',').filter(|part| *part != "void").map(declaration).collect() }
    };
    Interface {
        constants: code.lines().filter_map(constant).collect(),
        calls: calls.into_iter().map(call).collect(),
        types: types.into_iter().map(Into::into).collect(),
    }
}

#[test]
fn the_raw_fortran_and_julia_declarations_are_current() {
    let interface = interface();
    assert_current("bindings/fortran/zeroset_c.f90", &fortran::generate(&interface));
    assert_current("bindings/julia/src/raw.jl", &julia::generate(&interface));
}

#[test]
fn nothing_in_the_record_has_changed_or_gone() {
    let Interface { constants, calls, types } = interface();
    let spell = |of: &Type| format!("{}{}{}", if of.is_const { "const " } else { "" }, of.base, "*".repeat(of.stars));
    let signature = |call: &Call| {
        format!(
            "{} {}({})",
            spell(&call.result),
            call.name,
            call.parameters.iter().map(|(of, _)| spell(of)).collect::<Vec<_>>().join(", ")
        )
    };
    let lines: Vec<String> = constants
        .iter()
        .map(|(name, value)| format!("{name} = {value}"))
        .chain(types)
        .chain(calls.iter().map(signature))
        .collect();
    let record = read("tests/abi.txt");
    let broken: Vec<&str> =
        record.lines().filter(|line| !line.starts_with('#') && !lines.iter().any(|now| now == line)).collect();
    assert!(broken.is_empty(), "released programs rely on these: {broken:#?}");
    let added: String =
        lines.iter().filter(|line| !record.lines().any(|old| old == *line)).map(|line| format!("{line}\n")).collect();
    assert_current("tests/abi.txt", &(record + &added));
}

#[test]
fn every_call_has_its_c_test_and_reaches_every_language() {
    let Interface { constants, calls, .. } = interface();
    let julia = read("bindings/julia/src").replace(&read("bindings/julia/src/raw.jl"), "");
    let places = [
        ("c_tests", read("c_tests")),
        ("C++", read("include/zeroset") + &read("include/zeroset.hpp")),
        ("Fortran", read("bindings/fortran/zeroset")),
        ("Julia", julia),
    ];
    for (place, text) in places {
        let words: Vec<&str> =
            text.split(|c: char| !c.is_alphanumeric() && c != '_').map(|word| word.trim_start_matches("c_")).collect();
        let missing: Vec<&str> =
            calls.iter().map(|call| call.name.as_str()).filter(|name| !words.contains(name)).collect();
        assert!(missing.is_empty(), "{place} lacks {missing:?}");
    }
    let mut names: Vec<String> = calls
        .iter()
        .map(|call| &call.name)
        .chain(constants.iter().map(|constant| &constant.0))
        .map(|name| name.to_lowercase())
        .collect();
    names.sort();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "Fortran ignores case");
}

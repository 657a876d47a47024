//! Every fenced block of the README and of `docs/` is run, from the page itself.
//!
//! | language | who runs it |
//! | --- | --- |
//! | `console`, `text`, and `sh` that calls the command | this file |
//! | `rust` | the doctests |
//! | `c`, `cpp`, `fortran`, `julia` | `tests/manual` |
//! | `cmake`, `make`, and `sh` that starts with `cmake` | `tests/consumers` |
//!
//! `ZEROSET_UPDATE=1 cargo test manual` writes the outputs and pictures that the pages show anew.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use crate::bindings::{assert_current, path, read};

/// They test or measure, so no test can run them in turn.
const SCRIPTS: [&str; 2] = ["scripts/", "benches/"];

struct Block {
    page: String,
    language: String,
    code: String,
}

fn blocks_of(page: &str, text: &str) -> Vec<Block> {
    let (mut blocks, mut lines) = (Vec::new(), text.lines());
    while let Some(fence) = lines.find(|line| line.contains("```") || line.contains("~~~")) {
        let code = lines.by_ref().take_while(|line| *line != "```").map(|line| format!("{line}\n")).collect();
        blocks.push(Block { page: page.into(), language: fence.strip_prefix("```").unwrap_or(fence).into(), code });
    }
    blocks
}

fn blocks() -> Vec<Block> {
    let names = std::fs::read_dir(path("docs")).unwrap().map(|entry| entry.unwrap().file_name());
    let pages = names.map(|name| format!("docs/{}", name.display())).filter(|name| name.ends_with(".md"));
    pages.chain(["README.md".into()]).flat_map(|page| blocks_of(&page, &read(&page))).collect()
}

/// The commands of a `sh` block, in which running the crate is running the command.
fn commands(code: &str) -> Vec<String> {
    code.replace("\\\n", "").replace("cargo run --release --", "zeroset").lines().map(Into::into).collect()
}

fn is_run(Block { page, language, code }: &Block) -> bool {
    let is_script = |line: &str| {
        SCRIPTS.iter().any(|folder| line.starts_with(folder)) && path(line.split(' ').next().unwrap()).is_file()
    };
    match language.as_str() {
        "c" | "cpp" | "fortran" | "julia" | "make" | "text" => true,
        "cmake" => ["find_package", "add_subdirectory", "FetchContent"].iter().any(|way| code.contains(way)),
        "rust" => read("src/lib.rs").contains(&format!("include_str!(\"../{page}\")")),
        "console" => code.starts_with("$ zeroset "),
        "sh" if code.starts_with("cmake ") => true,
        "sh" => commands(code).iter().all(|line| line.starts_with("zeroset ") || is_script(line)),
        _ => false,
    }
}

#[test]
fn every_block_has_a_test_that_runs_it() {
    let blocks = blocks();
    assert!(blocks.len() > 30);
    for block in blocks {
        assert!(is_run(&block), "nothing runs this `{}` block of {}:\n{}", block.language, block.page, block.code);
    }
    for stray in ["```\nx\n```", "```python\nx\n```", "- ```c\nx\n```", "```rust\nx\n```", "```sh\nzeroset -V\nls\n```"]
    {
        assert!(!is_run(&blocks_of("README.md", stray)[0]), "{stray}");
    }
}

#[test]
fn the_texts_are_functions_and_the_first_program_is_its_example() {
    for Block { page, language, code } in blocks() {
        match language.as_str() {
            "text" => drop(crate::parse(&code)),
            "c" if page == "README.md" => assert_eq!(code, read("examples_c/first.c")),
            _ => {}
        }
    }
}

/// What a command line prints, if it succeeds.
fn output(line: &str, folder: &Path) -> String {
    let mut shell = Command::new("sh");
    let script = format!("zeroset() {{ \"$0\" \"$@\"; }}; {line}");
    let output = shell.args(["-c", &script, env!("CARGO_BIN_EXE_zeroset")]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{line}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_commands_print_and_draw_what_the_pages_show() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual");
    std::fs::remove_dir_all(&folder).ok();
    std::fs::create_dir_all(folder.join("docs")).unwrap();
    let mut outputs = HashMap::new();
    let mut run = |line: &str| outputs.entry(line.to_owned()).or_insert_with(|| output(line, &folder)).clone();
    for Block { page, language, code } in blocks() {
        if language == "sh" {
            commands(&code).iter().filter(|line| line.starts_with("zeroset ")).for_each(|line| drop(run(line)));
        } else if language == "console" {
            let lines = code.lines().filter_map(|line| line.strip_prefix("$ "));
            let truth: String = lines.map(|line| format!("$ {line}\n{}", run(line))).collect();
            // The harness shows this if the page is stale.
            println!("{truth}");
            assert_current(&page, &read(&page).replace(&code, &truth));
        }
    }
    for picture in std::fs::read_dir(folder.join("docs")).unwrap().map(Result::unwrap) {
        assert_current(&format!("docs/{}", picture.file_name().display()), &read(picture.path()));
    }
}

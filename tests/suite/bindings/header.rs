//! `include/zeroset.h` is what cbindgen writes from `src/ffi/`.

use super::{assert_current, path};

const WIDTH: usize = 118;

/// Fills the paragraphs of comments, whose lines cbindgen keeps as they are in Rust.
fn tidy(header: &str) -> String {
    let (mut text, mut paragraph) = (String::new(), String::new());
    for line in header.lines() {
        match line.strip_prefix(" * ").filter(|prose| !prose.starts_with([' ', '-'])) {
            Some(prose) => paragraph += &format!("{prose} "),
            None => {
                let mut row = String::from(" *");
                for word in std::mem::take(&mut paragraph).split_whitespace() {
                    if row.len() + word.len() >= WIDTH {
                        text += &(std::mem::replace(&mut row, " *".into()) + "\n");
                    }
                    row += &format!(" {word}");
                }
                text += &if row.len() > 2 { format!("{row}\n{line}\n") } else { format!("{line}\n") };
            }
        }
    }
    text
}

pub fn generate() -> String {
    let config = cbindgen::Config::from_file(path("cbindgen.toml")).unwrap();
    let mut bytes = Vec::new();
    cbindgen::Builder::new().with_config(config).with_src(path("src/ffi/mod.rs")).generate().unwrap().write(&mut bytes);
    tidy(&String::from_utf8(bytes).unwrap())
}

#[test]
fn the_header_is_current_and_comments_every_call() {
    let header = generate();
    assert_current("include/zeroset.h", &header);
    assert!(header.is_ascii());
    let declarations = header.split("\n\n").filter(|block| block.ends_with(");"));
    assert!(declarations.clone().count() > 40 && declarations.into_iter().all(|block| block.starts_with("/**")));
}

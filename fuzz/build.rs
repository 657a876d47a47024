//! Declares the calls and constants of the header in Rust, so that the target `calls` cannot drift from it.

use std::path::Path;
use std::{env, fs};

const HEADER: &str = "../include/zeroset.h";

/// The name and the Rust type in a declaration such as `const double *lo`.
fn split(declaration: &str) -> (&str, String) {
    let (c_type, name) = declaration.split_at(declaration.rfind([' ', '*']).expect("a type") + 1);
    (name, rust_type(c_type))
}

fn rust_type(c_type: &str) -> String {
    if let Some(pointee) = c_type.trim().strip_suffix('*') {
        let innermost = pointee.rsplit('*').next().unwrap_or_default();
        let access = if innermost.contains("const") { "const" } else { "mut" };
        let pointee = pointee.trim().trim_end_matches("const");
        return format!("*{access} {}", rust_type(pointee).replace("()", "c_void"));
    }
    match c_type.trim().trim_start_matches("const ") {
        "void" => "()",
        "char" => "c_char",
        "double" => "f64",
        "size_t" => "usize",
        "int32_t" | "zs_status" => "i32",
        other => other,
    }
    .into()
}

fn main() {
    println!("cargo::rerun-if-changed={HEADER}");
    let header = fs::read_to_string(HEADER).expect("the header");
    let (mut rust, mut code) = (String::new(), String::new());
    for line in header.lines().map(str::trim) {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["#define", name, value] => rust += &format!("#[allow(dead_code)] pub const {name}: i32 = {value};\n"),
            ["typedef", "struct", name, _] => rust += &format!("#[repr(C)] pub struct {name}([u8; 0]);\n"),
            _ if line.starts_with(['/', '*', '#', '}']) || line.ends_with('{') => {}
            _ => code += &format!("{line} "),
        }
    }
    for statement in code.split(';').map(str::trim) {
        let Some((head, list)) = statement.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) else { continue };
        let parameters = list.split(',').filter(|&parameter| parameter != "void").map(split);
        let parameters = parameters.map(|(name, rust)| format!("{name}: {rust}")).collect::<Vec<_>>().join(", ");
        rust += &match head.strip_prefix("typedef int32_t (*").and_then(|rest| rest.strip_suffix(')')) {
            Some(name) => format!("pub type {name} = Option<unsafe extern \"C\" fn({parameters}) -> i32>;\n"),
            None => {
                let (name, result) = split(head);
                format!("unsafe extern \"C\" {{ pub fn {name}({parameters}) -> {result}; }}\n")
            }
        };
    }
    fs::write(Path::new(&env::var("OUT_DIR").expect("cargo sets it")).join("header.rs"), rust).expect("room");
}

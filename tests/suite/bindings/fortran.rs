//! The raw Fortran module.

use super::{Call, Interface, Type};

fn scalar(of: &Type) -> &'static str {
    match of.base.as_str() {
        "double" => "real(c_double)",
        "size_t" => "integer(c_size_t)",
        "int32_t" | "zs_status" => "integer(c_int32_t)",
        "char" => "character(kind=c_char)",
        base if base.ends_with("_callback") => "type(c_funptr)",
        base if base == "void" || base.starts_with("zs_") => "type(c_ptr)",
        base => panic!("no Fortran type for {base}"),
    }
}

fn parameter((of, name): &(Type, String)) -> String {
    let is_handle = scalar(of) == "type(c_ptr)";
    match (of.stars, is_handle) {
        (0, _) | (1, true) => format!("{}, value :: {name}", scalar(of)),
        (1, false) => {
            format!("{}, intent({}), optional :: {name}(*)", scalar(of), if of.is_const { "in" } else { "inout" })
        }
        (_, true) if !of.is_const => format!("type(c_ptr), intent(out) :: {name}"),
        _ => format!("type(c_ptr), intent(in) :: {name}(*)"),
    }
}

fn procedure(Call { name, result, parameters }: &Call) -> String {
    let names: Vec<&str> = parameters.iter().map(|(_, name)| name.as_str()).collect();
    let list = names.chunks(6).map(|line| line.join(", ")).collect::<Vec<_>>().join(", &\n        ");
    let kind = if result.base == "void" && result.stars == 0 { "subroutine" } else { "function" };
    let mut lines = vec!["import".to_owned()];
    lines.extend(parameters.iter().map(parameter));
    lines.extend(
        (kind == "function")
            .then(|| format!("{} :: c_{name}", if result.stars > 0 { "type(c_ptr)" } else { scalar(result) })),
    );
    format!(
        "    {kind} c_{name}({list}) &\n        bind(c, name='{name}')\n      {}\n    end {kind}\n",
        lines.join("\n      ")
    )
}

pub fn generate(interface: &Interface) -> String {
    let constants: String = interface
        .constants
        .iter()
        .map(|(name, value)| format!("  integer(c_int32_t), parameter :: {name} = {value}\n"))
        .collect();
    format!(
        "! The calls of zeroset.h as they are, with c_ before each name. An absent array is NULL.\n\
         ! Generated from the header by tests/suite/bindings; do not edit.\n\
         module zeroset_c\n  use, intrinsic :: iso_c_binding\n  implicit none\n\n{constants}\n  interface\n{}  end interface\nend module\n",
        interface.calls.iter().map(procedure).collect::<Vec<_>>().join("\n")
    )
}

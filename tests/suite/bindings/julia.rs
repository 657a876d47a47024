//! The raw Julia module.

use super::{Call, Interface, Type};

fn spell(of: &Type) -> String {
    let (base, stars) = match of.base.as_str() {
        "double" => ("Float64", of.stars),
        "size_t" => ("Csize_t", of.stars),
        "int32_t" | "zs_status" => ("Int32", of.stars),
        "char" => ("UInt8", of.stars),
        base if base.ends_with("_callback") => ("Cvoid", of.stars + 1),
        base if base == "void" || base.starts_with("zs_") => ("Cvoid", of.stars),
        base => panic!("no Julia type for {base}"),
    };
    format!("{}{base}{}", "Ptr{".repeat(stars), "}".repeat(stars))
}

fn function((index, Call { name, result, parameters }): (usize, &Call)) -> String {
    let names: Vec<&str> = parameters.iter().map(|(_, name)| name.as_str()).collect();
    let types: Vec<String> = parameters.iter().map(|(of, _)| spell(of)).collect();
    let (tuple, arguments) = (
        types.join(", ") + if types.len() == 1 { "," } else { "" },
        names.iter().map(|name| format!(", {name}")).collect::<String>(),
    );
    format!(
        "{name}({}) =\n    ccall(POINTERS[{}], {}, ({tuple}){arguments})\n",
        names.join(", "),
        index + 1,
        spell(result)
    )
}

pub fn generate(Interface { constants, calls, .. }: &Interface) -> String {
    format!(
        "# Generated from the header by tests/suite/bindings; do not edit.\n\n\
         \"The calls of `zeroset.h` as they are.\"\nmodule Raw\n\n{}\nconst NAMES = [\n{}]\n\n\
         \"The address of each of `NAMES`, once the library is loaded.\"\nconst POINTERS = Ptr{{Cvoid}}[]\n\n{}\nend\n",
        constants.iter().map(|(name, value)| format!("const {name} = Int32({value})\n")).collect::<String>(),
        calls.iter().map(|call| format!("    :{},\n", call.name)).collect::<String>(),
        calls.iter().enumerate().map(function).collect::<String>(),
    )
}

//! The `zeroset` command, as a user runs it.

use std::f64::consts::SQRT_2;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// The exit code, standard output and standard error.
fn run(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zeroset"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn as_json(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(&[arguments, &["--json"]].concat(), b"").1).unwrap()
}

#[test]
fn roots_come_as_a_table_from_an_expression_a_file_or_standard_input() {
    let wanted = (
        0,
        "2 real roots, proven\n     x  multiplicity\n  -2.0             1\n   0.5             2\n".to_owned(),
        String::new(),
    );
    let text = "-(x + 2)(x − 0.5)²\r\n";
    assert_eq!(run(&["roots", text], b""), wanted);
    let units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
    let encodings: [Vec<u8>; 4] = [
        text.into(),
        units().flat_map(u16::to_le_bytes).collect(),
        units().flat_map(u16::to_be_bytes).collect(),
        units().skip(1).flat_map(u16::to_le_bytes).collect(),
    ];
    let path = format!("{}/equation.txt", env!("CARGO_TARGET_TMPDIR"));
    for bytes in encodings {
        std::fs::write(&path, &bytes).unwrap();
        assert_eq!(
            [
                run(&["roots", &path], b""),
                run(&["roots", "--file", &path], b""),
                run(&["roots", "-"], &bytes),
                run(&["roots"], &bytes)
            ],
            [(); 4].map(|()| wanted.clone())
        );
    }
}

#[test]
fn json_holds_digits_bounds_and_continua() {
    let root = json!({ "point": [-SQRT_2], "lower": [-SQRT_2], "upper": [(-SQRT_2).next_up()], "multiplicity": 1, "kind": "unique", "decimal": ["-1.4142135623730950488"] });
    assert_eq!(
        as_json(&["roots", "t^2 = 2", "--lo", "-inf", "--hi", "-1e-3", "--digits", "20"]),
        json!({ "status": "ZS_OK", "variables": ["t"], "roots": [root] })
    );
    assert_eq!(as_json(&["roots", "x - x"])["status"], "ZS_NOT_ISOLATED");
}

#[test]
fn a_degree_is_found_on_a_box_or_a_polygon() {
    assert_eq!(run(&["degree", "x^2 - y^2; 2xy", "--lo", "-1,-1", "--hi", "1"], b"").1, "degree 2, proven\n");
    let answer = as_json(&["degree", "x; y", "--variables", "y,x", "--polygon", "-1,-1 2,-1 0,2", "--partition"]);
    assert_eq!((&answer["degree"], answer["partition"].as_array().unwrap().len()), (&json!(-1), 4));
    let refusal = as_json(&["degree", "x - 1; 4y - 1", "--lo", "-1", "--hi", "1"]);
    assert_eq!((&refusal["status"], &refusal["point"]), (&json!("ZS_ERR_ZERO_ON_BOUNDARY"), &json!([1.0, 0.25])));
}

#[test]
fn failures_name_their_cause_on_standard_error() {
    let cases: [(&[&str], i32, &str); 8] = [
        (&["roots", "(x + y + 1)^300 (x - y + 2)^300", "--time-limit", "0.01"], 1, "time limit"),
        (&["roots", "x - 1,5"], 1, "line 1, column 6"),
        (&["roots", "missing.txt"], 1, "cannot read"),
        (&["roots", "x + y"], 1, "2 variables (x, y)"),
        (&["degree", "x; y"], 1, "--lo and --hi"),
        (&["roots", "x", "--lo", "2", "--hi", "1"], 1, "reversed"),
        (&["roots", "--jsn"], 2, "no such option"),
        (&["roots", "x", "--lo", "one"], 2, "expected a number"),
    ];
    for (arguments, wanted_code, wanted) in cases {
        let (code, output, errors) = run(arguments, b"");
        assert!(code == wanted_code && output.is_empty() && errors.contains(wanted), "{arguments:?}: {errors}");
    }
}

#[test]
fn a_system_comes_as_a_table_with_its_continuum_and_fails_if_it_is_not_proven() {
    let text = "1 zero, proven\n       x       y  multiplicity\n  1.2247  1.2247             2\n";
    assert_eq!(
        run(&["solve", "x^2 + y^2 = 3; 2xy = 3", "--lo", "0", "--digits", "5"], b""),
        (0, text.into(), "".into())
    );
    let line = ["solve", "(x - y)(x - 1); (x - y)(y + 1)", "--lo", "-2", "--hi", "2"];
    let (code, text, _) = run(&line, b"");
    assert!(
        code == 0 && text.starts_with("1 isolated zero, proven") && text.contains("x in [-2.0, 2.0], y in"),
        "{text}"
    );
    let answer = as_json(&line);
    assert_eq!((&answer["status"], &answer["roots"][1]["point"]), (&json!("ZS_NOT_ISOLATED"), &json!([1.0, -1.0])));
    let axes = ["solve", "xy; yz; zx", "--variables", "x,y,z", "--effort", "0.001"];
    let (code, text, _) = run(&axes, b"");
    assert!(code == 1 && text.contains("NOT decided"), "{text}");
    assert_eq!(as_json(&axes)["roots"][0]["kind"], "undecided");
}

/// `script` lends the command a terminal. The time limit ends a system that would take far longer.
#[test]
#[cfg(target_os = "linux")]
fn a_long_solve_shows_progress_on_a_terminal_only() {
    let equation = |k: usize| format!("(x{k}^2 - {k})(x{k}^2 - 0.5)(x{k} - 0.1)");
    let system = (1..=16).map(equation).collect::<Vec<_>>().join(";");
    let (_, _, message) = run(&["solve", &system, "--lo", "-5", "--hi", "5", "--time-limit", "1"], b"");
    assert_eq!(message, "zeroset: the time limit was reached\n");
    let line = format!("'{}' solve '{system}' --lo -5 --hi 5 --time-limit 2", env!("CARGO_BIN_EXE_zeroset"));
    let shown = Command::new("script").args(["-qc", &line, "/dev/null"]).env("TERM", "xterm").output().unwrap().stdout;
    assert!(String::from_utf8_lossy(&shown).contains("% "), "{}", String::from_utf8_lossy(&shown));
}

#[test]
fn expressions_are_solved_counted_and_covered() {
    let (code, output, _) = run(&["roots", "sin(pi x)", "--lo", "0.5", "--hi", "2"], b"");
    assert_eq!(
        (code, &output[..]),
        (0, "2 real roots, proven\n    x  multiplicity\n  1.0             1\n  2.0             1\n")
    );
    let (code, output, _) = run(&["roots", "sqrt(x^2 - 2) + sin(x^2 - 2)", "--lo", "0", "--hi", "2"], b"");
    assert!(
        code == 1 && output.contains("NOT decided") && output.contains("At least one zero has x in [1.41421356237309")
    );
    let map = ["sin(x); y + z; y - z", "--lo", "-4", "--hi", "4"];
    assert_eq!(as_json(&[&["degree"], &map[..]].concat())["degree"], 1);
    assert_eq!(run(&[&["count"], &map[..]].concat(), b"").1, "3 simple zeros, proven\n");
    let cover = ["cover", "x^2 = 2", "--lo", "0", "--hi", "2", "--size", "0.25"];
    assert_eq!(run(&cover, b"").1, "1 box holds every zero, proven\n  x from  x to\n    1.25   1.5\n");
    assert_eq!(as_json(&cover[..6])["boxes"][0]["upper"][0], 46.0 / 32.0);
    assert!(run(&cover[..2], b"").2.contains("finite box"));
}

#[test]
fn complex_roots_have_two_columns_and_a_box_of_two_coordinates() {
    let wanted = "1 complex root, proven\n   re   im  multiplicity\n  0.0  1.0             2\n";
    assert_eq!(run(&["roots", "--complex", "(z^2 + 1)(z - i)", "--lo", "-1,0", "--hi", "1"], b"").1, wanted);
}

#[test]
fn a_curve_is_summarised_and_drawn() {
    let path = |name: &str| format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    let (code, output, _) = run(&["curve", "y^2 = x^3 + x^2", "-o", &path("node.SVG")], b"");
    assert!(code == 0 && output.starts_with("1 component, Euler characteristic 0, 1 singular point, proven\n"));
    assert!(output.ends_with("    x    y  half-branches\n  0.0  0.0              4\n"), "{output}");
    assert!(std::fs::read_to_string(path("node.SVG")).unwrap().contains("class=\"singular\""));
    let viviani = ["curve", "x^2 + y^2 + z^2 = 4; (x - 1)^2 + y^2 = 1", "--lo", "-3", "--hi", "3"];
    let found = as_json(&[&viviani[..], &["-o", &path("viviani.obj"), "--tolerance", "0.1"]].concat());
    assert_eq!((&found["euler_characteristic"], &found["singular"][0]["point"]), (&json!(-1), &json!([2.0, 0.0, 0.0])));
    let vertices =
        std::fs::read_to_string(path("viviani.obj")).unwrap().lines().filter(|line| line.starts_with("v ")).count();
    assert_eq!(vertices, found["vertices"].as_array().unwrap().len());
    assert!(run(&[&viviani[..], &["-o", &path("viviani.svg")]].concat(), b"").2.contains("must end in .obj"));
    assert!(run(&["curve", "x - y", "-o", &path("no folder/line.svg")], b"").2.contains("cannot write"));
    let (code, output, _) = run(&["curve", "sin(x)^2 - y^2", "--lo", "-1", "--hi", "1"], b"");
    assert!(code == 1 && output.contains("NOT proven") && output.contains("Nothing is proven beside"));
    let cover = ["cover", "x^2 + y^2 = 1", "--lo", "-2", "--hi", "2", "--size", "1", "-o", &path("cover.svg")];
    assert_eq!(run(&cover, b"").1, "12 boxes hold every zero, proven\n");
    assert_eq!(std::fs::read_to_string(path("cover.svg")).unwrap().matches("Z\"/>").count(), 12);
}

#[test]
fn a_surface_is_summarised_with_the_genus_of_each_closed_component() {
    let surface = |text| ["surface", text, "--lo", "-4", "--hi", "4", "--tolerance", "0.1"];
    let three = surface("((x^2 + y^2 + z^2 + 3)^2 - 16(x^2 + y^2)) (x^2 + y^2 + (z - 2.5)^2 - 0.5) (z + 3)");
    let (code, output, _) = run(&three, b"");
    assert!(
        code == 0 && output.starts_with("3 components, Euler characteristic 3, 0 isolated singular points, proven\n")
    );
    let mut rows = Vec::from_iter(output.lines().skip(3).map(|row| Vec::from_iter(row.split_whitespace().skip(2))));
    rows.sort();
    assert_eq!(rows, [["0", "1"], ["1", "-"], ["2", "0"]], "{output}");
    let found = as_json(&three);
    let (parts, length) =
        (found["component_invariants"].as_array().unwrap(), |key| found[key].as_array().unwrap().len());
    assert!(parts.iter().any(|part| part["genus"] == 1 && part["euler_characteristic"] == 0));
    assert_eq!(parts.iter().map(|part| part["triangles"].as_u64().unwrap()).sum::<u64>(), length("triangles") as u64);
    assert_eq!([length("normals"), length("edges"), length("curves")], [length("vertices"), 0, 0]);
    assert_eq!(as_json(&[&three[..], &["--threads", "1"]].concat()), found);

    let cone = surface("x^2 + y^2 = 2(z - 1)^2");
    let output = run(&cone, b"").1;
    assert!(output.starts_with("1 component, Euler characteristic 1, 1 isolated singular point, proven\n"));
    assert!(output.ends_with("    x    y    z  component\n  0.0  0.0  1.0          0\n"), "{output}");
    assert_eq!(as_json(&cone)["singular"][0]["point"], json!([0.0, 0.0, 1.0]));
    let umbrella = run(&surface("x^2 = y^2 z"), b"").1;
    assert!(umbrella.contains("0 isolated singular points, 1 singular curve, 1 bare curve, proven\n"), "{umbrella}");
    let curves = as_json(&surface("x y z"))["curves"].as_array().unwrap().clone();
    assert!(curves.len() == 6 && curves.iter().all(|curve| curve["half_sheets"] == 4));
    assert_eq!(run(&surface("x^2 + y^2 + z^2 + 1"), b"").1.lines().count(), 2);
    assert!(run(&surface("x - y"), b"").2.contains("three variables"));
    assert!(run(&["surface", "x + y + z"], b"").2.contains("finite box"));
}

#[test]
fn a_surface_is_written_as_obj_or_ply() {
    let path = |name: &str| format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    let cone = ["surface", "x^2 + y^2 = 2z^2", "--lo", "-1", "--hi", "1", "--tolerance", "0.1", "-o"];
    let found = as_json(&[&cone[..], &[&path("cone.obj")]].concat());
    let length = |key| found[key].as_array().unwrap().len();
    let obj = std::fs::read_to_string(path("cone.obj")).unwrap();
    let count = |kind| obj.lines().filter(|line| line.starts_with(kind)).count();
    assert_eq!([count("v "), count("f "), count("p ")], [length("vertices"), length("triangles"), 0]);
    assert_eq!(run(&[&cone[..], &[&path("cone.PLY")]].concat(), b"").0, 0);
    let ply = std::fs::read_to_string(path("cone.PLY")).unwrap();
    assert_eq!(ply.split_once("end_header\n").unwrap().1.lines().count(), length("vertices") + length("triangles"));
    assert!(run(&[&cone[..], &[&path("cone.svg")]].concat(), b"").2.contains("must end in .obj or .ply"));

    assert_eq!(run(&["curve", "x^2 + y^2 = 1", "-o", &path("circle.ply")], b"").0, 0);
    let ring =
        ["intersect", "u; v; 4u^2 + 4v^2", "--with", "u; v; 1", "--lo", "-1", "--hi", "1", "-o", &path("ring.ply")];
    assert_eq!(run(&ring, b"").0, 0);
    for name in ["circle.ply", "ring.ply"] {
        assert!(std::fs::read_to_string(path(name)).unwrap().contains("\nelement edge "));
    }
}

#[test]
fn shapes_are_intersected_with_others_and_with_themselves() {
    let arch = "bezier(components = 2, degrees = [2], points = [0, 0, 1, 2, 2, 0])";
    let wanted = "1 intersection, proven\n    s    t  multiplicity\n  0.5  1.0             2\n";
    assert_eq!(run(&["intersect", arch, "--with", "t; 1"], b"").1, wanted);
    assert_eq!(as_json(&["intersect", arch, "--with", "y = x/2", "--lo", "0.5"])["roots"][0]["point"], json!([0.75]));
    assert_eq!(as_json(&["intersect", "t^2 - 1; t^3 - t"])["roots"][0]["point"], json!([-1.0, 1.0]));
    assert!(run(&["intersect", arch, "--with", arch], b"").1.contains("has s in [0.0, 1.0], t in [0.0, 1.0]"));
}

#[test]
fn the_curves_of_two_surfaces_are_summarised_and_drawn() {
    let path = |name: &str| format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    let pair = |a, b| ["intersect", a, "--with", b, "--lo", "-1,-1,-2,-2", "--hi", "1,1,2,2"];
    let drawn = |name: &str| -> Vec<Vec<f64>> {
        let obj = std::fs::read_to_string(path(name)).unwrap();
        assert!(obj.contains("\nl "), "{obj}");
        let points = obj.lines().filter_map(|line| line.strip_prefix("v "));
        points.map(|point| point.split(' ').map(|x| x.parse().unwrap()).collect()).collect()
    };
    let saddle = pair("u; v; u^2 - v^2", "u; v; 0");
    let (code, output, _) = run(&[&saddle[..], &["-o", &path("cross.obj")]].concat(), b"");
    assert!(code == 0 && output.starts_with("1 component, Euler characteristic 1, 1 singular point, proven\n"));
    assert!(output.ends_with("    u    v    s    t  half-branches\n  0.0  0.0  0.0  0.0              4\n"), "{output}");
    assert!(drawn("cross.obj").iter().all(|p| (p[0].abs() - p[1].abs()).abs() + p[2].abs() < 1e-10));

    let bowl = pair("u; v; 4u^2 + 4v^2", "u; v; 1");
    let found = as_json(&[&bowl[..], &["-o", &path("ring.obj")]].concat());
    assert_eq!((&found["status"], &found["variables"]), (&json!("ZS_OK"), &json!(["u", "v", "s", "t"])));
    assert_eq!((&found["euler_characteristic"], &found["regions"]), (&json!(0), &json!([])));
    let (ring, points): (_, Vec<Vec<f64>>) =
        (drawn("ring.obj"), serde_json::from_value(found["points"].clone()).unwrap());
    assert_eq!([ring.len(), points.len()], [found["vertices"].as_array().unwrap().len(); 2]);
    assert!(ring.iter().chain(&points).all(|p| (p[0].hypot(p[1]) - 0.5).abs() + (p[2] - 1.0).abs() < 1e-10));

    let overlap = pair("u; v; 0", "u; v; 0");
    assert!(run(&overlap, b"").1.ends_with("The surfaces are proven to overlap.\n"));
    let found = as_json(&overlap);
    assert!(found["status"] == "ZS_NOT_ISOLATED" && found["regions"][0]["upper"].as_array().unwrap().len() == 4);
    assert!(run(&[&bowl[..], &["-o", &path("ring.svg")]].concat(), b"").2.contains("must end in .obj"));
    assert!(run(&[&bowl[..], &["--digits", "20"]].concat(), b"").2.contains("meet in curves"));
    assert!(run(&["intersect", "t; t^2", "-o", &path("none.obj")], b"").2.contains("two surfaces"));
}

#[test]
fn distances_come_with_their_places() {
    let wanted = "distance 5.0, proven\n2 nearest pairs, proven\n     s\n  -3.0\n   3.0\n";
    assert_eq!(run(&["closest", "t; t^2", "--point", "0,13", "--lo", "-3", "--hi", "3"], b"").1, wanted);
    let parallel = as_json(&["closest", "t; 0", "--with", "t; 2", "--lo", "0", "--hi", "1"]);
    assert_eq!((&parallel["status"], &parallel["distance"]), (&json!("ZS_NOT_ISOLATED"), &json!([2.0, 2.0])));
    let (code, text, _) =
        run(&["contacts", "t; t^2", "--with", "t; 0", "--within", "1e-8", "--lo", "-1", "--hi", "1"], b"");
    assert!(code == 0 && text.starts_with("1 contact, proven\n") && text.contains("-0.0001000000"), "{text}");
    let (code, text, _) =
        run(&["contacts", "t; t^2", "--with", "t; -1", "--within", "1", "--lo", "-1", "--hi", "1"], b"");
    assert!(code == 1 && text.contains("NOT decided"), "{text}");
    assert_eq!(run(&["closest", "t; t^2"], b"").0, 2);
}

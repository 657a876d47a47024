//! `zs_surface` at the default tolerance, and how its time and memory grow with the triangles.

use crate::library::Zeroset;
use crate::scaling::{MOST_GROWTH, in_child, report, task};
use crate::{Random, least_time};

/// For the first three surfaces, on one thread.
const MOST_SECONDS: f64 = 0.5;

const TORUS: &str = "(x^2 + y^2 + z^2 + 16)^2 - 100(x^2 + y^2)";
const CHMUTOV: &str = "32x^6 - 48x^4 + 18x^2 + 32y^6 - 48y^4 + 18y^2 + 32z^6 - 48z^4 + 18z^2 - 3";

pub fn run(zs: &Zeroset, _: &mut Random) -> bool {
    let parse = |text: &str| zs.parse(text).expect("a surface");
    if let Some((_, fineness)) = task() {
        zs.set_mesh_tolerance(18.0 * 3f64.sqrt() / fineness as f64);
        report(3, || parse(TORUS).surface(9.0).expect("it is proven"));
        return true;
    }
    let surfaces = [
        ("torus", TORUS, 9.0),
        ("tanglecube", "x^4 - 5x^2 + y^4 - 5y^2 + z^4 - 5z^2 + 11.8", 3.0),
        ("Chmutov's smooth sextic", CHMUTOV, 1.25),
        ("gyroid, an expression", "sin(x) cos(y) + sin(y) cos(z) + sin(z) cos(x)", 5.0),
        ("Chmutov's sextic with 54 nodes", &format!("{CHMUTOV} + 1"), 1.25),
        ("a sphere that touches its box", "x^2 + y^2 + z^2 - 1", 1.0),
        ("two crossing spheres", "(x^2 + y^2 + z^2 - 1)((x - 1)^2 + y^2 + z^2 - 1)", 3.0),
        ("Whitney's umbrella", "x^2 - y^2 z", 1.0),
        ("Steiner's Roman surface", "x^2 y^2 + y^2 z^2 + z^2 x^2 - x y z", 1.0),
        ("the heart", "(x^2 + 9/4 y^2 + z^2 - 1)^3 - x^2 z^3 - 9/80 y^2 z^3", 2.0),
    ];
    let mut holds = true;
    for (k, (name, text, radius)) in surfaces.into_iter().enumerate() {
        let (f, mut found) = (parse(text), None);
        let [one, two] = [1, 2].map(|threads| {
            zs.set_threads(threads);
            least_time(|| found = f.surface(radius)) * 1e3
        });
        println!("{name:32} {one:8.1} ms, on two threads {two:8.1} ms, triangles: {found:?}");
        holds &= found.is_some() && (k >= 3 || one < MOST_SECONDS * 1e3);
    }
    zs.set_threads(1);
    let [small, large] = [1500, 15_000].map(|fineness| in_child("surfaces", "torus", fineness));
    let [time, memory] = [1, 2].map(|k| large[k] / small[k] * 10.0 * small[0] / large[0]);
    println!("for ten times the triangles: {time:.1}x the time, {memory:.1}x the memory (targets below {MOST_GROWTH})");
    holds && time.max(memory) <= MOST_GROWTH
}

//! The components and the curves of a surface, counted from its mesh.

use zeroset::Mesh;

#[derive(Clone, Default)]
pub struct Component {
    pub triangles: usize,
    pub euler_characteristic: i64,
    /// If it is closed, proven and nowhere singular.
    pub genus: Option<i64>,
}

/// A stretch of a polyline along which the number of half-sheets stays the same.
pub struct Curve {
    pub ends: [usize; 2],
    /// The triangles at each of its edges. A bare curve has none.
    pub sheets: usize,
}

pub struct Parts {
    pub components: Vec<Component>,
    pub curves: Vec<Curve>,
}

/// The sides of all triangles in order, each once for each triangle that has it.
struct Sides(Vec<[i32; 2]>);

impl Sides {
    fn new(mesh: &Mesh) -> Self {
        let sides = mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let mut sides = Vec::from_iter(sides.map(|[a, b]| [a.min(b), a.max(b)]));
        sides.sort_unstable();
        Self(sides)
    }

    fn count(&self, a: i32, b: i32) -> usize {
        let side = [a.min(b), a.max(b)];
        self.0.partition_point(|other| *other <= side) - self.0.partition_point(|other| *other < side)
    }
}

fn components(mesh: &Mesh, sides: &Sides) -> Vec<Component> {
    let of = |vertex: i32| mesh.vertex_components()[vertex as usize] as usize;
    let mut all = vec![Component::default(); mesh.component_count()];
    let mut is_closed_and_smooth = vec![true; all.len()];
    for (vertex, flags) in (0..).zip(mesh.vertex_flags()) {
        all[of(vertex)].euler_characteristic += 1;
        is_closed_and_smooth[of(vertex)] &= flags & (Mesh::SINGULAR | Mesh::UNPROVEN) == 0;
    }
    for copies in sides.0.chunk_by(|a, b| a == b) {
        all[of(copies[0][0])].euler_characteristic -= 1;
        is_closed_and_smooth[of(copies[0][0])] &= copies.len() == 2;
    }
    for &[a, b] in mesh.edges() {
        all[of(a)].euler_characteristic -= i64::from(sides.count(a, b) == 0);
        is_closed_and_smooth[of(a)] = false;
    }
    for triangle in mesh.triangles() {
        all[of(triangle[0])].euler_characteristic += 1;
        all[of(triangle[0])].triangles += 1;
    }
    // A closed surface in space is orientable.
    for (component, has_genus) in all.iter_mut().zip(is_closed_and_smooth) {
        component.genus = (has_genus && component.triangles > 0).then_some(1 - component.euler_characteristic / 2);
    }
    all
}

fn curves_along(polyline: &[i32], mesh: &Mesh, sides: &Sides) -> Vec<Curve> {
    let mut curves = Vec::<Curve>::new();
    for edge in polyline.windows(2) {
        let (ends, sheets) = ([edge[0] as usize, edge[1] as usize], sides.count(edge[0], edge[1]));
        match curves.last_mut() {
            Some(last) if last.sheets == sheets => last.ends[1] = ends[1],
            _ => curves.push(Curve { ends, sheets }),
        }
    }
    // A loop may start in the middle of a stretch.
    if let [first, .., last] = &mut curves[..]
        && (first.ends[0], first.sheets) == (last.ends[1], last.sheets)
        && mesh.half_branches()[first.ends[0]] == 2
    {
        first.ends[0] = last.ends[0];
        curves.pop();
    }
    curves
}

impl Parts {
    pub fn new(mesh: &Mesh) -> Self {
        let sides = Sides::new(mesh);
        let curves = mesh.polylines().flat_map(|polyline| curves_along(polyline, mesh, &sides)).collect();
        Self { components: components(mesh, &sides), curves }
    }
}

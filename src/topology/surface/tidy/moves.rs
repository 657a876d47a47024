//! Collapses and flips: when they are allowed, and how they are made.

use smallvec::{SmallVec, smallvec};

use super::apart::{are_apart, handedness, size};
use super::boxes::{NOTHING, hull, meet};
use super::star::{Path, Star};
use super::{FAIR, Item, THRIFT, Tidier};
use crate::error::Result;
use crate::number::power_of_two;
use crate::topology::mesh::Mesh;
use crate::topology::surface::geometry::{Point, cross, dot, minus, moved, norm};

/// Points that differ by this part of their coordinates are lost in rounding. The collapse of such an edge changes no
/// shape that doubles could show, and needs the link condition alone.
const TINY: f64 = power_of_two(-47);
/// A vertex with more simplices stays, which bounds the work of a move.
const MOST_AROUND: usize = 48;

/// A triangle with one side so many times as long as another.
const NEEDLE: f64 = 6.0;

/// An error at one corner is preferred to one all around that is so many times smaller.
const CARRIED: f64 = 2.0;

type Few<T> = SmallVec<[T; 12]>;

/// A coordinate near zero is no better known than the others, up to the size of the box.
fn are_blurred(a: Point, b: Point) -> bool {
    (0..3).all(|v| (a[v] - b[v]).abs() <= TINY * a[v].abs().max(size(a).min(1.0)))
}

impl Tidier<'_> {
    pub(super) fn add(&mut self, corners: [u32; 3], error: f64) -> Result<()> {
        self.items.push(Item { corners, errors: [error; 3], shape: 0.0, is_gone: true });
        self.put(self.items.len() as u32 - 1, corners, [error; 3]);
        self.budget.spend(60)
    }

    fn put(&mut self, index: u32, corners: [u32; 3], errors: [f64; 3]) {
        self.items[index as usize] = Item { corners, errors, shape: self.shape(corners), is_gone: false };
        for v in (0..3).filter(|&k| k == 0 || corners[k] != corners[k - 1]).map(|k| corners[k] as usize) {
            self.around[v].push(index);
        }
    }

    pub(super) fn at(&self, v: u32) -> impl Iterator<Item = &Item> + Clone {
        self.around[v as usize].iter().map(|&index| &self.items[index as usize])
    }

    pub(super) fn neighbours(&self, u: u32) -> Few<u32> {
        let mut all = Few::from_iter(self.at(u).flat_map(|item| item.corners).filter(|&v| v != u));
        all.sort_unstable();
        all.dedup();
        all
    }

    /// `None` unless the complex is a product near the vertex, along this edge: a disc, or sheets on a curve.
    fn star(&self, u: u32, target: u32) -> Option<Star> {
        let (own, mut sides, mut listed) = (&self.vertices[u as usize], Few::new(), Few::new());
        if own.is_pinned || self.around[u as usize].len() > MOST_AROUND {
            return None;
        }
        for item in self.at(u) {
            let k = item.corners.iter().position(|&v| v == u)?;
            match item.is_triangle() {
                true => sides.push([item.corners[(k + 1) % 3], item.corners[(k + 2) % 3]]),
                false => listed.push(item.corners[1 - k]),
            }
        }
        let count = |v: u32, end: usize| sides.iter().filter(|side| side[end] == v).count();
        let (mut ends, faces) = (listed.clone(), |v: u32| self.vertices[v as usize].faces);
        for [v, w] in sides.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            // A sheet may also touch a face along a curve, which is not listed.
            if !ends.contains(&v) && ([count(v, 0), count(v, 1)] != [1, 1] || own.faces & faces(v) & !faces(w) != 0) {
                ends.push(v);
            }
        }
        let is_singular = |v: &u32| self.vertices[*v as usize].flags & Mesh::SINGULAR != 0;
        // An edge between two singular vertices is singular. So a curve that is not keeps a vertex between them.
        let is_on_singular_curve = listed.len() == 2 && listed.iter().all(is_singular);
        let behind = match ends[..] {
            [] if !is_singular(&u) => None,
            [a, b] if listed.len() != 1 && is_singular(&u) == is_on_singular_curve => {
                Some(if a == target { b } else { Some(a).filter(|_| b == target)? })
            }
            _ => return None,
        };
        let (is_end, mut paths) = (|v: u32| v == target || Some(v) == behind, SmallVec::<[Path; 2]>::new());
        for first in sides.iter().filter(|side| is_end(side[0])) {
            let mut path = Path::from_slice(first);
            while !is_end(path[path.len() - 1]) {
                path.push(sides.iter().find(|side| side[0] == path[path.len() - 1])?[1]);
            }
            if path.len() < 3 || behind.is_some() && path[0] == path[path.len() - 1] {
                return None;
            }
            paths.push(path);
        }
        let star = Star { apex: self.points[u as usize], target, behind, paths };
        (star.sides().count() == sides.len()).then_some(star)
    }

    /// Whether no edge or triangle comes to repeat another, or to lie on other faces of the box than it did. `faces`
    /// are those of the apex.
    fn keeps_type(&self, star: &Star, faces: u8) -> bool {
        let (vertex, target) = (|v: u32| &self.vertices[v as usize], star.target);
        let gained = vertex(target).faces & !faces;
        let is_joined = |v: u32| v == target || star.sides().any(|side| side == [v, target] || side == [target, v]);
        let (mut ring, known) = (star.paths.iter().flatten().chain(&star.behind).copied(), self.at(target));
        let is_known = |ends: [u32; 2]| known.clone().any(|item| ends.iter().all(|v| item.corners.contains(v)));
        faces & !vertex(target).faces == 0
            && ring.all(|v| {
                vertex(v).flags & Mesh::UNPROVEN == 0
                    && (is_joined(v) || vertex(v).faces & gained == 0 && !is_known([v; 2]))
            })
            && star
                .kept_sides()
                .all(|[a, b]| vertex(a).faces & vertex(b).faces & gained == 0 && !(is_joined(a) && is_known([a, b])))
    }

    /// Whether the other simplices stay off all that the moving ones sweep.
    fn is_clear(&self, star: &Star, old: &[u32], normal: Point) -> Result<bool> {
        let at = |v: u32| self.points[v as usize];
        let bare = star.behind.filter(|_| star.paths.is_empty()).map(|v| [v, v]);
        let swept = |[a, b]: [u32; 2]| ([star.target, a, b], hull([star.apex, at(star.target), at(a), at(b)]));
        let swept = Few::from_iter(star.kept_sides().chain(bare).map(swept));
        let ring = Few::from_iter(star.paths.iter().flatten().chain(&star.behind).chain([&star.target]).copied());
        // Most neighbours lie beyond a side of the star's convex hull, seen along the normal.
        let turn = |[a, b]: [u32; 2], x: Point| handedness(minus(at(b), at(a)), normal, minus(x, at(a)));
        let is_outer = |&side: &[u32; 2]| {
            turn(side, star.apex) < 0 && ring.iter().all(|v| side.contains(v) || turn(side, at(*v)) < 0)
        };
        let outer = Few::from_iter(star.sides().filter(is_outer));
        self.boxes.all(&hull(ring.iter().map(|&v| at(v)).chain([star.apex])), |index, cell| {
            self.budget.spend(100)?;
            let other = self.items[index as usize].corners;
            if old.contains(&index)
                || outer.iter().any(|&side| other.iter().all(|v| side.contains(v) || turn(side, at(*v)) > 0))
            {
                return Ok(true);
            }
            // Rounding may have put a sheet that is this near on the wrong side.
            if other
                .iter()
                .any(|v| !ring.contains(v) && [star.apex, at(star.target)].iter().any(|&x| are_blurred(x, at(*v))))
            {
                return Ok(false);
            }
            let distinct = |corners: [u32; 3]| {
                (0..3).filter(move |&k| k == 0 || corners[k] != corners[k - 1]).map(move |k| corners[k])
            };
            for (own, _) in swept.iter().filter(|(_, own)| meet(own, cell)) {
                self.budget.spend(150)?;
                let [mut first, mut second, mut shared] = [(); 3].map(|()| SmallVec::<[Point; 4]>::new());
                first.push(star.apex);
                distinct(*own).for_each(|v| if other.contains(&v) { &mut shared } else { &mut first }.push(at(v)));
                second.extend(distinct(other).filter(|v| !own.contains(v)).map(at));
                if !second.is_empty() && !are_apart(&first, &second, &shared, normal) {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    /// The corners at which a triangle faces away from the surface's normal.
    fn backward_corners(&self, corners: [u32; 3]) -> usize {
        let [a, b, c] = corners.map(|v| self.points[v as usize]);
        let normal = cross(minus(b, a), minus(c, a));
        corners.iter().filter(|&&v| dot(normal, self.vertices[v as usize].normal) < 0.0).count()
    }

    /// Whether a move would turn more triangles backward, which crumples a thin part.
    fn crumples(&self, star: &Star, old: &[u32]) -> bool {
        let after: usize = star.kept_sides().map(|[a, b]| self.backward_corners([star.target, a, b])).sum();
        after > 0 && after > old.iter().map(|&index| self.backward_corners(self.items[index as usize].corners)).sum()
    }

    /// The greatest error that some simplices have at a vertex.
    fn error_at(&self, simplices: &[u32], v: u32) -> f64 {
        let corners = simplices
            .iter()
            .map(|&index| &self.items[index as usize])
            .flat_map(|item| item.corners.into_iter().zip(item.errors));
        corners.filter(|corner| corner.0 == v).fold(0.0, |most, corner| most.max(corner.1))
    }

    /// Makes the move in place of these simplices, if it is allowed and its error stays within a bound. The apex is a
    /// vertex, or the middle of an edge on these faces.
    ///
    /// As a vertex slides, each point keeps its weights in its simplex. So only the error at that corner need grow, by
    /// the step. Otherwise they all become the greatest, plus the deviation.
    fn slide(&mut self, star: &Star, old: &[u32], (apex, faces): (Option<u32>, u8), most: f64) -> Result<bool> {
        self.budget.spend(2000)?;
        let (target, errors) =
            (self.points[star.target as usize], old.iter().flat_map(|&index| self.items[index as usize].errors));
        let (before, step) = (errors.fold(0.0, f64::max), norm(minus(target, star.apex)));
        let is_tiny = are_blurred(star.apex, target);
        if !is_tiny && self.crumples(star, old) {
            return Ok(false);
        }
        let carried =
            apex.map_or(f64::INFINITY, |u| (self.error_at(old, u) + step).max(self.error_at(old, star.target)));
        let spread = if carried <= before { f64::INFINITY } else { before + star.deviation(&self.points) };
        // No move takes all that is left, so that there is always room for a smaller one.
        let most = if is_tiny { self.tolerance } else { before + self.share * (most - before).max(0.0) };
        let is_carried = carried <= most && carried - before <= CARRIED * (spread - before);
        if !((is_carried || spread <= most) && self.keeps_type(star, faces)) {
            return Ok(false);
        }
        let normal = star.paths.first().map_or([1.0; 3], |path| star.normal(path, &self.points));
        if !(is_tiny || star.stays_apart(normal, &self.points) && self.is_clear(star, old, normal)?) {
            return Ok(false);
        }
        let is_listed = old.iter().any(|&index| !self.items[index as usize].is_triangle());
        let edge = star.behind.filter(|_| is_listed).map(|v| [star.target, v, v]);
        let error = |v: u32| {
            if !is_carried {
                spread
            } else if v == star.target {
                carried
            } else {
                self.error_at(old, v)
            }
        };
        let new = star.kept_sides().map(|[a, b]| [star.target, a, b]).chain(edge);
        let mut new = Few::from_iter(new.map(|corners| (corners, corners.map(error)))).into_iter();
        for &index in old {
            for v in self.items[index as usize].corners.map(|v| v as usize) {
                self.around[v].retain(|own| *own != index);
                self.changed[v] = self.pass;
            }
            self.items[index as usize].is_gone = true;
            let next = new.next();
            next.into_iter().for_each(|(corners, errors)| self.put(index, corners, errors));
            self.boxes.set(index, next.map_or(NOTHING, |(corners, _)| hull(corners.map(|v| self.points[v as usize]))));
        }
        Ok(true)
    }

    fn worst(&self, simplices: &[u32]) -> f64 {
        simplices.iter().map(|&index| self.items[index as usize].shape).fold(1.0, f64::min)
    }

    /// To mend, the worst triangle must get better. To thin, it must be fair, or not much worse than a poor one was.
    fn collapse_star(&mut self, u: u32, star: &Star, is_thinning: bool) -> Result<bool> {
        let old = Few::from_slice(&self.around[u as usize]);
        let (before, after) = (self.worst(&old), star.new_shape(&self.points));
        let is_tiny = are_blurred(star.apex, self.points[star.target as usize]);
        let is_short = || {
            star.paths
                .iter()
                .flatten()
                .chain(&star.behind)
                .all(|&v| self.square(v, star.target) <= self.square(v, u).max(self.longest.powi(2)) * 1.1)
        };
        let is_needle =
            || star.paths.iter().flatten().any(|&v| self.square(u, v) > NEEDLE * NEEDLE * self.square(u, star.target));
        let most = match () {
            () if is_tiny || before < super::POOR && after > before => self.tolerance,
            // Crowded needles are pleated, and may get worse before they get better.
            () if is_thinning && before < super::POOR && is_needle() => self.tolerance,
            () if is_thinning && after > FAIR.min(0.7 * before) && is_short() => THRIFT * self.tolerance,
            () => return Ok(false),
        };
        self.slide(star, &old, (Some(u), self.vertices[u as usize].faces), most)
    }

    /// To thin.
    pub(super) fn collapse(&mut self, u: u32, target: u32) -> Result<bool> {
        self.budget.spend(1000)?;
        self.star(u, target).map_or(Ok(false), |star| self.collapse_star(u, &star, true))
    }

    /// The one that leaves the best triangles first.
    pub(super) fn best_collapse(&mut self, edges: &[[u32; 2]; 2]) -> Result<bool> {
        self.budget.spend(2000)?;
        let stars = edges
            .iter()
            .filter_map(|&[u, target]| self.star(u, target).map(|star| (star.new_shape(&self.points), u, star)));
        let mut stars = SmallVec::<[_; 2]>::from_iter(stars);
        stars.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, u, star) in &stars {
            if self.collapse_star(*u, star, false)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For an edge as it runs in one of its triangles.
    pub(super) fn flip(&mut self, [a, b]: [u32; 2]) -> Result<bool> {
        self.budget.spend(300 + 5 * self.around[a as usize].len())?;
        let old = Few::from_iter(
            self.around[a as usize].iter().copied().filter(|&index| self.items[index as usize].corners.contains(&b)),
        );
        let third = |from: u32, to: u32| {
            let mut triangles = old.iter().map(|&index| &self.items[index as usize]).filter(|item| item.is_triangle());
            triangles.find_map(|item| {
                (0..3)
                    .find(|&k| [item.corners[k], item.corners[(k + 1) % 3]] == [from, to])
                    .map(|k| item.corners[(k + 2) % 3])
            })
        };
        let (2, Some(c), Some(d)) = (old.len(), third(a, b), third(b, a)) else { return Ok(false) };
        let [p, q] = [a, b].map(|v| self.points[v as usize]);
        let star = Star {
            apex: moved(p, 0.5, minus(q, p)),
            target: c,
            behind: None,
            paths: smallvec![smallvec![c, a, d, b, c]],
        };
        let faces = self.vertices[a as usize].faces & self.vertices[b as usize].faces;
        Ok(star.new_shape(&self.points) > 1.05 * self.worst(&old)
            && self.slide(&star, &old, (None, faces), self.tolerance)?)
    }
}

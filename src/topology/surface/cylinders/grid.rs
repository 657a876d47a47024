//! The points of the plane over which the mesh has its vertices.
//!
//! Each slab is halved again and again at stations. A point of a station is on an arc, or a part `t` of the way from
//! one arc to the next. Its coordinates are binary fractions, so near to the true ones that they keep their order.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::fibre::Fibre;
use super::frame::Frame;
use super::heights::Height;
use super::lift::FIRST_BITS;
use super::plane::Plane;
use super::shadow::Shadow;
use super::simple::enclosure;
use super::stacks::{Stacks, band_above};
use crate::error::{Error, Result};
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::ladder::with_more_bits;
use crate::number::wide::Wide;
use crate::univariate::algebraic::Algebraic;

/// A coordinate errs by this many bits less than the distance to its neighbours. No slab is halved, and no `t` is
/// small, by nearly so many.
const SPARE_BITS: i64 = 72;
const MOST_HALVINGS: usize = 50;
/// With its lists and keys, and the leaves that it is a corner of.
const DOT_BYTES: usize = 900;

#[derive(Clone, Debug)]
pub(super) enum Kind {
    /// In a band.
    Plain,
    /// On an arc of the station's slab.
    OnArc(usize, Algebraic),
    /// A spot of the station's line.
    Spot(usize),
}

pub(super) struct Dot {
    pub station: usize,
    pub v: Dyadic,
    /// The nearest doubles.
    pub at: [f64; 2],
    pub kind: Kind,
    pub fibre: Rc<Fibre>,
    /// Empty until they are needed.
    pub heights: Vec<Height>,
    /// Whether it is a vertex, and not only a sample.
    pub is_used: bool,
}

/// The first stations are the lines.
pub(super) struct Station {
    pub u: Dyadic,
    pub x: f64,
    pub dots: BTreeMap<Dyadic, usize>,
    /// On a line: the dot of each spot, and the distance within which a new dot is taken for an old one.
    spots: Vec<usize>,
    blur: Dyadic,
    /// Elsewhere: the points of some curves.
    levels: BTreeMap<usize, Vec<Algebraic>>,
}

/// A part of a slab.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub slab: usize,
    pub ends: [usize; 2],
    pub parent: Option<usize>,
    /// The first of its two halves, once it has them.
    pub halves: Option<usize>,
    depth: usize,
}

pub(super) struct Grid<'a> {
    pub shadow: &'a Shadow,
    pub plane: &'a Plane<'a>,
    pub stacks: &'a Stacks,
    pub frame: &'a Frame,
    /// Those of a coordinate of a vertex.
    pub bits: u64,
    pub stations: Vec<Station>,
    /// The first are the whole slabs, from slab 1.
    pub spans: Vec<Span>,
    pub dots: Vec<Dot>,
    /// By station, slab, lower arc and the bits of `t`.
    known: HashMap<([usize; 3], u64), usize>,
}

pub(super) fn too_fine() -> Error {
    Error::Limit("the drawing is beyond the limit of what doubles resolve".into())
}

/// Midpoints of some ascending numbers, and a bound on their errors: `2^-least`, and far less than their distances.
fn approximations(least: u64, enclose: impl Fn(u64) -> Result<Vec<Wide>>) -> Result<(Vec<Dyadic>, i64)> {
    with_more_bits(least.max(3 * SPARE_BITS as u64 / 2), |bits| {
        let unit = -(bits as i64);
        let middles = Vec::from_iter(enclose(bits)?.into_iter().map(|x| Dyadic::new(x.mid.in_units(unit), unit)));
        let are_apart = middles.windows(2).all(|pair| (&pair[1] - &pair[0]).top() > unit + SPARE_BITS);
        Ok(are_apart.then_some((middles, unit + 1)))
    })
}

impl<'a> Grid<'a> {
    pub fn new(
        shadow: &'a Shadow,
        plane: &'a Plane<'a>,
        stacks: &'a Stacks,
        frame: &'a Frame,
        bits: u64,
    ) -> Result<Self> {
        let (budget, (stations, dots, known)) = (plane.budget, Default::default());
        let whole = |slab: usize| Span { slab, ends: [slab - 1, slab], parent: None, halves: None, depth: 0 };
        let spans = (1..plane.lines.len()).map(whole).collect();
        let mut grid = Self { shadow, plane, stacks, frame, bits, stations, spans, dots, known };
        for (index, line) in plane.lines.iter().enumerate() {
            let first = index.saturating_sub(1);
            let neighbours = |bits| {
                plane.lines[first..].iter().take(3).map(|line| Ok(line.enclose(bits, budget)?.remove(0))).collect()
            };
            let station = grid.add_station(approximations(bits, neighbours)?.0.swap_remove(index - first));
            if stacks.lines[index].iter().all(|stack| stack.fibre.places.is_empty()) {
                continue;
            }
            let spots = |bits| (0..line.spots.len()).map(|spot| Ok(line.spot(spot, bits, budget)?.remove(1))).collect();
            let (levels, error) = approximations(bits, spots)?;
            grid.stations[station].blur = Dyadic::power_of_two(error + 2);
            for (spot, stack) in stacks.lines[index].iter().enumerate() {
                let dot = grid.add_dot(station, levels[spot].clone(), Kind::Spot(spot), &stack.fibre)?;
                grid.stations[station].spots.push(dot);
                grid.dots[dot].is_used = !stack.fibre.places.is_empty();
                // Sheets that meet over two spots must not share an edge between them.
                if let Some(band) =
                    band_above(&stacks.slabs[index], &line.ends[0], spot).filter(|band| !band.places.is_empty())
                {
                    let dot = grid.add_dot(station, levels[spot].midpoint(&levels[spot + 1]), Kind::Plain, band)?;
                    grid.dots[dot].is_used = true;
                }
            }
        }
        Ok(grid)
    }

    fn add_station(&mut self, u: Dyadic) -> usize {
        let (dots, spots, blur, levels) = Default::default();
        self.stations.push(Station { x: u.to_f64(Rounding::Nearest), u, dots, spots, blur, levels });
        self.stations.len() - 1
    }

    fn add_dot(&mut self, station: usize, v: Dyadic, kind: Kind, fibre: &Rc<Fibre>) -> Result<usize> {
        self.plane.budget.keep(DOT_BYTES + 100 * fibre.places.len())?;
        self.plane.budget.spend(2000)?;
        let at = [self.stations[station].x, v.to_f64(Rounding::Nearest)];
        self.stations[station].dots.insert(v.clone(), self.dots.len());
        self.dots.push(Dot { station, v, at, kind, fibre: fibre.clone(), heights: Vec::new(), is_used: false });
        Ok(self.dots.len() - 1)
    }

    pub fn halves(&mut self, index: usize) -> Result<[usize; 2]> {
        let Span { slab, ends: [a, b], halves, depth, .. } = self.spans[index];
        if halves.is_none() {
            if depth == MOST_HALVINGS {
                return Err(too_fine());
            }
            self.plane.budget.keep(3000)?;
            let (lo, hi) = (&self.stations[a].u, &self.stations[b].u);
            let (middle, slack) = (lo.midpoint(hi), (hi - lo).shifted(-5));
            let middle = self.add_station((&middle - &slack).simplest_below(&(&middle + &slack)));
            self.spans[index].halves = Some(self.spans.len());
            let half = |ends| Span { slab, ends, parent: Some(index), halves: None, depth: depth + 1 };
            self.spans.extend([[a, middle], [middle, b]].map(half));
        }
        Ok(self.spans[index].halves.map(|first| [first, first + 1]).expect("they were just made"))
    }

    /// Where an arc is at a station inside its slab.
    fn level(&mut self, station: usize, slab: usize, arc: usize) -> Result<&mut Algebraic> {
        let ((curve, index), Station { u, levels, .. }) =
            (self.plane.slabs[slab].arcs[arc], &mut self.stations[station]);
        Ok(&mut match levels.entry(curve) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => slot.insert(self.plane.kept_levels(curve, u)?),
        }[index])
    }

    fn on_arc(&mut self, station: usize, slab: usize, arc: usize) -> Result<usize> {
        if let Some(line) = self.plane.lines.get(station) {
            return Ok(self.stations[station].spots[line.ends[slab - station][arc]]);
        }
        let (budget, mut gap) = (self.plane.budget, 0);
        for other in [arc - 1, arc + 1] {
            gap = gap.min(with_more_bits(FIRST_BITS / 4, |bits| {
                let own = enclosure(self.level(station, slab, arc)?, bits, budget)?.mid;
                let top = (&own - &enclosure(self.level(station, slab, other)?, bits, budget)?.mid).top();
                Ok((top > 3 - bits as i64).then_some(top))
            })?);
        }
        let bits = self.bits.max((SPARE_BITS - gap) as u64);
        let level = self.level(station, slab, arc)?;
        let v = Dyadic::new(enclosure(level, bits, budget)?.mid.in_units(-(bits as i64)), -(bits as i64));
        let kind = Kind::OnArc(arc, level.clone());
        self.add_dot(station, v, kind, &self.stacks.slabs[slab].arcs[arc].fibre)
    }

    fn key(station: usize, slab: usize, [lower, upper]: [usize; 2], t: f64) -> ([usize; 3], u64) {
        if t == 1.0 { ([station, slab, upper], 0) } else { ([station, slab, lower], t.to_bits()) }
    }

    /// The dot a part `t` of the way between two arcs with places, which are neighbours unless it is on one.
    pub fn dot(&mut self, station: usize, slab: usize, arcs: [usize; 2], t: f64) -> Result<usize> {
        let key = Self::key(station, slab, arcs, t);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let dot = if key.1 == 0 {
            self.on_arc(station, slab, key.0[2])?
        } else {
            let [lower, upper] = [self.dot(station, slab, arcs, 0.0)?, self.dot(station, slab, arcs, 1.0)?];
            let (lo, hi, own) = (&self.dots[lower].v, &self.dots[upper].v, &self.stations[station]);
            let v = lo + &(hi - lo).mul(&t.into(), self.plane.budget)?;
            match own.dots.range(&v - &own.blur..=&v + &own.blur).next() {
                Some((_, &old)) => old,
                None => self.add_dot(station, v, Kind::Plain, &self.stacks.slabs[slab].bands[arcs[0]])?,
            }
        };
        self.known.insert(key, dot);
        Ok(dot)
    }

    /// Appends the vertices strictly inside a span, from left to right, that are a part `t` of the way between two
    /// arcs. With a vertex there is one in the middle of each span around it.
    pub fn hanging(&self, span: usize, arcs: [usize; 2], t: f64, found: &mut Vec<usize>) {
        let Span { slab, halves: Some(first), .. } = self.spans[span] else { return };
        let dot = self.known.get(&Self::key(self.spans[first].ends[1], slab, arcs, t));
        if let Some(&dot) = dot.filter(|&&dot| self.dots[dot].is_used) {
            self.hanging(first, arcs, t, found);
            found.push(dot);
            self.hanging(first + 1, arcs, t, found);
        }
    }
}

//! The drawing of a swept curve.
//!
//! All arcs of a slab have their vertices on the same lines. So their chords keep the order that the arcs have in each
//! shadow, and moving every point straight to its chord is an isotopy.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::event::Item;
use super::fibre::Value;
use super::{Name, Sweep};
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::ladder::with_more_bits;
use crate::subdivision::Subdivision;
use crate::topology::field::Vector;
use crate::topology::field::polynomial::Approximant;
use crate::topology::graph::{Anchor, Graph};
use crate::topology::mesh::Mesh;
use crate::topology::tolerance::{length, sag};
use crate::univariate::algebraic::Algebraic;

/// Where the arcs of a slab cross a line.
struct Station {
    x: Algebraic,
    near: Interval,
    /// For each arc of each shadow.
    values: Vec<Vec<Value>>,
    /// For each arc of the curve.
    vertices: Vec<usize>,
}

struct Drawing<'a> {
    sweep: Sweep<'a>,
    graph: Graph,
    /// For the slopes of each shadow.
    approximants: Vec<Option<Approximant>>,
}

impl Sweep<'_> {
    pub fn draw(self, cell: &[Interval]) -> Result<Graph> {
        let approximants =
            self.shadows.iter().map(|shadow| Approximant::new(&shadow.graphs, &shadow.cell, self.budget));
        let approximants = approximants.collect::<Result<_>>()?;
        let (mut drawing, mut from) = (Drawing { sweep: self, graph: Graph::new(cell), approximants }, None);
        for event in 0..drawing.sweep.events.len() {
            let [to, next] = drawing.event(event)?;
            if let Some((from, to)) = from.zip(to) {
                drawing.slab(event - 1, from, to)?;
            }
            from = next;
        }
        Ok(drawing.graph)
    }
}

impl Drawing<'_> {
    fn is_plane(&self) -> bool {
        self.sweep.shadows.len() == 1
    }

    /// A point of a line, which has so many points in each shadow. In space, `x` is no coordinate.
    fn vertex(
        &mut self,
        (x, at): (&Algebraic, f64),
        name: &Name,
        values: &[Vec<Value>],
        (mut flags, mut y): (i32, Option<Algebraic>),
    ) -> Result<usize> {
        for ((shadow, &k), values) in self.sweep.shadows.iter().zip(name).zip(values) {
            let is_on_side =
                [shadow.cell[1].lo, shadow.cell[1].hi].iter().any(|&end| values[k].near == Interval::point(end));
            if let Some(side) = shadow.side_of(k, values.len()).or(is_on_side.then_some(values[k].at)) {
                (flags, y) = (flags | Mesh::BOUNDARY, Some(Algebraic::Exact(side.into())));
            }
        }
        let own = name.iter().zip(values).map(|(&k, values)| values[k].at);
        let vertex =
            self.graph.vertex(self.is_plane().then_some(at).into_iter().chain(own), flags, self.sweep.budget)?;
        if let Some(y) = y.filter(|_| self.is_plane()) {
            self.graph.anchors.push((vertex, Anchor::Exact([x.clone(), y])));
        }
        Ok(vertex)
    }

    /// Makes the vertices of an event, and gives the stations of the slabs beside it that have arcs.
    fn event(&mut self, index: usize) -> Result<[Option<Station>; 2]> {
        let (budget, Sweep { events, slabs, .. }) = (self.sweep.budget, &self.sweep);
        let ends = [0, 1].map(|side| {
            let arcs = (index + side).checked_sub(1).and_then(|k| slabs.get(k)).map_or(&[][..], |slab| &slab.arcs);
            let end =
                |arc: &Name| arc.iter().zip(&events[index].columns).map(|(&k, column)| column.ends[side][k]).collect();
            arcs.iter().map(end).collect::<Vec<Name>>()
        });
        let mut points: BTreeMap<Name, i32> = ends.iter().flatten().map(|name| (name.clone(), 0)).collect();
        events[index].marks.iter().for_each(|(name, flags)| *points.entry(name.clone()).or_default() |= flags);
        if points.is_empty() {
            return Ok([None, None]);
        }
        self.sweep.locate(index)?;
        let event = &mut self.sweep.events[index];
        let (Value { at, near }, mut x) = (Value::of(&mut event.x, budget)?, event.x.clone());
        let columns = std::mem::take(&mut event.columns);
        let values =
            Vec::from_iter(columns.iter().map(|column| Vec::from_iter(column.places.iter().map(|place| place.0))));
        let mut vertices = BTreeMap::new();
        for (name, flags) in points {
            let y = if let Item::Special(special) = &columns[0].items[name[0]] { special.y.clone() } else { None };
            let vertex = self.vertex((&x, at), &name, &values, (flags, y))?;
            vertices.insert(name, vertex);
        }
        if self.sweep.shadows[0].is_on_line(&mut x, budget)? {
            let upward = [Ordering::Equal, Ordering::Greater].into_iter().collect();
            let mut pairs = vertices.values().zip(vertices.values().skip(1));
            pairs.try_for_each(|(&a, &b)| self.graph.edge([a, b], upward, budget))?;
        }
        Ok([0, 1].map(|side| {
            let own = columns
                .iter()
                .zip(&values)
                .map(|(column, values)| column.ends[side].iter().map(|&k| values[k]).collect());
            let vertices = ends[side].iter().map(|name| vertices[name]).collect();
            (!ends[side].is_empty()).then(|| Station { x: x.clone(), near, values: own.collect(), vertices })
        }))
    }

    /// Whether an arc between two stations is within the tolerance of its chord.
    ///
    /// It is monotone, so it stays in the box of its ends. Each of its points is then no farther from the point of the
    /// chord with the same longest coordinate than the box is across its other sides. The slopes may show more. In the
    /// plane, the foot of the perpendicular lies on the chord, and is nearer than the point straight above.
    fn is_close(&mut self, arc: &Name, from: &Station, to: &Station) -> Result<bool> {
        let (run, chord) = (from.near.hull(to.near), self.sweep.tolerance.chord());
        let sides =
            Vector::from_iter(arc.iter().enumerate().map(|(s, &k)| from.values[s][k].near.hull(to.values[s][k].near)));
        let mut widths =
            Vector::from_iter(self.is_plane().then_some(run).iter().chain(&sides).map(|side| side.width()));
        widths.sort_by(f64::total_cmp);
        if widths[widths.len() - 1] > self.sweep.tolerance.longest {
            return Ok(false);
        } else if length(widths.iter().copied().take(widths.len() - 1)) <= chord {
            return Ok(true);
        }
        let mut sags = Vector::new();
        for (s, side) in sides.iter().enumerate() {
            let whole = self.sweep.shadows[s].cell;
            let (cell, budget) = ([run.meet(whole[0]), side.meet(whole[1])], self.sweep.budget);
            let jet = self.approximants[s].as_mut().map(|p| p.enclose(&cell, None, budget)).transpose()?;
            let slope = jet.map_or(Interval::EVERYTHING, |jet| jet.gradient[0] * jet.gradient[1].reciprocal());
            sags.push(sag(run.width(), slope).min(side.width()));
        }
        let climb =
            (sides[0].width() - from.values[0][arc[0]].near.width() - to.values[0][arc[0]].near.width()).max(0.0);
        let slant = if self.is_plane() { run.width() / length([run.width(), climb].into_iter()) } else { 1.0 };
        Ok(length(sags.into_iter()) * slant <= chord)
    }

    /// A station with a short `x` near the middle of two.
    fn between(&mut self, slab: usize, from: &mut Station, to: &mut Station) -> Result<Station> {
        let (budget, tolerance) = (self.sweep.budget, self.sweep.tolerance);
        let x = with_more_bits(64, |bits| {
            let ((a, b), (c, d)) = (from.x.bounds(), to.x.bounds());
            if b < c && (c - b).shifted(1) > d - a {
                let (middle, slack) = (b.midpoint(c), (c - b).shifted(-3));
                return Ok(Some((&middle - &slack).simplest_below(&(&middle + &slack))));
            }
            [&mut from.x, &mut to.x].into_iter().try_for_each(|x| x.refine(bits, i64::MIN, budget)).map(|()| None)
        })?;
        let mut values = Vec::new();
        for (shadow, (from, to)) in self.sweep.shadows.iter().zip(from.values.iter().zip(&to.values)) {
            let guess = |k: usize| {
                (shadow.side_of(k, from.len()), from[k].at.midpoint(to[k].at), from[k].near.hull(to[k].near))
            };
            values.push(
                match shadow.near((&x, &x), &Vec::from_iter((0..from.len()).map(guess)), tolerance, budget)? {
                    Some(values) => values,
                    None => budget.scope(|| {
                        let roots = shadow.sections[1].roots(&x, shadow.cell[1], self.sweep.scratch, budget)?;
                        roots.into_iter().map(|mut root| Value::of(&mut root, budget)).collect::<Result<_>>()
                    })?,
                },
            );
        }
        let (Value { at, near }, x) = (Value::between(&x, &x), Algebraic::Exact(Dyadic::clone(&x)));
        let arcs = self.sweep.slabs[slab].arcs.clone();
        let vertices = arcs.iter().map(|arc| self.vertex((&x, at), arc, &values, (0, None))).collect::<Result<_>>()?;
        Ok(Station { x, near, values, vertices })
    }

    fn slab(&mut self, index: usize, mut from: Station, to: Station) -> Result<()> {
        let (arcs, budget) = (self.sweep.slabs[index].arcs.clone(), self.sweep.budget);
        let mut ends = Subdivision::depth_first([to], budget);
        while let Some(mut to) = ends.next()? {
            let mut chords = Vec::from_iter(from.vertices.iter().zip(&to.vertices).map(|(&a, &b)| [a, b]));
            chords.sort_unstable();
            let mut is_fine = chords.windows(2).all(|pair| pair[0] != pair[1]);
            for arc in &arcs {
                is_fine = is_fine && self.is_close(arc, &from, &to)?;
            }
            if !is_fine {
                let middle = self.between(index, &mut from, &mut to)?;
                ends.split([middle, to]);
                continue;
            }
            for (k, arc) in arcs.iter().enumerate() {
                let own = arc.iter().zip(&self.sweep.slabs[index].rises).map(|(&k, rises)| rises[k]);
                let rise = self.is_plane().then_some(Ordering::Greater).into_iter().chain(own).collect();
                self.graph.edge([from.vertices[k], to.vertices[k]], rise, budget)?;
            }
            from = to;
        }
        Ok(())
    }
}

//! The points of the surface over the dots of the grid, and which of them belongs to which sheet.

use super::fibre::Fibre;
use super::grid::{Dot, Grid, Kind};
use super::lift::{FIRST_BITS, Lift, working};
use super::pair::Enclose;
use super::simple::{enclosure, quick_roots};
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::wide::Wide;
use crate::topology::surface::geometry::Point;
use crate::topology::sweep::fibre::horner;

/// A place over a dot.
#[derive(Clone, Copy, Debug)]
pub(super) struct Height {
    pub w: f64,
    pub at: Point,
    pub vertex: Option<u32>,
}

impl Grid<'_> {
    /// The distinct real roots of a factor over a point, in double-doubles if they will do.
    fn roots(&self, fibre: &Fibre, factor: usize, point: Enclose) -> Result<Vec<Dyadic>> {
        let (own, budget, bits) = (&self.shadow.factors[factor], self.plane.budget, self.bits + FIRST_BITS);
        let (lift, near) = (Lift::new(&own.slopes[2], fibre.repeated[factor]), point(bits)?);
        let ball = |x: &Wide, shift: i64| {
            let [lo, hi] = x.bounds().map(|end| end.shifted(shift));
            Ball::between(&lo, &hi)
        };
        let coefficients = if lift.repeated == 0 {
            budget.spend(3000 + 40 * own.stem().exact.terms().len())?;
            let (u, v) = (ball(&near[0], 0), ball(&near[1], 0));
            let row = |rows: &Vec<Vec<Ball>>| horner(&Vec::from_iter(rows.iter().map(|row| horner(row, u))), v);
            Some(Vec::from_iter(own.balls.iter().map(row)))
        } else {
            lift.square_free(&near, working(bits, budget)?)?.map(|p| {
                let top = p.iter().map(|a| a.mid.top()).max().unwrap_or(0);
                p.iter().map(|a| ball(a, -top)).collect()
            })
        };
        let scratch = &self.plane.scratch;
        match coefficients.and_then(|p| quick_roots(&p, fibre.counts[factor], self.bits, &mut scratch.borrow_mut())) {
            Some(roots) => Ok(roots.into_iter().map(|w| &Dyadic::from(w.head) + &w.tail.into()).collect()),
            None => Ok(budget.scope(|| lift.roots(point, self.bits, budget))?.into_iter().map(|w| w.mid).collect()),
        }
    }

    /// One for each place of the dot's fibre.
    pub fn heights(&mut self, index: usize) -> Result<&mut [Height]> {
        let (dot, budget) = (&self.dots[index], self.plane.budget);
        if dot.heights.len() < dot.fibre.places.len() {
            let (u, line) = (&self.stations[dot.station].u, self.plane.lines.get(dot.station));
            let point = |bits: u64| match (line, &dot.kind) {
                (Some(line), &Kind::Spot(spot)) => line.spot(spot, bits, budget),
                (Some(line), _) => Ok(vec![line.enclose(bits, budget)?.remove(0), dot.v.clone().into()]),
                (None, Kind::OnArc(_, level)) => {
                    Ok(vec![u.clone().into(), enclosure(&mut level.clone(), bits, budget)?])
                }
                (None, _) => Ok(vec![u.clone().into(), dot.v.clone().into()]),
            };
            let (mut roots, mut heights) = (vec![Vec::new(); self.shadow.factors.len()], Vec::new());
            for &(factor, k) in dot.fibre.places.iter().map(|place| &place.roots[0]) {
                if roots[factor].is_empty() {
                    roots[factor] = self.roots(&dot.fibre, factor, &point)?;
                }
                budget.spend(3000)?;
                let w = &roots[factor][k];
                heights.push(Height {
                    w: w.to_f64(Rounding::Nearest),
                    at: self.frame.point([u, &dot.v, w], self.bits),
                    vertex: None,
                });
            }
            self.dots[index].heights = heights;
        }
        Ok(&mut self.dots[index].heights)
    }

    /// The place over a dot on the boundary of a band, or inside it, of one of the band's sheets.
    pub fn of_sheet(&self, dot: usize, slab: usize, band: usize, sheet: usize) -> usize {
        let (Dot { station, kind, .. }, arcs) = (&self.dots[dot], &self.stacks.slabs[slab].arcs);
        let on_arc = |arc: usize| arcs[arc].sides[usize::from(arc == band)][sheet];
        match *kind {
            Kind::Plain => sheet,
            Kind::OnArc(arc, _) => on_arc(arc),
            Kind::Spot(spot) => {
                let side = slab - station;
                match (band..band + 2).find(|&arc| self.plane.lines[*station].ends[side][arc] == spot) {
                    Some(arc) => arcs[arc].ends[1 - side][on_arc(arc)],
                    None => self.stacks.lines[*station][spot].from_above[sheet],
                }
            }
        }
    }

    /// The same for a place of an arc.
    pub fn of_curve(&self, dot: usize, slab: usize, arc: usize, place: usize) -> usize {
        match self.dots[dot] {
            Dot { kind: Kind::Spot(_), station, .. } => {
                self.stacks.slabs[slab].arcs[arc].ends[station + 1 - slab][place]
            }
            _ => place,
        }
    }
}

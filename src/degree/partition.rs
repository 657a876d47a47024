//! The optimal partition of a boundary, which certifies a degree.
//!
//! The zeros of the two components along the boundary never meet, and come in alternating runs. A segment of a
//! sufficient refinement avoids the zeros of one component, so it holds at most one run: one point between each two
//! runs is both needed and enough.

use super::boundary::{Event, Sample};
use crate::budget::Budget;
use crate::error::{Result, require};
use crate::number::decimal::format_rational;
use crate::number::dyadic::Rounding;
use crate::number::rational::Rational;

/// Points `p₀, p₁, …` of a boundary, counterclockwise, at none of which a component vanishes. On the segment of the
/// boundary from `pᵢ` to the next point, component [`components()[i]`](Self::components) has no zero. No such partition
/// has fewer points, and there are none at all if one component has no zero on the whole boundary. For an expression or
/// a callback, a component that comes too near to zero counts as vanishing there.
#[derive(Clone, Debug)]
pub struct Partition {
    points: Vec<[f64; 2]>,
    components: Vec<i32>,
    signs: Vec<[i32; 2]>,
    exact: Vec<[Rational; 2]>,
    is_proven: bool,
}

impl Partition {
    pub(super) fn new(events: Vec<Event>, is_proven: bool, budget: &Budget) -> Result<Self> {
        let mut partition = Self { points: vec![], components: vec![], signs: vec![], exact: vec![], is_proven };
        let zero = |event: &Event| if let Event::Zero(component) = event { Some(*component) } else { None };
        let Some(last) = events.iter().rposition(|event| zero(event).is_some()) else { return Ok(partition) };
        let (mut vanishing, mut latest) = (zero(&events[last]), None::<&Sample>);
        for event in events[last + 1..].iter().chain(&events[..=last]) {
            match event {
                // Of the samples between two runs, one whose coordinates are doubles is the most useful.
                Event::Sample(sample) if latest.is_some_and(is_in_doubles) && !is_in_doubles(sample) => {}
                Event::Sample(sample) => latest = Some(sample),
                &Event::Zero(component) => {
                    if vanishing.replace(component) != Some(component) {
                        partition.push(
                            latest.expect("disjoint closed sets have a gap between them"),
                            1 - component,
                            budget,
                        )?;
                    }
                    latest = None;
                }
            }
        }
        Ok(partition)
    }

    fn push(&mut self, sample: &Sample, component: usize, budget: &Budget) -> Result<()> {
        let [x, y] = &sample.point;
        self.points.push([x.to_f64(Rounding::Nearest, budget)?, y.to_f64(Rounding::Nearest, budget)?]);
        self.components.push(component as i32);
        self.signs.push(sample.signs);
        self.exact.push(sample.point.clone());
        Ok(())
    }

    /// The points, rounded to the nearest doubles.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.points
    }

    /// For each point, the component (0 or 1) that keeps its sign from there to the next.
    pub fn components(&self) -> &[i32] {
        &self.components
    }

    /// The signs (1 or -1) of both components at each exact point.
    pub fn signs(&self) -> &[[i32; 2]] {
        &self.signs
    }

    /// False if the map is a callback of which nothing is stated.
    pub fn is_proven(&self) -> bool {
        self.is_proven
    }

    /// Stenger's formula: `¼ Σ (−1)ʲ · sign fⱼ(pᵢ) · (sign fₖ(pᵢ₊₁) − sign fₖ(pᵢ)) / 2`, where `j` is the component
    /// that keeps its sign on segment `i`, counted from 0, and `k` is the other.
    pub fn degree(&self) -> i32 {
        let quarter_turns = (0..self.signs.len()).map(|i| {
            let (j, here, next) = (self.components[i] as usize, self.signs[i], self.signs[(i + 1) % self.signs.len()]);
            [1, -1][j] * here[j] * (next[1 - j] - here[1 - j]) / 2
        });
        quarter_turns.sum::<i32>() / 4
    }

    pub(crate) fn point_text(&self, index: usize, budget: &Budget) -> Result<[String; 2]> {
        require!(index < self.exact.len(), "the index {index} is out of range: there are {} points", self.exact.len());
        let [x, y] = &self.exact[index];
        Ok([format_rational(x, budget)?, format_rational(y, budget)?])
    }
}

fn is_in_doubles(sample: &Sample) -> bool {
    sample.point.iter().all(|x| x.as_dyadic().is_some_and(|x| x == x.to_f64(Rounding::Nearest).into()))
}

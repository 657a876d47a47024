//! Where a box is cut.

use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::topology::field::{Jet, Vector};

/// No side is cut once it is this part of its coordinates, or of the whole box.
const FINEST: f64 = power_of_two(-44);
/// No side is cut that is this much shorter than another, relative to the whole box.
const MOST_ASPECT: f64 = 64.0;

/// The axis across which a box is cut.
#[derive(Clone, Copy)]
pub(super) struct Cutter(pub usize);

impl Cutter {
    pub const TRIES: usize = 3;

    /// That of the greatest gain, or else that along which the equations change most. `None` for a box that is too
    /// small, or lost in rounding errors.
    pub fn new(jets: &[Jet], gains: Option<Vector<f64>>, cell: &[Interval], whole: &[Interval]) -> Option<Self> {
        if jets
            .iter()
            .all(|jet| jet.range.is_bounded() && jet.value.width() > jet.range.width() / 2.0 && jet.value != jet.range)
        {
            return None;
        }
        let part = |v: usize| {
            let finest = FINEST * cell[v].size().max(whole[v].radius()).max(power_of_two(-950));
            if cell[v].radius() > finest { cell[v].radius() / whole[v].radius() } else { 0.0 }
        };
        if let Some(gains) = gains {
            return (0..cell.len()).filter(|&v| part(v) > 0.0).max_by(|&a, &b| gains[a].total_cmp(&gains[b])).map(Self);
        }
        let longest = (0..cell.len()).map(part).fold(0.0, f64::max);
        let mut scores = Vector::from_iter((0..cell.len()).map(|v| part(v) / longest / 16.0));
        for jet in jets {
            let change = |v: usize| if part(v) > 0.0 { jet.gradient[v].size() * cell[v].radius() } else { 0.0 };
            let total: f64 = (0..cell.len()).map(change).sum();
            if total.is_normal() {
                scores.iter_mut().enumerate().for_each(|(v, score)| *score += change(v) / total);
            }
        }
        let allowed = (0..cell.len()).filter(|&v| part(v) > 0.0 && part(v) * MOST_ASPECT >= longest);
        allowed.max_by(|&a, &b| scores[a].total_cmp(&scores[b])).map(Self)
    }

    /// Near the middle, but off the round numbers at which special points tend to be, and different for each axis.
    pub fn at(self, cell: &[Interval], attempt: usize) -> f64 {
        let part = [0.487_139_61, 0.551_327_93, 0.423_771_17, 0.509_473_29][attempt] + 0.003_719_43 * self.0 as f64;
        cell[self.0].lo * (1.0 - part) + cell[self.0].hi * part
    }

    pub fn halves(self, cell: &[Interval], cut: f64) -> [Vector<Interval>; 2] {
        let [mut lower, mut upper] = [Vector::from_slice(cell), Vector::from_slice(cell)];
        (lower[self.0].hi, upper[self.0].lo) = (cut, cut);
        [lower, upper]
    }
}

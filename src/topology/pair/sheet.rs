//! One surface as a height over the other, where the two nearly touch.
//!
//! Call one of them the *sheet* `b`, and let it be a graph along a coordinate `e`. A point of the other has a *foot* on
//! it and a height: `a(u, v) = b(s, t) + h·e`. The zeros of the two surfaces are then those of `h(u, v)`.

use super::gap::Gap;
use super::patch::{Local, Space};
use super::quad::{Quad, middle, widened};
use super::surface::Sides;
use crate::error::Result;
use crate::number::cross;
use crate::number::interval::Interval;

const MOST_TRIES: usize = 5;

/// The surface that is the sheet, and the coordinate `e`.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub sheet: usize,
    pub up: usize,
}

/// Enclosures on a box.
pub(super) struct Height {
    pub foot: Sides,
    /// The derivative of each parameter of the foot by each of the other surface.
    pub slopes: [[Interval; 2]; 2],
    /// The sheet's, with 1 as its component along `e`.
    pub normal: Space,
    /// The gradient of the height.
    pub rise: [Interval; 2],
}

impl View {
    /// The first parameter of the other surface; its second follows.
    pub fn own(self) -> usize {
        2 - 2 * self.sheet
    }

    /// The first parameter of the sheet.
    pub fn foot(self) -> usize {
        2 * self.sheet
    }
}

fn upward(normal: &Space, x: Space) -> Interval {
    normal[0] * x[0] + normal[1] * x[1] + normal[2] * x[2]
}

impl Gap<'_> {
    /// Along the coordinate that is nearest to the normal in the middle of a box.
    pub fn view(&mut self, sheet: usize, cell: &Quad) -> Result<View> {
        let [first, second] = self.local(sheet, &cell.map(|side| Interval::point(middle(side))))?.slopes;
        let normal = cross(first.map(middle), second.map(middle)).map(f64::abs);
        Ok(View { sheet, up: (0..3).max_by(|&i, &j| normal[i].total_cmp(&normal[j])).expect("three") })
    }

    /// By Cramer's rule on the mean value form. If its determinant is not zero, a point has at most one foot in the
    /// box, and that is in the enclosure. If the enclosure is within the box, each point has one (Moore).
    pub fn height(&mut self, view: View, cell: &Quad) -> Result<Option<Height>> {
        let (own, Local { value, slopes: [s, t], .. }) =
            (self.local(1 - view.sheet, cell)?, self.local(view.sheet, cell)?);
        let minor =
            |p: &Space, q: &Space, c: usize| p[(c + 1) % 3] * q[(c + 2) % 3] + -(p[(c + 2) % 3] * q[(c + 1) % 3]);
        let over = minor(&s, &t, view.up).reciprocal();
        let solve = |x: &Space| [minor(x, &t, view.up) * over, minor(&s, x, view.up) * over];
        let (offset, [by_u, by_v]) =
            (solve(&[0, 1, 2].map(|c| own.value[c] + -value[c])), own.slopes.each_ref().map(solve));
        let [du, dv] = [0, 1].map(|k| cell[view.own() + k]).map(|side| side + Interval::point(-middle(side)));
        let foot =
            [0, 1].map(|k| Interval::point(middle(cell[view.foot() + k])) + offset[k] + by_u[k] * du + by_v[k] * dv);
        let normal = [0, 1, 2].map(|c| if c == view.up { Interval::point(1.0) } else { minor(&s, &t, c) * over });
        let rise = own.slopes.map(|slope| upward(&normal, slope));
        let is_known = over.is_bounded() && own.is_bounded() && foot.iter().all(|side| side.is_bounded());
        self.budget.spend(1500)?;
        Ok(is_known.then(|| Height { foot, slopes: [0, 1].map(|k| [by_u[k], by_v[k]]), normal, rise }))
    }

    /// The same, if each point has its foot in the box.
    pub fn whole_height(&mut self, view: View, cell: &Quad) -> Result<Option<Height>> {
        let is_inside = |height: &Height| (0..2).all(|k| cell[view.foot() + k].contains(height.foot[k]));
        Ok(self.height(view, cell)?.filter(is_inside))
    }

    /// The same, for which the sheet's sides of the box are chosen anew, starting from these.
    pub fn fitted_height(&mut self, view: View, cell: &mut Quad) -> Result<Option<Height>> {
        for tries in 0..MOST_TRIES {
            let Some(height) = self.height(view, cell)? else { break };
            if tries > 0 && (0..2).all(|k| cell[view.foot() + k].contains(widened(height.foot[k], 1.0 / 16.0))) {
                return Ok(Some(height));
            }
            (0..2).for_each(|k| cell[view.foot() + k] = widened(height.foot[k], 0.25));
        }
        Ok(None)
    }

    /// The second derivatives of the height within the cells of a box: by `u` twice, by both, and by `v` twice. With
    /// the normal `n` and the slopes `Mᵢ`, the definition of `h` gives `hᵢⱼ = n·(aᵢⱼ − b″(Mᵢ, Mⱼ))`.
    pub fn bending(&mut self, view: View, cell: &Quad, height: &Height) -> Result<[Interval; 3]> {
        let upward = |x: Space| upward(&height.normal, x);
        let (own, sheet) =
            (self.curvature(1 - view.sheet, cell)?.map(upward), self.curvature(view.sheet, cell)?.map(upward));
        let [s, t] = height.slopes;
        Ok([[0, 0], [0, 1], [1, 1]].map(|[i, j]| {
            own[i + j] + -(sheet[0] * s[i] * s[j] + sheet[1] * (s[i] * t[j] + s[j] * t[i]) + sheet[2] * t[i] * t[j])
        }))
    }
}

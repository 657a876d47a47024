//! A short cut to the singular points. Subdivision would follow each down to the finest cells, mostly in long numbers,
//! only to give up the cell around it. A miss costs time and nothing else.

use super::grow::finest;
use crate::error::Result;
use crate::number::interval::{Interval, contains};
use crate::topology::surface::geometry::{Cell, Point, cross, diagonal, dot, middle, minus, norm};
use crate::topology::surface::volume::Volume;

const MOST_STEPS: usize = 16;

/// The rows of the inverse, roughly.
pub(super) fn inverse([a, b, c]: [Point; 3]) -> [Point; 3] {
    let (columns, determinant) = ([cross(b, c), cross(c, a), cross(a, b)], dot(a, cross(b, c)));
    [0, 1, 2].map(|row| columns.map(|column| column[row] / determinant))
}

/// Whether a part of the cell is found that is finer than any cut, and still neither empty nor monotone.
///
/// It is sought by the chord method for the gradient, with a Hessian from differences. The damping outweighs their
/// error, so that a step near a singular curve does not run along it.
pub(super) fn is_hopeless(volume: &mut dyn Volume, cell: &Cell, whole: &Cell) -> Result<bool> {
    let (mut x, mut columns) = (middle(cell), [[0.0; 3]; 3]);
    let mut gradient = volume.estimate(&x)?.1;
    for (v, column) in columns.iter_mut().enumerate() {
        let mut beside = x;
        beside[v] += cell[v].width() / 4.0;
        *column = minus(volume.estimate(&beside)?.1, gradient).map(|rise| rise / (beside[v] - x[v]));
    }
    let (size, damping) = (norm(columns.map(norm)), diagonal(cell) / diagonal(whole));
    let columns = columns.map(|column| column.map(|a| a / size));
    let rows = inverse([0, 1, 2].map(|i| [0, 1, 2].map(|j| dot(columns[i], columns[j]) + f64::from(i == j) * damping)));
    for _ in 0..MOST_STEPS {
        let step = rows.map(|row| dot(row, columns.map(|column| dot(column, gradient) / size)));
        x = minus(x, step);
        if !contains(cell, &x.map(Interval::point)) {
            break;
        }
        let radii = [0, 1, 2].map(|v| finest(Interval::point(x[v]), whole[v]) / 4.0);
        if (0..3).all(|v| step[v].abs() <= radii[v]) {
            let model =
                volume.model(&[0, 1, 2].map(|v| Interval::new(x[v] - radii[v], x[v] + radii[v]).meet(cell[v])))?;
            return Ok(model.range.holds(0.0) && model.gradient.iter().all(|slope| slope.holds(0.0)));
        }
        gradient = volume.estimate(&x)?.1;
    }
    Ok(false)
}

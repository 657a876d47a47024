//! The subdivision, in rounds. Each round cuts tangled cells down to half the size of the last, and leaves them to the
//! next. Its tasks are fixed beforehand and merged in order, so the tree does not depend on the number of threads.

use super::disc::{Verdict, examine};
use super::probe::is_hopeless;
use super::star::{Contact, Stand};
use super::tree::{Node, Tree, is_slight};
use super::{Job, in_tasks};
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::number::interval::{Interval, contains, meet};
use crate::number::power_of_two;
use crate::solve::Settings;
use crate::subdivision::Subdivision;
use crate::topology::surface::geometry::{Cell, diagonal, halves, longest_axis};
use crate::topology::surface::volume::Volume;
use crate::univariate::kernel::Scratch;

/// No side is cut once it is this part of its coordinates, or of the whole box.
const FINEST: f64 = power_of_two(-44);
/// The first round, on one thread, leaves all cells whose sides are this part of the diagonal.
const COARSE: f64 = 1.0 / 12.0;
/// Down to this part of it, tangled cells stay nearly cubes. Smaller ones may be as thin as what is in them.
const STOUT: f64 = 1.0 / 64.0;
const MOST_ASPECT: f64 = 2.5;
/// A round has about so many tasks, of at most so many cells.
const TASKS: usize = 64;
/// A cell is cut along the planes of a cone's box once it is at most so many times as long.
const CONE_RATIO: f64 = 4.0;
/// Cells up to this part of the diagonal may be stars. Most larger ones are tangled for no such reason.
const STAR_SIZE: f64 = 1.0 / 16.0;
/// The work on footprints that give no star, in rough nanoseconds: in one task, and in all. A greater effort raises it.
pub(super) const MOST_WASTE: [f64; 2] = [2e9, 4e9];

/// No side up to this radius is cut. Among subnormal numbers, a cut might fall on an end.
pub(super) fn finest(side: Interval, whole: Interval) -> f64 {
    (FINEST * side.size().max(whole.radius())).max(f64::MIN_POSITIVE / 1024.0)
}

#[derive(Clone, Copy)]
struct Pending {
    node: usize,
    cell: Cell,
    may_touch_cone: bool,
}

enum Step {
    Leaf(Node),
    Cut(usize, f64),
    Wait,
}

/// What a task has for its footprints.
struct Means {
    scratch: Option<Scratch>,
    /// The work that it may still waste.
    spare: usize,
}

struct Round<'a> {
    job: &'a Job<'a>,
    /// The least side of a tangled cell that is cut, and of a curved one.
    floors: [f64; 2],
    /// The work that each task may waste on footprints.
    spare: usize,
}

impl Round<'_> {
    /// Near the middle, but off the round numbers at which special points tend to be, and different for each axis.
    fn cut(&self, cell: &Cell, wanted: Option<usize>, is_tangled: bool) -> Step {
        let (whole, longest) = (&self.job.cell, longest_axis(cell));
        let can_cut = |v: &usize| cell[*v].radius() > finest(cell[*v], whole[*v]);
        let is_thin = |v: &usize| cell[longest].width() > MOST_ASPECT * cell[*v].width();
        let may_be_thin = is_tangled && cell[longest].width() <= STOUT * diagonal(whole);
        let Some(axis) = Some(wanted.filter(|v| may_be_thin || !is_thin(v)).unwrap_or(longest)).filter(can_cut) else {
            return Step::Leaf(Node::Unproven(0));
        };
        // A thin side of the box does not wait until the floor has come down to it.
        let thinness = (whole[axis].width() / (STOUT * diagonal(whole))).min(1.0);
        if cell[axis].width() < thinness * self.floors[usize::from(!is_tangled)] {
            return Step::Wait;
        }
        let part = [0.487_139_61, 0.517_327_93, 0.469_771_17][self.job.attempt] + 0.003_719_43 * axis as f64;
        Step::Cut(axis, cell[axis].lo * (1.0 - part) + cell[axis].hi * part)
    }

    fn untangle(&self, cell: &Cell, axis: Option<usize>, volume: &mut dyn Volume) -> Result<Step> {
        let (step, size) = (self.cut(cell, axis, true), self.job.tolerance.distance());
        let is_lost = matches!(step, Step::Wait) && is_slight(cell, size) && is_hopeless(volume, cell, &self.job.cell)?;
        Ok(if is_lost { Step::Leaf(Node::Unproven(0)) } else { step })
    }

    /// A leaf that touches the box of a cone lies on one side of each of its planes, and so shares a whole face with it
    /// if any.
    fn beside_cones(
        &self,
        Pending { cell, may_touch_cone, .. }: &mut Pending,
        budget: &Budget,
    ) -> Result<Option<Step>> {
        budget.spend(5 * self.job.cones.len())?;
        *may_touch_cone = false;
        for (index, cone) in self.job.cones.iter().enumerate().filter(|(_, cone)| meet(&cone.cell, cell)) {
            if contains(&cone.cell, cell) {
                return Ok(Some(Step::Leaf(Node::Cone(index))));
            }
            *may_touch_cone = true;
            let mut planes = (0..3).flat_map(|v| [(v, cone.cell[v].lo), (v, cone.cell[v].hi)]);
            if let Some((axis, cut)) = planes.find(|&(v, x)| cell[v].lo < x && x < cell[v].hi) {
                let is_near = diagonal(cell) <= CONE_RATIO * diagonal(&cone.cell);
                return Ok(Some(if is_near { Step::Cut(axis, cut) } else { self.cut(cell, None, false) }));
            }
        }
        Ok(None)
    }

    fn contact(&self, cell: &Cell, volume: &mut dyn Volume, means: &mut Means, budget: &Budget) -> Result<Contact> {
        let (job, unclear) = (self.job, Contact::Unclear(None));
        let is_worth_it = means.spare > 0 && diagonal(cell) <= STAR_SIZE * diagonal(&job.cell);
        let Some(stand) = (if is_worth_it { Stand::new(job, cell, volume)? } else { None }) else { return Ok(unclear) };
        let (scratch, before) = (means.scratch.get_or_insert_with(|| Scratch::new(job.level)), budget.spent());
        let mut work = Work { settings: Settings { threads: 1, ..job.settings }, scratch, budget };
        let contact =
            budget.attempt(means.spare, || budget.unreported(|| stand.examine(job, cell, volume, &mut work)))?;
        if let None | Some(Contact::Unclear(_)) = contact {
            means.spare = means.spare.saturating_sub(budget.spent() - before);
        }
        Ok(contact.unwrap_or(unclear))
    }

    /// A tree for each cell, the cells that are left for the next round, and the work that was wasted.
    fn grow(&self, roots: &[Pending], volume: &mut dyn Volume, budget: &Budget) -> Result<(Tree, Vec<Pending>, usize)> {
        let (mut tree, mut left) =
            (Tree { nodes: vec![Node::Unproven(0); roots.len()], ..Tree::default() }, Vec::new());
        let roots = roots.iter().enumerate().map(|(node, root)| Pending { node, ..*root });
        let mut pending = Subdivision::depth_first(roots, budget);
        let mut means = Means { scratch: None, spare: self.spare };
        while let Some(mut here) = pending.next()? {
            budget.spend(200)?;
            let forced = if here.may_touch_cone { self.beside_cones(&mut here, budget)? } else { None };
            let step = match forced {
                Some(step) => step,
                None => match examine(volume, &here.cell, &self.job.cell, self.job.flatness())? {
                    Verdict::Empty => Step::Leaf(Node::Empty),
                    Verdict::Stuck => Step::Leaf(Node::Unproven(0)),
                    Verdict::Curved(axis) => self.cut(&here.cell, Some(axis), false),
                    Verdict::Tangled(axis) => match self.contact(&here.cell, volume, &mut means, budget)? {
                        Contact::Empty => Step::Leaf(Node::Empty),
                        Contact::Unclear(better) => self.untangle(&here.cell, better.or(axis), volume)?,
                        Contact::Star(star) => {
                            budget.keep(star.bytes())?;
                            tree.stars.push(star);
                            Step::Leaf(Node::Star(tree.stars.len() - 1))
                        }
                    },
                    Verdict::Disc(disc) => {
                        budget.keep(2 * size_of_val(&disc))?;
                        tree.discs.push(disc);
                        Step::Leaf(Node::Disc(tree.discs.len() - 1))
                    }
                },
            };
            match step {
                Step::Leaf(node) => tree.nodes[here.node] = node,
                Step::Wait => left.push(here),
                Step::Cut(axis, cut) => {
                    budget.keep(4 * size_of::<Node>())?;
                    let lower = tree.nodes.len();
                    tree.nodes[here.node] = Node::Split { axis: axis as u8, cut, lower };
                    tree.nodes.extend([Node::Unproven(0); 2]);
                    let cells = halves(&here.cell, axis, cut);
                    pending.split([0, 1].map(|side| Pending { node: lower + side, cell: cells[side], ..here }));
                }
            }
        }
        Ok((tree, left, self.spare - means.spare))
    }
}

/// The cells that wait when there are too many stay unproven. Its memory stays charged.
pub(super) fn tree(job: &Job, budget: &Budget) -> Result<Tree> {
    let (mut tree, size) = (Tree { nodes: vec![Node::Unproven(0)], ..Tree::default() }, diagonal(&job.cell));
    let mut pending = vec![Pending { node: 0, cell: job.cell, may_touch_cone: true }];
    let (mut floors, mut waited) = ([COARSE * size; 2], 0);
    let [each, mut spare] = MOST_WASTE.map(|work| ((work * job.settings.effort.max(1.0)) as usize).min(usize::MAX / 2));
    for count in 0.. {
        let _memory = budget.charge_each(pending.len(), 8 * size_of::<Pending>())?;
        let chunks = Vec::from_iter(pending.chunks((pending.len() / TASKS).clamp(4, TASKS)));
        let run = |chunks: &[&[Pending]], spare: usize| {
            let grow = |roots: &&[Pending], volume: &mut dyn Volume, budget: &Budget| {
                let grown = Round { job, floors, spare }.grow(roots, volume, budget)?;
                Ok((grown.0.bytes(), grown))
            };
            in_tasks(job, chunks, grow, budget)
        };
        // The second round does nearly all of the work.
        let share = each.min(spare / chunks.len());
        let grown = if count == 1 { run(&chunks, share) } else { budget.unreported(|| run(&chunks, share)) }?;
        let mut next = Vec::new();
        for (roots, mut grown) in chunks.into_iter().zip(grown) {
            // Tasks cannot see what the others waste. So one that has used up its share goes again by itself.
            if grown.2 == share && (1..each.min(spare)).contains(&share) {
                grown = budget.unreported(|| run(&[roots], each.min(spare)))?.remove(0);
            }
            let (part, left, waste) = grown;
            budget.spend(part.bytes() / 8)?;
            spare = spare.saturating_sub(waste);
            let offset = tree.graft(part, roots.iter().map(|root| root.node));
            let moved = |node: usize| roots.get(node).map_or(node + offset, |root| root.node);
            next.extend(left.into_iter().map(|cell| Pending { node: moved(cell.node), ..cell }));
        }
        (pending, waited) = (next, waited + pending.len());
        floors = [(floors[0] / 2.0).min(STOUT * size), 0.0];
        if pending.is_empty() || waited + pending.len() > job.most_waiting {
            break;
        }
    }
    tree.settle(&job.cell, job.tolerance.distance(), budget).map(|()| tree)
}

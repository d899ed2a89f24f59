//! Moves nodes by trial.
//!
//! Least squares fits nodes to the codes that blocks have, and cannot see that another place would suit other codes
//! better. Here each node is tried a few steps away, with its blocks' codes found anew, and stays where they cost least.
//! Nodes are taken in four sets, by whether their column and row are odd. Every block has just one node of a set, so
//! one survey tries the whole set.

use super::lattice::Lattice;
use super::model::Tables;
use super::scene::{Member, Scene};
use super::survey::Survey;
use crate::runtime::error::Result;

/// A field of a node, and how many steps to move it either way.
pub(super) type Nudge = (usize, i32);

/// Each of the four sets of nodes is surveyed three times: in place, and moved each way.
pub(super) const SURVEYS_PER_NUDGE: usize = 12;

pub(super) fn nudge_nodes(
    scene: &mut Scene,
    members: &mut [Member],
    tables: &Tables,
    lattice: &Lattice,
    survey: Survey,
    (field, distance): Nudge,
) -> Result<()> {
    for set in 0..4 {
        let mut lowest = costs(scene, members, tables, survey, set)?;
        for steps in [distance, -distance] {
            let before: Vec<_> = scene.nodes.iter().map(|nodes| nodes.colors().to_vec()).collect();
            scene
                .nodes
                .iter_mut()
                .for_each(|nodes| nodes.change_set(set, |_, color| lattice.moved(color, field, steps)));
            let costs = costs(scene, members, tables, survey, set)?;
            for (surface, nodes) in scene.nodes.iter_mut().enumerate() {
                nodes.change_set(set, |node, color| {
                    let (cost, lowest) = (costs[surface][node], &mut lowest[surface][node]);
                    if cost < std::mem::replace(lowest, lowest.min(cost)) {
                        color
                    } else {
                        before[surface][node]
                    }
                });
            }
        }
    }
    Ok(())
}

/// For each surface and each node of the `set`, the Lagrangian cost of the blocks around that node.
fn costs(
    scene: &mut Scene,
    members: &mut [Member],
    tables: &Tables,
    survey: Survey,
    set: usize,
) -> Result<Vec<Vec<f32>>> {
    let ledger = survey.run(scene, members, tables)?.ledger;
    let mut costs: Vec<_> = scene.nodes.iter().map(|nodes| vec![0.0; nodes.colors().len()]).collect();
    for (block, &Member { spot, class, .. }) in members.iter().enumerate() {
        let node =
            scene.nodes[usize::from(spot.surface)].corner_in_set(spot.column.into(), spot.row.into(), set);
        costs[usize::from(spot.surface)][node] += ledger.cost(block, class.into(), survey.lambda.now);
    }
    Ok(costs)
}

//! What the simplex method starts from: potentials, a shortlist, a penalty and a tree.

use super::costs::whole;
use super::duals::{Duals, UNKNOWN};
use super::pricing::{Pair, Pricing};
use super::problem::Problem;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::memory::{self, OutOfMemory};

pub(super) struct InitialBasis {
    pub potentials: Vec<i128>,
    pub shortlist: Vec<Pair>,
    pub penalty: i128,
    /// One for each vertex, parents before children.
    pub branches: Vec<Branch>,
}

#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub vertex: u32,
    /// `None` for the root.
    pub parent: Option<u32>,
    /// The net supply of the subtree.
    pub excess: i128,
    pub is_leaf: bool,
}

impl InitialBasis {
    pub fn new(
        problem: &Problem,
        guess: &Duals,
        likely: &[(u32, u32)],
        pricing: &mut Pricing,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let (rows, columns) = (problem.supply.len(), problem.demand.len());
        let bound = problem.path_cost_bound();
        let clamped = |dual: f64| match dual {
            UNKNOWN => 0,
            _ => whole(dual.clamp(-bound as f64, bound as f64)),
        };
        let mut potentials = memory::with_capacity(rows + columns)?;
        potentials.extend(guess.rows.iter().map(|&dual| clamped(dual)));
        potentials.extend(guess.columns[..columns].iter().map(|&dual| -clamped(dual)));
        let mut shortlist = Vec::new();
        pricing.scan(&potentials, f64::INFINITY, &mut shortlist, control)?;

        control.go_on(16 * shortlist.len())?;
        let stars = take_best_partners(problem, &mut shortlist)?;
        Pair::keep_best(&mut shortlist, problem.shortlist_length());
        let penalty = whole(first_penalty(guess, &mut shortlist)?.min(bound as f64)).max(1);

        let mut forest = memory::with_capacity(likely.len())?;
        forest.extend(likely.iter().map(|&(row, column)| {
            let cost = problem.costs.get(row as usize, column as usize);
            let gain = potentials[row as usize] - potentials[rows + column as usize];
            Pair { row, column, cost, key: cost - gain as f64 }
        }));
        forest.retain(|pair| {
            let amount =
                problem.supply[pair.row as usize].min(problem.demand[pair.column as usize]);
            amount > 0 && pair.key <= penalty as f64
        });
        if 2 * forest.len() < stars.len() {
            forest = stars;
        }
        control.go_on(32 * potentials.len())?;
        Ok(InitialBasis { potentials, shortlist, penalty, branches: grow_tree(problem, &forest)? })
    }
}

/// Takes from the shortlist the best pair of each member of the longer side, but the spare one.
fn take_best_partners(
    problem: &Problem,
    shortlist: &mut Vec<Pair>,
) -> Result<Vec<Pair>, OutOfMemory> {
    let (rows, columns) = (problem.supply.len(), problem.demand.len());
    let member = |pair: &Pair| if rows >= columns { pair.row } else { pair.column } as usize;
    let mut least = memory::filled(rows.max(columns), f64::INFINITY)?;
    for pair in &*shortlist {
        least[member(pair)] = pair.key.min(least[member(pair)]);
    }
    least.pop();
    let mut best = memory::with_capacity(least.len())?;
    shortlist.retain(|pair| {
        let is_best = least.get(member(pair)) == Some(&pair.key);
        best.extend(is_best.then_some(*pair));
        !is_best
    });
    Ok(best)
}

/// Enough penalty to make the pairs of the shortlist attractive. If those tie, potentials still have
/// to move by a few of the steps from one row's to the next.
fn first_penalty(guess: &Duals, shortlist: &mut [Pair]) -> Result<f64, OutOfMemory> {
    let mut typical = 0.0;
    if !shortlist.is_empty() {
        typical = shortlist.select_nth_unstable_by(shortlist.len() / 2, Pair::compare).1.key;
    }
    let mut known = memory::with_capacity(guess.rows.len())?;
    known.extend(guess.rows.iter().copied().filter(|&dual| dual != UNKNOWN));
    if !known.is_empty() {
        let count = known.len();
        let mut quartile = |rank| *known.select_nth_unstable_by(rank * count / 4, f64::total_cmp).1;
        let step = (quartile(3) - quartile(1)) / guess.rows.len().max(guess.columns.len()) as f64;
        typical = typical.max(2.0 * step);
    }
    Ok(4.0 * typical)
}

/// A tree with the pairs of `forest` that close no cycle and can carry what they would have to.
fn grow_tree(problem: &Problem, forest: &[Pair]) -> Result<Vec<Branch>, OutOfMemory> {
    let (rows, count) = (problem.supply.len(), problem.vertex_count());
    let both_ways = forest.iter().flat_map(|pair| {
        let column = rows as u32 + pair.column;
        [(pair.row as usize, column), (column as usize, pair.row)]
    });
    let neighbours = Adjacency::group(count, both_ways)?;
    let mut places = memory::filled(count, NONE)?;
    let mut branches: Vec<Branch> = memory::with_capacity(count)?;
    // The shorter side has the centres of the stars, which make the best tops.
    let first_top = if 2 * rows >= count { rows } else { 0 };
    let mut tops = (first_top as u32..count as u32).chain(0..first_top as u32);
    let mut visited = 0;
    while branches.len() < count {
        let parent = branches.get(visited).map(|branch| branch.vertex);
        let top = if parent.is_none() { tops.next() } else { None };
        let children = parent.map_or(top.as_slice(), |parent| neighbours.of(parent as usize));
        visited += usize::from(parent.is_some());
        for &vertex in children {
            if places[vertex as usize] == NONE {
                places[vertex as usize] = branches.len() as u32;
                branches.push(Branch {
                    vertex,
                    parent,
                    excess: problem.excess(vertex as usize),
                    is_leaf: true,
                });
            }
        }
    }
    for place in (0..count).rev() {
        let Branch { vertex, parent, excess, .. } = branches[place];
        // A row must have something to send up, or the tree would not be strongly feasible.
        match parent.filter(|_| ((vertex as usize) < rows) == (excess > 0)) {
            Some(parent) => {
                let parent = &mut branches[places[parent as usize] as usize];
                (parent.excess, parent.is_leaf) = (parent.excess + excess, false);
            }
            None => branches[place].parent = None,
        }
    }
    Ok(branches)
}

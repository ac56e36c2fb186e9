//! Problems to test on, and independent checks of their answers.

use crate::base::control::{Control, Halt};
use crate::base::engine::Engine;
use crate::base::graph::Graph;
use crate::base::integer::Column;
use crate::solvers::assignment::problem::ArcProblem;
use crate::solvers::assignment::{self, Assigned, Costs, Cover};
use fastrand::Rng;

/// A problem that owns its data.
#[derive(Clone, Debug)]
pub struct Case {
    pub graph: Graph,
    pub is_left: Vec<bool>,
    pub costs: Vec<i128>,
}

pub const COVERS: [Cover; 4] = [Cover::Both, Cover::Left, Cover::Right, Cover::Neither];

/// `assignment::assign` on a plain column.
pub(super) fn assign(problem: &ArcProblem, control: &mut Control) -> Result<Assigned, Halt> {
    assignment::assign(&problem.with_cost(Costs::whole(problem.cost)).into(), control)
}

impl Case {
    /// The left vertices come first; each arc is `(row, column, cost)`.
    pub fn new(
        rows: usize,
        columns: usize,
        arcs: impl IntoIterator<Item = (usize, usize, i128)>,
    ) -> Case {
        let is_left = (0..rows + columns).map(|vertex| vertex < rows).collect();
        let mut case = Case { graph: Graph::new(rows + columns), is_left, costs: Vec::new() };
        for (row, column, cost) in arcs {
            case.graph.add_arc(row, rows + column);
            case.costs.push(cost);
        }
        case
    }

    /// Up to `side` vertices a side, often equally many, with sorted arcs and interleaved sides.
    pub fn random(rng: &mut Rng, side: usize, max_cost: i128) -> Case {
        let rows = rng.usize(..=side);
        let columns = if rng.bool() { rows } else { rng.usize(..=side) };
        let count = if rows * columns == 0 { 0 } else { rng.usize(..=3 * (rows + columns)) };
        let mut ends =
            Vec::from_iter((0..count).map(|_| (rng.usize(..rows), rng.usize(..columns))));
        if rng.bool() {
            ends.extend((0..rows.min(columns)).map(|row| (row, row)));
        }
        let least = if rng.bool() { 0 } else { -max_cost };
        let mut cost = || match rng.u8(..8) {
            0 => least,
            1 => max_cost,
            _ => rng.i128(least..=max_cost),
        };
        let case =
            Case::new(rows, columns, ends.iter().map(|&(row, column)| (row, column, cost())));
        case.renumbered(rng).reordered(|case, arc| case.graph.tails[arc])
    }

    /// A full matrix of costs.
    pub fn dense(rows: usize, columns: usize, mut cost: impl FnMut(usize, usize) -> i128) -> Case {
        let cells = (0..rows * columns).map(|cell| (cell / columns, cell % columns));
        Case::new(rows, columns, cells.map(|(row, column)| (row, column, cost(row, column))))
    }

    /// Layers of `width` in which every row prefers the layer before its own, so that the rows
    /// left over at one end must be passed along to the other.
    pub fn strip(rng: &mut Rng, layers: usize, width: usize, max_cost: i128) -> Case {
        let mut arcs = Vec::new();
        for row in (0..layers * width).rev() {
            let neighbour = row - row % width + rng.usize(..width);
            for column in [row, neighbour] {
                if column >= width {
                    arcs.push((row, column - width, rng.i128(0..=max_cost / 2)));
                }
                arcs.push((row, column, rng.i128(max_cost / 2..=max_cost)));
            }
        }
        Case::new(layers * width, layers * width, arcs)
    }

    /// Two sorted lists of `count` points, each with the others within `reach` places as partners.
    pub fn band(rng: &mut Rng, count: usize, reach: usize) -> Case {
        let [first, second] = [0, 1].map(|_| {
            let mut points = Vec::from_iter((0..count).map(|_| rng.i128(0..10 * count as i128)));
            points.sort_unstable();
            points
        });
        let near = |row: usize| row.saturating_sub(reach)..count.min(row + reach + 1);
        let pairs = (0..count).flat_map(|row| near(row).map(move |column| (row, column)));
        let cost = |(row, column): (usize, usize)| {
            (row, column, (first[row] - second[column]).abs() + rng.i128(0..30))
        };
        Case::new(count, count, pairs.map(cost))
    }

    pub fn renumbered(mut self, rng: &mut Rng) -> Case {
        let mut numbers = Vec::from_iter(0..self.is_left.len() as u32);
        rng.shuffle(&mut numbers);
        for (is_left, &number) in self.is_left.clone().into_iter().zip(&numbers) {
            self.is_left[number as usize] = is_left;
        }
        for end in self.graph.tails.iter_mut().chain(&mut self.graph.heads) {
            *end = numbers[*end as usize];
        }
        self
    }

    pub fn reordered(&self, mut key: impl FnMut(&Case, usize) -> u32) -> Case {
        let mut order = Vec::from_iter(0..self.costs.len());
        order.sort_by_cached_key(|&arc| key(self, arc));
        let mut case = self.clone();
        for (place, arc) in order.into_iter().enumerate() {
            case.graph.tails[place] = self.graph.tails[arc];
            case.graph.heads[place] = self.graph.heads[arc];
            case.costs[place] = self.costs[arc];
        }
        case
    }

    pub(in crate::solvers::assignment) fn solve<R>(
        &self,
        cover: Cover,
        engine: impl FnOnce(&ArcProblem) -> R,
    ) -> R {
        let narrow: Result<Vec<i32>, _> = self.costs.iter().map(|&cost| cost.try_into()).collect();
        let cost = &narrow.map_or_else(|_| self.costs.clone().into(), Column::from);
        engine(&ArcProblem {
            graph: &self.graph,
            is_left: &self.is_left,
            cost,
            cover,
            wants_duals: true,
        })
    }

    /// The optimum found by `engine`, checked against its duals.
    pub fn optimum(&self, cover: Cover, engine: Engine) -> Option<i128> {
        let assigned = self.solve(cover, |problem| assign(problem, &mut Control::new(engine)));
        self.certify(cover, &assigned.unwrap())
    }

    pub fn certify(&self, cover: Cover, assigned: &Assigned) -> Option<i128> {
        let is_matched = matched_vertices(&self.graph, &assigned.arcs);
        assert_eq!(assigned.duals.is_some(), assigned.feasible);
        let duals = assigned.duals.as_ref()?.to_vec::<i128>().unwrap();
        for ((tail, head), &cost) in self.graph.arcs().zip(&self.costs) {
            assert!(duals[tail] + duals[head] <= cost, "{cover:?}: arc {tail}->{head}");
        }
        for (vertex, &is_left) in self.is_left.iter().enumerate() {
            let is_required = cover.includes(is_left);
            assert!(is_required || duals[vertex] <= 0);
            assert!(is_matched[vertex] || !is_required && duals[vertex] == 0);
        }
        let total = assigned.arcs.iter().map(|&arc| self.costs[arc]).sum();
        assert_eq!(duals.iter().sum::<i128>(), total);
        Some(total)
    }

    /// The least cost of matching each set of vertices, tried arc by arc.
    pub fn brute_force(&self, cover: Cover) -> Option<i128> {
        let mut best = vec![None; 1 << self.is_left.len()];
        best[0] = Some(0);
        for ((tail, head), cost) in self.graph.arcs().zip(&self.costs) {
            let ends = (1 << tail) | (1 << head);
            for set in (0..best.len()).filter(|set| set & ends == 0) {
                let extended = best[set].map(|total| total + cost);
                best[set | ends] = extended.into_iter().chain(best[set | ends]).min();
            }
        }
        let required = self.is_left.iter().enumerate().filter(|(_, left)| cover.includes(**left));
        let required: usize = required.map(|(vertex, _)| 1 << vertex).sum();
        (0..best.len()).filter(|set| set & required == required).filter_map(|set| best[set]).min()
    }
}

/// Checks that `arcs` are a matching.
pub fn matched_vertices(graph: &Graph, arcs: &[usize]) -> Vec<bool> {
    let mut is_matched = vec![false; graph.vertex_count()];
    for end in arcs.iter().flat_map(|&arc| [graph.tails[arc], graph.heads[arc]]) {
        assert!(!std::mem::replace(&mut is_matched[end as usize], true), "{end} is matched twice");
    }
    is_matched
}

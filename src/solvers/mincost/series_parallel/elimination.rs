//! Which vertices can go, and in what order. This looks at the shape of the network alone.
//!
//! An edge stands for all that lies between two vertices, in both directions.

use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::standard_form::{ResidualArc, StandardForm};
use std::collections::HashMap;

/// The edges of a vertex with more than this many are not searched, but looked up.
const FEW_EDGES: usize = 16;

/// Any method solves a core of fewer vertices than this quickly, so stray arcs are not sought.
const SMALL_CORE: usize = 500;
/// So many edges are tried as strays, and one more for this many removed vertices.
const FIRST_STRAYS: usize = 16;
const REMOVALS_PER_STRAY: usize = 200;

/// One edge joins another, which is no smaller and keeps its number and its direction.
#[derive(Clone, Copy)]
pub(super) struct Merger {
    pub kept: u32,
    pub merged: u32,
    /// Whether the merged edge ran the other way.
    pub is_turned: bool,
}

/// A vertex that goes, and leaves its supply to a neighbour.
#[derive(Clone, Copy)]
pub(super) struct Removal {
    pub vertex: u32,
    pub heir: u32,
    /// Whether the edge that is left, or the only edge, ran from the vertex to its heir.
    pub is_towards_heir: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Leaf(Removal, u32),
    Series(Removal, Merger),
    Parallel(Merger),
}

pub(in crate::solvers::mincost) struct Elimination {
    pub(super) steps: Vec<Step>,
    /// The arcs of each edge as the network has it, crossed in the edge's direction.
    pub bundles: Adjacency<ResidualArc>,
    /// The tail and head of each edge that is left; `NONE` for the others.
    pub ends: Vec<[u32; 2]>,
    pub removed_count: usize,
    /// A few arcs, in rising order, without which most of the rest could be removed too.
    pub stray_arcs: Option<Vec<ResidualArc>>,
}

struct Eliminator {
    result: Elimination,
    /// The edges at each vertex, or `NONE`, and where each end of each edge stands among them.
    slots: Adjacency<u32>,
    places: Vec<[u32; 2]>,
    degrees: Vec<u32>,
    /// The number of arcs in each edge.
    weights: Vec<u32>,
    /// The edges between vertices that both have many.
    between_hubs: HashMap<[u32; 2], u32>,
    /// The neighbours of removed vertices, which may be able to go now.
    waiting: Vec<u32>,
}

/// Removes vertices with one or two neighbours until there is none. `None` if there was none at first.
pub(in crate::solvers::mincost) fn find(
    problem: &StandardForm,
    seeks_strays: bool,
    control: &mut Control,
) -> Result<Option<Elimination>, Halt> {
    let vertex_count = problem.vertex_count();
    let incidence = problem.incidence()?;
    let mut last_seen_from = memory::filled(vertex_count, NONE)?;
    let mut degrees = memory::with_capacity(vertex_count)?;
    for vertex in 0..vertex_count {
        let mut degree = 0u32;
        problem.residual_arcs(incidence, vertex).for_each(|(_, other)| {
            degree += u32::from(
                std::mem::replace(&mut last_seen_from[other], vertex as u32) != vertex as u32,
            );
        });
        control.go_on(4 * degree as usize + 1)?;
        degrees.push(degree);
    }
    let edge_count = degrees.iter().map(|&degree| degree as usize).sum::<usize>() / 2;
    if !degrees.iter().any(|degree| (1..=2).contains(degree)) {
        return Ok(None);
    }
    drop(last_seen_from);
    let mut eliminator = Eliminator::new(problem, degrees, edge_count, control)?;
    let mut frontier = Vec::new();
    for first in 0..vertex_count as u32 {
        eliminator.remove_from(first, &mut frontier, control)?;
    }
    let Elimination { steps, ends, removed_count, .. } = &eliminator.result;
    let left = problem.non_isolated.saturating_sub(*removed_count);
    if !seeks_strays || left < SMALL_CORE {
        return Ok(Some(eliminator.result));
    }
    let (step_count, ends, removed_count) =
        (steps.len(), memory::collect(ends.iter().copied())?, *removed_count);
    let strays = eliminator.drop_strays(problem, frontier, control)?;
    let gain = eliminator.result.removed_count - removed_count;
    let mut result = Elimination { ends, removed_count, ..eliminator.result };
    result.steps.truncate(step_count);
    result.stray_arcs = (2 * gain > left).then_some(strays);
    Ok(Some(result))
}

impl Eliminator {
    fn new(
        problem: &StandardForm,
        degrees: Vec<u32>,
        edge_count: usize,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let incidence = problem.incidence()?;
        let mut ends: Vec<[u32; 2]> = memory::with_capacity(edge_count)?;
        let mut edge_to = memory::filled(degrees.len(), NONE)?;
        let mut members = memory::with_capacity(problem.arc_count())?;
        for (tail, &degree) in degrees.iter().enumerate() {
            control.go_on(16 * degree as usize + 1)?;
            let own = ends.len() as u32..NONE;
            problem.residual_arcs(incidence, tail).filter(|&(_, head)| head > tail).for_each(
                |(residual_arc, head)| {
                    if !own.contains(&edge_to[head]) {
                        edge_to[head] = ends.len() as u32;
                        ends.push([tail as u32, head as u32]);
                    }
                    members.push((edge_to[head], residual_arc));
                },
            );
        }
        let bundles = Adjacency::group(
            edge_count,
            members.iter().map(|&(edge, residual_arc)| (edge as usize, residual_arc)),
        )?;
        drop(members);
        let both =
            ends.iter().zip(0..).flat_map(|(ends, edge)| ends.map(|end| (end as usize, edge)));
        let slots: Adjacency<u32> = Adjacency::group(degrees.len(), both)?;
        let mut next_slot = edge_to;
        next_slot.copy_from_slice(&slots.starts[..degrees.len()]);
        let mut take_slot = |end: u32| {
            next_slot[end as usize] += 1;
            next_slot[end as usize] - 1
        };
        let mut eliminator = Eliminator {
            places: memory::collect(ends.iter().map(|ends| ends.map(&mut take_slot)))?,
            weights: memory::collect((0..edge_count).map(|edge| bundles.range(edge).len() as u32))?,
            result: Elimination {
                steps: Vec::new(),
                bundles,
                ends,
                removed_count: 0,
                stray_arcs: None,
            },
            slots,
            degrees,
            between_hubs: HashMap::new(),
            waiting: Vec::new(),
        };
        for edge in 0..edge_count as u32 {
            control.go_on(4)?;
            eliminator.index(edge)?;
        }
        Ok(eliminator)
    }

    /// Removes `first` if it can go, and all that can then. Notes in `frontier` where that ends.
    fn remove_from(
        &mut self,
        first: u32,
        frontier: &mut Vec<u32>,
        control: &mut Control,
    ) -> Result<(), Halt> {
        // Following each removal up at once lets one edge swallow a chain, a small piece at a time.
        let mut next = Some(first);
        while let Some(vertex) = next.take().or_else(|| self.waiting.pop()) {
            match self.degrees[vertex as usize] {
                1 | 2 => {
                    control.go_on(64)?;
                    let neighbours = self.remove(vertex)?;
                    neighbours
                        .into_iter()
                        .try_for_each(|other| memory::push(&mut self.waiting, other))?;
                }
                3 if vertex != first => memory::push(frontier, vertex)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Goes on where the removals ended, each time by dropping the narrowest single arc there.
    /// Returns those arcs.
    fn drop_strays(
        &mut self,
        problem: &StandardForm,
        mut frontier: Vec<u32>,
        control: &mut Control,
    ) -> Result<Vec<ResidualArc>, Halt> {
        let (mut strays, removed_at_first) = (Vec::new(), self.result.removed_count);
        while strays.len()
            < FIRST_STRAYS + (self.result.removed_count - removed_at_first) / REMOVALS_PER_STRAY
        {
            control.go_on(16 * frontier.len())?;
            frontier.retain(|&vertex| self.degrees[vertex as usize] == 3);
            frontier.drain(..frontier.len().saturating_sub(FEW_EDGES));
            // A former hub still has all its slots, which would take long to search.
            frontier.retain(|&vertex| self.slots.range(vertex as usize).len() <= FEW_EDGES);
            let edges = frontier.iter().flat_map(|&vertex| self.edges_at(vertex));
            let single = edges.filter(|&edge| self.weights[edge as usize] == 1);
            let arcs = single.map(|edge| (self.result.bundles.of(edge as usize)[0] / 2, edge));
            let narrowest = arcs.min_by_key(|&(arc, _)| problem.capacity::<i128>(arc as usize));
            let Some((arc, edge)) = narrowest else { break };
            memory::push(&mut strays, 2 * arc)?;
            let ends = self.result.ends[edge as usize];
            if let Some(key) = self.key(ends) {
                self.between_hubs.remove(&key);
            }
            self.delete(edge);
            ends.into_iter().try_for_each(|end| self.remove_from(end, &mut frontier, control))?;
        }
        strays.sort_unstable();
        Ok(strays)
    }

    /// The key of an edge in `between_hubs`, if it belongs there.
    fn key(&self, [a, b]: [u32; 2]) -> Option<[u32; 2]> {
        let has_many = |end: u32| self.slots.range(end as usize).len() > FEW_EDGES;
        (has_many(a) && has_many(b)).then(|| [a.min(b), a.max(b)])
    }

    fn index(&mut self, edge: u32) -> Result<(), OutOfMemory> {
        if let Some(key) = self.key(self.result.ends[edge as usize]) {
            self.between_hubs.try_reserve(1)?;
            self.between_hubs.insert(key, edge);
        }
        Ok(())
    }

    fn edges_at(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.slots.of(vertex as usize).iter().copied().filter(|&edge| edge != NONE)
    }

    fn edge_between(&self, a: u32, b: u32) -> Option<u32> {
        if let Some(key) = self.key([a, b]) {
            return self.between_hubs.get(&key).copied();
        }
        let (near, far) =
            if self.slots.range(a as usize).len() <= FEW_EDGES { (a, b) } else { (b, a) };
        self.edges_at(near).find(|&edge| self.result.ends[edge as usize].contains(&far))
    }

    /// The side of an edge on which a vertex is: 0 for its tail, and 1 for its head.
    fn side(&self, edge: u32, vertex: u32) -> usize {
        usize::from(self.result.ends[edge as usize][1] == vertex)
    }

    fn delete(&mut self, edge: u32) {
        let ends = std::mem::replace(&mut self.result.ends[edge as usize], [NONE; 2]);
        for (end, place) in ends.into_iter().zip(self.places[edge as usize]) {
            self.slots.items[place as usize] = NONE;
            self.degrees[end as usize] -= 1;
        }
    }

    fn larger_first(&mut self, a: u32, b: u32) -> (u32, u32) {
        let (kept, merged) =
            if self.weights[a as usize] >= self.weights[b as usize] { (a, b) } else { (b, a) };
        self.weights[kept as usize] += self.weights[merged as usize];
        (kept, merged)
    }

    /// Removes a vertex with one or two neighbours, and returns them.
    fn remove(&mut self, vertex: u32) -> Result<[u32; 2], OutOfMemory> {
        self.result.removed_count += 1;
        let mut edges = self.edges_at(vertex);
        let (first, second) = (edges.next().expect("the vertex has an edge"), edges.next());
        drop(edges);
        let Some(second) = second else {
            let side = self.side(first, vertex);
            let heir = self.result.ends[first as usize][1 - side];
            self.delete(first);
            let removal = Removal { vertex, heir, is_towards_heir: side == 0 };
            memory::push(&mut self.result.steps, Step::Leaf(removal, first))?;
            return Ok([heir; 2]);
        };

        let (kept, merged) = self.larger_first(first, second);
        let (side, merged_side) = (self.side(kept, vertex), self.side(merged, vertex));
        let other = self.result.ends[kept as usize][1 - side];
        let heir = self.result.ends[merged as usize][1 - merged_side];
        let beside = self.edge_between(other, heir);
        let place = self.places[merged as usize][1 - merged_side];
        (self.result.ends[merged as usize], self.degrees[vertex as usize]) = ([NONE; 2], 0);
        self.result.ends[kept as usize][side] = heir;
        (self.places[kept as usize][side], self.slots.items[place as usize]) = (place, kept);
        let removal = Removal { vertex, heir, is_towards_heir: side == 1 };
        let merger = Merger { kept, merged, is_turned: side == merged_side };
        memory::push(&mut self.result.steps, Step::Series(removal, merger))?;

        let mut edge = kept;
        if let Some(beside) = beside {
            let (kept, merged) = self.larger_first(kept, beside);
            let is_turned = self.side(kept, heir) != self.side(merged, heir);
            self.delete(merged);
            memory::push(
                &mut self.result.steps,
                Step::Parallel(Merger { kept, merged, is_turned }),
            )?;
            edge = kept;
        }
        self.index(edge)?;
        Ok([other, heir])
    }
}

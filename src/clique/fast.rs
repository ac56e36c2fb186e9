//! The fast engine: one small dense problem for each vertex.
//!
//! In degeneracy order no vertex has more earlier neighbours than the degeneracy, whose square is
//! at most twice the number of edges. Each clique is sought among the earlier neighbours of its
//! last vertex, so a sparse graph never needs a matrix of its own size.
//!
//! D. W. Matula and L. L. Beck, "Smallest-last ordering and clustering and graph coloring
//! algorithms", Journal of the ACM 30, 1983.

use super::Clique;
use super::progress::Progress;
use super::subgraph::Subgraph;
use super::tabu::Tabu;
use super::wide::Wide;
use crate::control::{Control, Halt};
use crate::graph::{Adjacency, NONE};
use crate::integer::Int;
use crate::memory;

/// The exact search takes this many steps for each of the tabu search.
const STEPS_PER_TABU_STEP: u64 = 24;
/// The most steps that the tabu search takes before the exact search begins.
const TABU_HEAD_START: u64 = 1 << 21;

/// Every vertex with a neighbour has a positive weight, and `best` is no lighter than any vertex.
pub(super) fn search<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    best: &mut Clique,
    control: &mut Control,
) -> Result<(), Halt> {
    let heaviest = weights.iter().copied().fold(W::ZERO, W::max);
    if weights.iter().all(|&weight| weight == heaviest || weight == W::ZERO) {
        let ones = memory::collect(weights.iter().map(|&weight| weight.min(W::ONE)))?;
        search_scaled(neighbours, &ones, Some(heaviest.into()), best, control)
    } else {
        search_scaled(neighbours, weights, None, best, control)
    }
}

fn search_scaled<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    unit: Option<i128>,
    best: &mut Clique,
    control: &mut Control,
) -> Result<(), Halt> {
    let order = degeneracy_order(neighbours, control)?;
    let earlier = earlier_neighbours(neighbours, &order, control)?;
    let most = (0..weights.len()).map(|vertex| earlier.of(vertex).len()).fold(0, usize::max);
    let record = W::narrow(best.weight / unit.unwrap_or(1));
    let members = memory::with_capacity(most + 1)?;
    let mut progress = Progress { best, control, unit, record, members, steps: 0 };
    let mut colours = Colours::new(weights.len(), most)?;
    let mut subgraph = Subgraph::new(weights.len(), most)?;
    let mut wide = Wide::new(most)?;
    let mut tabu = Tabu::new(neighbours, weights)?;
    let head_start = TABU_HEAD_START.min(4 * neighbours.items.len() as u64);
    for &vertex in &order {
        let (around, weight) = (earlier.of(vertex as usize), weights[vertex as usize]);
        progress.control.go_on(around.len() + 1)?;
        if weight + colours.add(vertex, around, weights) <= progress.record {
            continue;
        }
        while tabu.steps < head_start + progress.steps / STEPS_PER_TABU_STEP {
            tabu.step(&mut progress)?;
        }
        let allowance = progress.record - weight;
        let graph = subgraph.induce(around, &earlier, weights, allowance, &mut progress)?;
        progress.members.clear();
        progress.members.push(vertex);
        wide.solve(graph, weight, &mut progress)?;
    }
    Ok(())
}

/// Takes away a vertex of least degree again and again; the last to go comes first.
fn degeneracy_order(neighbours: &Adjacency<u32>, control: &mut Control) -> Result<Vec<u32>, Halt> {
    #[derive(Clone, Copy)]
    struct Entry {
        degree: u32,
        place: u32,
    }
    let count = neighbours.starts.len() - 1;
    let degree = |vertex| neighbours.of(vertex).len();
    let by_degree = (0..count).map(|vertex| (degree(vertex), vertex as u32));
    let Adjacency { mut starts, items: mut order } = Adjacency::group(count, by_degree)?;
    let mut entries = memory::filled(count, Entry { degree: 0, place: 0 })?;
    for (place, &vertex) in (0..).zip(&order) {
        entries[vertex as usize] = Entry { degree: degree(vertex as usize) as u32, place };
        control.go_on(1)?;
    }
    // Beyond `gone`, `order` stays sorted by degree. A start may lag behind `gone`.
    for gone in 0..count as u32 {
        let around = neighbours.of(order[gone as usize] as usize);
        control.go_on(around.len() + 1)?;
        for &other in around {
            let Entry { degree, place } = entries[other as usize];
            if place > gone {
                let front = starts[degree as usize].max(gone + 1);
                starts[degree as usize] = front + 1;
                order.swap(place as usize, front as usize);
                entries[order[place as usize] as usize].place = place;
                entries[other as usize] = Entry { degree: degree - 1, place: front };
            }
        }
    }
    order.reverse();
    Ok(order)
}

/// The neighbours of each vertex that come before it in `order`.
fn earlier_neighbours(
    neighbours: &Adjacency<u32>,
    order: &[u32],
    control: &mut Control,
) -> Result<Adjacency<u32>, Halt> {
    let mut place_of = memory::filled(order.len(), 0u32)?;
    (0..).zip(order).for_each(|(place, &vertex)| place_of[vertex as usize] = place);
    let mut starts = memory::filled(order.len() + 1, 0)?;
    let mut items = memory::filled(neighbours.items.len() / 2 + 1, 0)?;
    let mut kept = 0;
    for (vertex, &place) in place_of.iter().enumerate() {
        control.go_on(neighbours.of(vertex).len() + 1)?;
        for &other in neighbours.of(vertex) {
            items[kept] = other;
            kept += usize::from(place_of[other as usize] < place);
        }
        starts[vertex + 1] = kept as u32;
    }
    Ok(Adjacency { starts, items })
}

/// A greedy colouring of the whole graph, which rules out many neighbourhoods unseen.
struct Colours<W> {
    of_vertex: Vec<u32>,
    /// By colour; zero between calls.
    heaviest: Vec<W>,
}

impl<W: Int> Colours<W> {
    fn new(vertex_count: usize, most_neighbours: usize) -> Result<Self, Halt> {
        let heaviest = memory::filled(most_neighbours + 1, W::ZERO)?;
        Ok(Colours { of_vertex: memory::filled(vertex_count, NONE)?, heaviest })
    }

    /// Colours `vertex`, and bounds the cliques among its coloured neighbours.
    fn add(&mut self, vertex: u32, around: &[u32], weights: &[W]) -> W {
        for &other in around {
            let heaviest = &mut self.heaviest[self.of_vertex[other as usize] as usize];
            *heaviest = weights[other as usize].max(*heaviest);
        }
        let taken = self.heaviest.iter().take_while(|&&weight| weight > W::ZERO).count();
        self.of_vertex[vertex as usize] = taken as u32;
        let colours = around.iter().map(|&other| self.of_vertex[other as usize] as usize);
        colours.map(|colour| std::mem::take(&mut self.heaviest[colour])).sum()
    }
}

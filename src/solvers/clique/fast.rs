//! The fast engine. Graphs of low density and small cliques go to `sparse`. The others become one
//! small dense problem for each vertex, and if that takes long on a dense graph, `partition` is
//! tried in between.
//!
//! In degeneracy order no vertex has more earlier neighbours than the degeneracy, whose square is
//! at most twice the number of edges. Each clique is sought among the earlier neighbours of its
//! last vertex, so a sparse graph never needs a matrix of its own size.
//!
//! D. W. Matula and L. L. Beck, "Smallest-last ordering and clustering and graph coloring
//! algorithms", Journal of the ACM 30, 1983.

use super::progress::Progress;
use super::subgraph::Subgraph;
use super::tabu::Tabu;
use super::wide::Wide;
use super::{Clique, partition, sparse};
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory;

/// The densities at which `sparse` wins. Below them its matrix would outweigh the graph; above,
/// stronger bounds pay, and sooner if few weights are below half the heaviest.
const SPARSE_FROM: f64 = 0.01;
const SPARSE_UP_TO: f64 = 0.65;
const SPARSE_EVEN_UP_TO: f64 = 0.3;
/// Once it has begun, it goes on in parts that are so much denser.
const SPARSE_SLACK: f64 = 0.1;
/// Against the mean weight. Members of the best cliques had 1.2 to 1.7 where weights were
/// drawn at random, and 0.6 to 1.1 in auctions.
const HEAVY: f64 = 1.15;
/// Below this density, classes seldom come close to the record, and trying costs some 5%.
const DENSE_FROM: f64 = 0.6;
/// The steps before `partition` is first tried, and the factor to each further try.
const FIRST_PARTITION: u64 = 1 << 27;
const PARTITION_GROWTH: u64 = 2;

fn density(neighbours: &Adjacency<u32>) -> f64 {
    let count = neighbours.vertex_count() as f64;
    neighbours.items.len() as f64 / (count * count)
}

/// The density that a search meets deep down, given a good clique. Where its members have more
/// neighbours than others, as small bids have in an auction, that factor counts for both ends of an
/// edge; by measurement, the bounds of `sparse` suffer from it once more.
fn inner_density(neighbours: &Adjacency<u32>, members: &[u32]) -> f64 {
    let degrees: usize = members.iter().map(|&member| neighbours.of(member as usize).len()).sum();
    let around = degrees as f64 / (members.len().max(1) * neighbours.vertex_count()) as f64;
    let gain = around / density(neighbours);
    around * gain * gain
}

/// Whether a good clique is made of heavy vertices. The order by weight then suits the graph,
/// however well they are connected.
fn is_of_heavy_vertices(clique: &Clique, mean_weight: f64) -> bool {
    clique.weight as f64 > HEAVY * mean_weight * clique.members.len() as f64
}

fn densest_for_sparse<W: Int>(weights: &[W]) -> f64 {
    let half = weights.iter().copied().fold(W::ZERO, W::max) >> 1;
    let light = weights.iter().filter(|&&weight| W::ZERO < weight && weight <= half).count();
    if light < weights.len() / 4 { SPARSE_EVEN_UP_TO } else { SPARSE_UP_TO }
}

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
    let record = W::narrow(best.weight / unit.unwrap_or(1));
    let members = memory::with_capacity(weights.len())?;
    let progress = &mut Progress { best, control, unit, record, members, steps: 0 };
    let tabu = &mut Tabu::new(neighbours, weights)?;
    let densest = densest_for_sparse(weights);
    if (SPARSE_FROM..densest).contains(&density(neighbours)) {
        let total: f64 = weights.iter().map(|weight| weight.to_f64()).sum();
        let mean = unit.map_or(total / weights.len() as f64, |unit| unit as f64);
        let mut still_suits = |progress: &mut Progress<W>| {
            tabu.catch_up(progress)?;
            Ok(is_of_heavy_vertices(progress.best, mean)
                || inner_density(neighbours, &progress.best.members) < SPARSE_UP_TO)
        };
        if still_suits(progress)?
            && sparse::search(neighbours, weights, densest + SPARSE_SLACK, still_suits, progress)?
        {
            return Ok(());
        }
    }
    search_neighbourhoods(neighbours, weights, tabu, progress)
}

fn search_neighbourhoods<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    tabu: &mut Tabu<W>,
    progress: &mut Progress<W>,
) -> Result<(), Halt> {
    let order = degeneracy_order(neighbours, progress.control)?;
    let earlier = earlier_neighbours(neighbours, &order, progress.control)?;
    let most = (0..weights.len()).map(|vertex| earlier.of(vertex).len()).fold(0, usize::max);
    let mut colours = Colours::new(weights.len(), most)?;
    let mut subgraph = Subgraph::new(weights.len(), most)?;
    let mut wide = Wide::new(most)?;
    let is_dense = density(neighbours) >= DENSE_FROM;
    let mut next_partition = if is_dense { FIRST_PARTITION } else { u64::MAX };
    for &vertex in &order {
        let (around, weight) = (earlier.of(vertex as usize), weights[vertex as usize]);
        progress.control.go_on(around.len() + 1)?;
        if weight + colours.add(vertex, around, weights) <= progress.record {
            continue;
        }
        tabu.catch_up(progress)?;
        if progress.steps >= next_partition {
            if partition::search(neighbours, weights, progress.steps, progress)? {
                break;
            }
            next_partition = progress.steps.saturating_mul(PARTITION_GROWTH);
        }
        let allowance = progress.record - weight;
        let graph = subgraph.induce(around, &earlier, weights, allowance, progress)?;
        progress.members.clear();
        progress.members.push(vertex);
        wide.solve(graph, weight, progress)?;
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

//! Kinds of numbers, and a slow solver in exact arithmetic.

use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

pub type Exact = BigRational;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numbers {
    Small,
    /// Up to 2^53 in sums.
    Huge,
    Decimal,
    /// Doubles with all their digits.
    Arbitrary,
}

impl Numbers {
    pub fn any(rng: &mut Rng) -> Self {
        [Numbers::Small, Numbers::Huge, Numbers::Decimal, Numbers::Arbitrary][rng.usize(..4)]
    }

    pub fn positive(self, rng: &mut Rng) -> f64 {
        match self {
            Numbers::Small => rng.u8(0..5).into(),
            Numbers::Huge => rng.u64(..1 << 49) as f64,
            Numbers::Decimal => f64::from(rng.u16(..3000)) / 1000.0,
            Numbers::Arbitrary => rng.f64() * 10f64.powi(rng.i32(-2..3)),
        }
    }

    pub fn signed(self, rng: &mut Rng) -> f64 {
        if rng.u8(..4) == 0 { -self.positive(rng) } else { self.positive(rng) }
    }

    /// The number that a double stands for.
    pub fn exact(self, value: f64) -> Exact {
        match self {
            Numbers::Decimal => Exact::new(((value * 1000.0).round() as i128).into(), 1000.into()),
            _ => Exact::from_float(value).unwrap(),
        }
    }

    /// The error allowed in a result made of terms of this size.
    pub fn slack(self, size: f64) -> f64 {
        if self == Numbers::Arbitrary { 1e-11 * size.abs() } else { 0.0 }
    }
}

pub fn real(value: &Exact) -> f64 {
    value.to_f64().unwrap()
}

pub fn close(value: f64, exact: &Exact, slack: f64) -> bool {
    (value - real(exact)).abs() <= slack
}

#[derive(Clone)]
pub struct Arc {
    pub tail: usize,
    pub head: usize,
    pub lower: Exact,
    pub capacity: Option<Exact>,
    pub cost: Exact,
}

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Optimum(Exact),
    /// By so much in all.
    Infeasible(Exact),
    Unbounded,
}

/// Cancels negative cycles, from a start on artificial arcs that cost more than any path.
pub fn min_cost(supply: &[Exact], arcs: &[Arc]) -> Verdict {
    let (hub, mut all) = (supply.len(), arcs.to_vec());
    let mut flows: Vec<Exact> = arcs.iter().map(|arc| arc.lower.clone()).collect();
    let mut excess = supply.to_vec();
    for arc in arcs {
        excess[arc.tail] -= &arc.lower;
        excess[arc.head] += &arc.lower;
    }
    let one = Exact::from_integer(1.into());
    let penalty = arcs.iter().map(|arc| arc.cost.abs()).sum::<Exact>() + &one;
    let beyond_all = excess
        .iter()
        .map(Exact::abs)
        .chain(arcs.iter().filter_map(|arc| Some(arc.capacity.clone()? - &arc.lower)));
    let beyond_all = beyond_all.sum::<Exact>() + one;
    for (vertex, excess) in excess.iter().enumerate() {
        let (tail, head) = if excess.is_positive() { (vertex, hub) } else { (hub, vertex) };
        all.push(Arc {
            tail,
            head,
            lower: Exact::zero(),
            capacity: Some(excess.abs()),
            cost: penalty.clone(),
        });
        flows.push(excess.abs());
    }
    let limit = |arc: &Arc| arc.capacity.clone().unwrap_or_else(|| &arc.lower + &beyond_all);
    loop {
        let mut moves = Vec::new();
        for (index, (arc, flow)) in all.iter().zip(&flows).enumerate() {
            moves.push(((arc.tail, arc.head, arc.cost.clone()), index, limit(arc) - flow));
            moves.push(((arc.head, arc.tail, -&arc.cost), !index, flow - &arc.lower));
        }
        moves.retain(|(_, _, room)| room.is_positive());
        let Some(cycle) =
            negative_cycle(hub + 1, &moves.iter().map(|step| step.0.clone()).collect::<Vec<_>>())
        else {
            break;
        };
        let amount = cycle.iter().map(|&step| moves[step].2.clone()).min().unwrap();
        for index in cycle.iter().map(|&step| moves[step].1) {
            if index < all.len() { flows[index] += &amount } else { flows[!index] -= &amount }
        }
    }
    let unmet: Exact = flows[arcs.len()..].iter().sum();
    let unlimited = arcs
        .iter()
        .filter(|arc| arc.capacity.is_none())
        .map(|arc| (arc.tail, arc.head, arc.cost.clone()));
    if unmet.is_positive() {
        Verdict::Infeasible(unmet)
    } else if negative_cycle(hub, &unlimited.collect::<Vec<_>>()).is_some() {
        Verdict::Unbounded
    } else {
        Verdict::Optimum(arcs.iter().zip(flows).map(|(arc, flow)| &arc.cost * flow).sum())
    }
}

fn negative_cycle(count: usize, arcs: &[(usize, usize, Exact)]) -> Option<Vec<usize>> {
    let (mut distance, mut via, mut improved) = (vec![Exact::zero(); count], vec![0; count], None);
    for _ in 0..=count {
        improved = None;
        for (index, (tail, head, cost)) in arcs.iter().enumerate() {
            let through = &distance[*tail] + cost;
            if through < distance[*head] {
                (distance[*head], via[*head], improved) = (through, index, Some(*head));
            }
        }
        improved?;
    }
    let start = (0..count).fold(improved?, |vertex, _| arcs[via[vertex]].0);
    let back = |&arc: &usize| (arcs[arc].0 != start).then(|| via[arcs[arc].0]);
    Some(std::iter::successors(Some(via[start]), back).collect())
}

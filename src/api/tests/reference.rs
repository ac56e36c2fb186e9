//! Kinds of numbers, and a slow solver in exact arithmetic.

use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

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
}

pub fn real(value: &Exact) -> f64 {
    value.to_f64().unwrap()
}

pub fn close(value: f64, exact: &Exact, slack: f64) -> bool {
    (value - real(exact)).abs() <= slack
}

/// A bound of `None` is no limit.
#[derive(Clone)]
pub struct Arc {
    pub tail: usize,
    pub head: usize,
    pub lower: Option<Exact>,
    pub capacity: Option<Exact>,
    pub cost: Exact,
}

impl Arc {
    pub fn new(tail: usize, head: usize, capacity: Option<Exact>, cost: Exact) -> Self {
        Arc { tail, head, lower: Some(Exact::zero()), capacity, cost }
    }
}

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Optimum(Exact),
    /// By so much in all.
    Infeasible(Exact),
    Unbounded,
}

/// Successive shortest paths, with a large number for "no limit".
pub fn min_cost_with_potentials(supply: &[Exact], arcs: &[Arc]) -> (Verdict, Vec<Exact>) {
    let amounts = arcs.iter().flat_map(|arc| [&arc.lower, &arc.capacity]).flatten().chain(supply);
    let far =
        (amounts.map(Exact::abs).sum::<Exact>() + Exact::one()) * Exact::from_integer(3.into());
    // Step 2a goes along arc a, and step 2a + 1 against it.
    let (mut steps, mut room, mut excess) = (Vec::new(), Vec::new(), supply.to_vec());
    for Arc { tail, head, lower, capacity, cost } in arcs {
        let (lower, capacity) = (lower.clone().unwrap_or(-&far), capacity.as_ref().unwrap_or(&far));
        let flow = if cost.is_negative() { capacity } else { &lower };
        excess[*tail] -= flow;
        excess[*head] += flow;
        steps.extend([(*tail, *head, cost.clone()), (*head, *tail, -cost)]);
        room.extend([capacity - flow, flow - &lower]);
    }
    loop {
        let sources = excess.iter().map(|excess| excess.is_positive().then(Exact::zero)).collect();
        let (distance, via) = shortest_paths(sources, &steps, &room);
        let is_short = |&vertex: &usize| excess[vertex].is_negative() && distance[vertex].is_some();
        let Some(end) = (0..supply.len()).filter(is_short).min_by_key(|&end| &distance[end]) else {
            break;
        };
        let path: Vec<usize> =
            std::iter::successors(via[end], |&step| via[steps[step].0]).collect();
        let start = steps[path[path.len() - 1]].0;
        let ends = [excess[start].clone(), -&excess[end]];
        let amount = path.iter().map(|&step| room[step].clone()).chain(ends).min().unwrap();
        for step in path {
            room[step] -= &amount;
            room[step ^ 1] += &amount;
        }
        excess[start] -= &amount;
        excess[end] += amount;
    }
    let (distance, _) = shortest_paths(vec![Some(Exact::zero()); supply.len()], &steps, &room);
    let potentials: Vec<Exact> = distance.into_iter().map(|distance| -distance.unwrap()).collect();
    let unmet: Exact = excess.iter().map(Exact::abs).sum();
    let wants_more = |arc: &Arc| {
        let reduced = &arc.cost - (&potentials[arc.tail] - &potentials[arc.head]);
        (reduced.is_negative() && arc.capacity.is_none())
            || (reduced.is_positive() && arc.lower.is_none())
    };
    let cost = |(arc, room): (&Arc, &[Exact])| {
        &arc.cost * (arc.capacity.as_ref().unwrap_or(&far) - &room[0])
    };
    let verdict = if unmet.is_positive() {
        Verdict::Infeasible(unmet)
    } else if arcs.iter().any(wants_more) {
        Verdict::Unbounded
    } else {
        Verdict::Optimum(arcs.iter().zip(room.chunks(2)).map(cost).sum())
    };
    (verdict, potentials)
}

/// Bellman and Ford's method, over the steps that have room. It also gives each vertex's last step.
fn shortest_paths(
    mut distance: Vec<Option<Exact>>,
    steps: &[(usize, usize, Exact)],
    room: &[Exact],
) -> (Vec<Option<Exact>>, Vec<Option<usize>>) {
    let (mut via, mut improved) = (vec![None; distance.len()], true);
    while std::mem::take(&mut improved) {
        for (step, (from, to, cost)) in steps.iter().enumerate() {
            if let Some(so_far) = distance[*from].as_ref().filter(|_| room[step].is_positive())
                && let through = so_far + cost
                && distance[*to].as_ref().is_none_or(|known| through < *known)
            {
                (distance[*to], via[*to], improved) = (Some(through), Some(step), true);
            }
        }
    }
    (distance, via)
}

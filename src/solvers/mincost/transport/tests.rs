use super::*;
use crate::base::control::Control;
use crate::base::engine::Engine;
use crate::base::graph::Graph;
use crate::base::integer::Column;
use crate::base::record::Record;
use crate::base::testing::effort;
use crate::solvers::mincost;
use crate::solvers::mincost::network::Network;
use fastrand::Rng;

/// Whole costs of one of several kinds, below 2^12.
fn matrix(rng: &mut Rng, rows: usize, columns: usize) -> Vec<f64> {
    let spots: Vec<_> = (0..rows + columns).map(|_| (rng.i32(0..40), rng.i32(0..40))).collect();
    let (kind, forbidden) = (rng.u8(0..6), [0.0, 0.0, 0.0, 0.2, 0.7, 0.97][rng.usize(0..6)]);
    let cost = |at: usize| {
        let ((x, y), (u, v)) = (spots[at / columns], spots[rows + at % columns]);
        let cost = match kind {
            0 => rng.i32(-2000..2000),
            1 => rng.i32(0..3),
            2 => (x - u).abs(),
            3 => (x - u).pow(2) + (y - v).pow(2),
            4 => ((x - u).abs() + (y - v).abs()).min(5),
            _ => -x * u,
        };
        if rng.f64() < forbidden { f64::INFINITY } else { cost.into() }
    };
    (0..rows * columns).map(cost).collect()
}

fn amounts(rng: &mut Rng, rows: usize, columns: usize, unit: i128) -> (Vec<i128>, Vec<i128>) {
    let range = [1..2, 0..3, 1..1000][rng.usize(0..3)].clone();
    let mut draw = |count| (0..count).map(|_| unit * rng.i128(range.clone())).collect::<Vec<_>>();
    let (mut supply, mut demand) = (draw(rows), draw(columns));
    let surplus = supply.iter().sum::<i128>() - demand.iter().sum::<i128>();
    let lesser = if surplus > 0 { &mut demand } else { &mut supply };
    if !lesser.is_empty() && rng.u8(0..3) > 0 {
        let (units, count) = (surplus.abs() / unit, lesser.len() as i128);
        lesser.iter_mut().zip(0..).for_each(|(amount, at)| *amount += (units + at) / count * unit);
    }
    (supply, demand)
}

/// Checks that the plan ships all that can be shipped, and that its duals prove it the cheapest.
fn certify(costs: &Costs, supply: &[i128], demand: &[i128], plan: &Plan) {
    let Costs { rows, columns, .. } = *costs;
    let (mut sent, mut taken) = (vec![0; rows + 1], vec![0; columns + 1]);
    let reduced = |row, column: usize| {
        let cost = costs.get(row, column);
        cost.is_finite().then(|| cost as i128 - plan.duals[row] - plan.duals[rows + column])
    };
    let greatest = |side: &[i128]| side.iter().copied().max().unwrap();
    let (mut reached, mut wanting) = (vec![false; rows], vec![false; columns]);
    for &Shipment { row, column, amount } in &plan.shipments {
        assert!(amount > 0);
        sent[row] += amount;
        taken[column] += amount;
        if column == columns {
            assert_eq!(plan.duals[row], greatest(&plan.duals[..rows]));
            reached[row] = true;
        } else if row == rows {
            assert_eq!(plan.duals[rows + column], greatest(&plan.duals[rows..]));
            wanting[column] = true;
        } else {
            assert_eq!(reduced(row, column), Some(0));
        }
    }
    assert_eq!((&sent[..rows], &taken[..columns]), (supply, demand));
    assert_eq!(plan.is_stuck, sent[rows] > 0 && taken[columns] > 0);
    assert!((0..rows).all(|row| (0..columns).all(|column| reduced(row, column).unwrap_or(0) >= 0)));

    let mut pending: Vec<_> = (0..rows).filter(|&row| reached[row]).collect();
    let mut seen = vec![false; columns];
    while let Some(row) = pending.pop() {
        for column in (0..columns).filter(|&column| reduced(row, column).is_some()) {
            assert!(!wanting[column], "more can be shipped");
            if !std::mem::replace(&mut seen[column], true) {
                let rivals = plan.shipments.iter().filter(|one| one.column == column);
                let rivals = rivals.map(|one| one.row);
                pending.extend(rivals.filter(|&row| !std::mem::replace(&mut reached[row], true)));
            }
        }
    }
}

fn size(rng: &mut Rng) -> (usize, usize) {
    match rng.u8(0..12) {
        0 => (rng.usize(49..200), rng.usize(49..200)),
        1 => (rng.usize(100..900), rng.usize(1..9)),
        2 => (rng.usize(1..9), rng.usize(100..900)),
        3..6 => (rng.usize(0..60), rng.usize(0..60)),
        _ => (rng.usize(0..6), rng.usize(0..6)),
    }
}

#[test]
fn plans_are_certified_in_every_width_and_from_any_start() {
    for seed in 0..effort(25, 1600) {
        let rng = &mut Rng::with_seed(seed);
        let (rows, columns) = size(rng);
        let bits = [0, 0, 20, cost_bits(rows, columns) - 13][rng.usize(0..4)];
        let mut values = matrix(rng, rows, columns);
        if bits > 0 {
            // Ties but for the last bit, and costs that are nothing beside the others.
            let noise = 2f64.powi((bits as i32 - 40).max(0));
            values.iter_mut().for_each(|cost| {
                *cost = *cost * 2f64.powi(bits as i32) + f64::from(rng.u8(0..3)) * noise;
                *cost += f64::from(rng.u8(0..2));
            });
        }
        let entries = Entries::Reals(&values, Conversion::NONE);
        let costs = Costs { rows, columns, entries, largest: 1 << (bits + 12), are_rounded: false };
        let unit = 1 << [0, 0, 30, 90][rng.usize(0..4)];
        let mut start = Start::default();
        for round in 0..3 {
            let (supply, demand) =
                amounts(&mut Rng::with_seed(seed + round / 2), rows, columns, unit);
            let plan =
                solve(costs, &supply, &demand, &start, &mut Control::new(Engine::Fast)).unwrap();
            certify(&costs, &supply, &demand, &plan);
            let stored = plan.shipments.iter().filter(|one| one.row < rows && one.column < columns);
            start.pairs = stored.map(|one| (one.row as u32, one.column as u32)).collect();
            start.column_duals = plan.duals[rows..].iter().map(|&dual| dual as f64).collect();
            if rows * columns > 0 && rng.bool() {
                start
                    .pairs
                    .extend((0..rows).map(|_| (rng.u32(..rows as u32), rng.u32(..columns as u32))));
                start.column_duals[0] = [f64::NAN, f64::INFINITY, -1e300, 0.5][rng.usize(0..4)];
            }
        }
    }
}

#[test]
fn ties_do_not_make_the_rounds_many() {
    let (size, rng) = (300, &mut Rng::with_seed(1));
    let weights: Vec<_> = (0..size).map(|_| rng.i128(1..1000)).collect();
    let reversed: Vec<_> = weights.iter().rev().copied().collect();
    let values: Vec<_> =
        (0..size * size).map(|_| if rng.u8(..) == 0 { rng.f64() } else { 1.0 }).collect();
    let conversion = Conversion { factors: [2f64.powi(70), 1.0], ..Conversion::NONE };
    let entries = Entries::Reals(&values, conversion);
    let costs = Costs { rows: size, columns: size, entries, largest: 1 << 70, are_rounded: false };
    let attempt =
        |control: &mut Control| solve(costs, &weights, &reversed, &Start::default(), control);
    let plan = Control::new(Engine::Fast).within_budget(60 * values.len() as u64, attempt).unwrap();
    certify(&costs, &weights, &reversed, &plan.expect("too many steps"));
}

#[test]
fn a_rounded_optimum_is_in_doubt_only_beside_a_near_tie() {
    for (corner, is_in_doubt) in [(1001.0, true), (1100.0, false)] {
        let entries = Entries::Reals(&[0.0, 1000.0, 0.0, corner], Conversion::NONE);
        let costs = Costs { rows: 2, columns: 2, entries, largest: 1100, are_rounded: true };
        let control = &mut Control::new(Engine::Fast);
        let plan = solve(costs, &[2, 2], &[3, 1], &Start::default(), control).unwrap();
        assert_eq!(plan.is_in_doubt, is_in_doubt);
    }
}

#[test]
fn dense_networks_are_recognised_and_get_the_general_engines_optimum() {
    for seed in 0..effort(16, 1000) {
        let rng = &mut Rng::with_seed(seed);
        let (rows, columns) = (rng.usize(30..60), rng.usize(30..60));
        let values = matrix(rng, rows, columns);
        let (supply, demand) = amounts(rng, rows, columns, 1);
        let mut pairs: Vec<_> = (0..rows * columns).filter(|&at| values[at].is_finite()).collect();
        if rng.bool() {
            rng.shuffle(&mut pairs);
        }
        // The columns come first, and the last vertex has no arcs.
        let mut graph = Graph::new(rows + columns + 1);
        pairs.iter().for_each(|at| _ = graph.add_arc(columns + at / columns, at % columns));
        let mut net: Vec<_> =
            demand.iter().map(|demand| -demand).chain(supply.clone()).chain([0]).collect();
        let mut cost: Vec<_> = pairs.iter().map(|&at| values[at] as i32).collect();
        let mut capacity: Vec<_> =
            pairs.iter().map(|at| supply[at / columns].min(demand[at % columns]) as i32).collect();
        let is_dense = 4 * capacity.iter().filter(|&&open| open > 0).count() > 3 * values.len();
        let mut lower = vec![0; pairs.len()];
        let flaw = rng.u8(0..10);
        match flaw {
            0 => capacity.iter_mut().for_each(|capacity| *capacity /= 2),
            1 => (lower[7], capacity[7]) = (1, 2000),
            2 => net[rows + columns] = 1,
            3 | 4 => {
                let (tail, head) = graph.arcs().next().unwrap();
                _ = if flaw == 3 { graph.add_arc(tail, head) } else { graph.add_arc(head, tail) };
                for column in [&mut cost, &mut capacity, &mut lower] {
                    column.push(column[0]);
                }
            }
            _ => {}
        }
        let [lower, capacity, cost] = [lower, capacity, cost].map(Column::from);
        let network = Network {
            graph: &graph,
            supply: &net.into(),
            lower: &lower,
            capacity: &capacity,
            cost: &cost,
        };
        let (mut record, mut control) = (Record::default(), Control::new(Engine::Fast));
        control.record = Some(&mut record);
        let flow = mincost::solve(&network, &mut control).unwrap();
        drop(control);
        let is_matrix = record.methods().eq(["dense-transport"]);
        // Supplies that do not sum to 0 need no method.
        let is_balanced = supply.iter().sum::<i128>() == demand.iter().sum();
        assert!(is_matrix || flaw < 5 || !is_dense || !is_balanced, "seed {seed}: {record}");
        let general = mincost::solve(&network, &mut Control::new(Engine::Classic)).unwrap();
        assert_eq!(flow.feasible, general.feasible);
        if flow.feasible {
            let total = |flows: &Column| {
                (0..cost.len())
                    .map(|arc| flows.get::<i128>(arc) * cost.get::<i128>(arc))
                    .sum::<i128>()
            };
            assert_eq!(total(&flow.flows), total(&general.flows));
            for (arc, (tail, head)) in graph.arcs().enumerate() {
                let drop = flow.potentials.get::<i128>(tail) - flow.potentials.get::<i128>(head);
                let reduced = cost.get::<i128>(arc) - drop;
                let bound = if reduced > 0 { &lower } else { &capacity };
                assert!(reduced == 0 || flow.flows.get::<i128>(arc) == bound.get(arc));
            }
        }
    }
}

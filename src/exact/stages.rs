//! Solves exactly with values of any magnitudes, by bit scaling with one window of bits at a time.
//!
//! Nearly all data fit one stage. Otherwise the first stage sees only the highest bits. What its
//! solution leaves of each value (a reduced cost, a residual capacity) is carried into the next
//! stage, where the next window's bits are added to it. The result is the sum of the stages'
//! results.
//!
//! The new bits can move the optimum only by a bounded amount, the stage's *reach* (the proximity
//! argument of Tardos, 1985). A carried value beyond the reach can therefore be clamped to it
//! without changing the optimum. So the integers stay narrow however wide the gap between two tiers
//! is. `of_costs` and `of_amounts` derive the reach.

use super::dyadic::{Dyadic, times_two_to};
use super::scale::{Scale, Unit, Values};
use super::tiers::{self, FADE, Window, carry_bits};
use crate::base::graph::Graph;
use crate::base::integer::{AMOUNT_BITS, COST_BITS, Column, Int, round_to_i32};
use crate::base::memory::{self, OutOfMemory};
use std::iter::repeat;

/// A stage leaves to the next an excess of at most this many remainders for each value.
pub(crate) const MOST_PASSED_ON: f64 = 4.0;

/// Stands for a carried value that is beyond the reach of every later stage, so that only its sign
/// matters. A stage deducts about 2^`AMOUNT_BITS` at most, and going to the next stage at least
/// doubles what is left, so a value this large never comes back. The two bits above it keep the
/// deduction and a window's digits from overflowing.
const FAR: i128 = 1 << 125;

/// The bits that the solvers allow a cost. `COST_BITS` must hold it times the number of vertices
/// twice over: a potential is a sum of costs along a path, and cost scaling first multiplies all
/// costs by about the number of vertices.
pub(crate) fn cost_bits(vertex_count: usize) -> u32 {
    COST_BITS - 2 * carry_bits(vertex_count + 2)
}

pub(super) struct Stages<'a> {
    /// An empty group stands for as many zeros as the last has values.
    groups: Vec<Values<'a>>,
    pub scale: Scale,
    /// Empty if one stage takes the values whole.
    windows: Vec<Window>,
    stage: usize,
    /// The bits of a window of width w move no result by as much as this times 2^w.
    reach: usize,
    /// By group, what the stages so far leave of each value, in the unit of this one.
    carried: Vec<Vec<i128>>,
    /// The sum of the earlier stages' results.
    found: Vec<Dyadic>,
}

impl<'a> Stages<'a> {
    /// For costs, as integers of at most `bits`.
    ///
    /// After a stage, no residual arc has a negative reduced cost. A window of width w changes each
    /// cost by less than 2^w, and a cycle has at most one arc for each vertex. So an arc whose
    /// reduced cost is `reach` times 2^w or more lies on no negative cycle, clamped or not, and
    /// keeps its flow. The window is narrow enough that this product has at most `bits`.
    pub fn of_costs(
        groups: &[Values<'a>],
        vertex_count: usize,
        bits: u32,
    ) -> Result<Self, OutOfMemory> {
        let reach = vertex_count + 2;
        Stages::new(groups, Scale::fit(groups), reach, bits, bits - carry_bits(reach))
    }

    /// For the supplies and bounds of a network, of which there are fewer than `count`.
    ///
    /// If one of them changes by d, some optimum differs by at most d on each arc, as the
    /// difference decomposes into paths and cycles through that vertex or arc. So a window of width
    /// w moves a flow by less than `count` times 2^w. Other changes come on top, in the same
    /// measure: 1 for the absorber, which takes the imbalance; and twice `MOST_PASSED_ON` for the
    /// excesses and deficits that the last stage may have passed on. In a partial solution the
    /// unmet amount is the value of a cut, so it moves by at most the sum of all these changes,
    /// which doubles them. That makes 20, which is less than 32.
    ///
    /// The solver then gets `count` values of at most `reach` times 2^`bits`. They sum to less than
    /// 2^`AMOUNT_BITS`, with a bit to spare.
    pub fn of_amounts(
        groups: &[Values<'a>],
        scale: Scale,
        graph: &Graph,
    ) -> Result<Self, OutOfMemory> {
        let count = graph.vertex_count() + 2 * graph.arc_count() + 2;
        let reach = 32 * count;
        let bits = AMOUNT_BITS - 1 - carry_bits(count) - carry_bits(reach);
        Stages::new(groups, scale, reach, bits, bits)
    }

    fn new(
        groups: &[Values<'a>],
        scale: Scale,
        reach: usize,
        whole_bits: u32,
        window_bits: u32,
    ) -> Result<Self, OutOfMemory> {
        let (groups, windows, carried, found) = (groups.to_vec(), vec![], vec![], vec![]);
        let mut stages = Stages { groups, scale, windows, stage: 0, reach, carried, found };
        if scale.width > whole_bits {
            // Tiers are apart if `reach` values of the lower one sum to less than a unit of the
            // upper.
            stages.windows =
                tiers::windows(&stages.groups, scale.unit, window_bits, carry_bits(reach + 1));
            for group in &stages.groups {
                let start =
                    |&value: &f64| if group.is_limited(value) { 0 } else { far(value < 0.0) };
                stages.carried.push(match group.values {
                    [] => memory::filled(stages.last_len(), 0)?,
                    values => memory::collect(values.iter().map(start))?,
                });
            }
            stages.take_in_window(0);
        }
        Ok(stages)
    }

    fn last_len(&self) -> usize {
        self.groups.last().map_or(0, |group| group.values.len())
    }

    pub fn is_single(&self) -> bool {
        self.windows.is_empty()
    }

    pub fn unit(&self) -> Unit {
        match self.windows.get(self.stage) {
            Some(window) => Unit { exponent: window.places.start, ..self.scale.unit },
            None => self.scale.unit,
        }
    }

    /// More than this stage can move a result, in its units. Carried values are clamped to it.
    pub fn limit(&self) -> i128 {
        let window = self.windows.get(self.stage);
        (self.reach as i128) << window.map_or(self.scale.width, |window| window.places.len() as u32)
    }

    /// A bound, in this stage's units, on what later stages add to any one value.
    pub fn remainder(&self) -> f64 {
        let next = self.windows.get(self.stage + 1);
        next.map_or(0.0, |next| 2f64.powi(next.places.end - self.unit().exponent))
    }

    /// This stage's integers for a group. "No limit" is `unlimited` in a single stage, and
    /// otherwise the `limit`.
    pub fn column(&self, group: usize, unlimited: i128) -> Result<Column, OutOfMemory> {
        let Some(carried) = self.carried.get(group) else {
            return match self.groups[group].values {
                [] => Ok(memory::filled(self.last_len(), 0i32)?.into()),
                _ => self.scale.column(self.groups[group], unlimited),
            };
        };
        let limit = self.limit();
        debug_assert!(limit < 1 << AMOUNT_BITS);
        Column::narrowest(carried.iter().map(|&value| value.clamp(-limit, limit)), limit)
    }

    /// What the earlier stages leave of a value, clamped only to 2^`AMOUNT_BITS`. That is more than
    /// all flows of this stage together, so the clamping changes no comparison with them. There
    /// must be several stages.
    pub fn carried(&self, group: usize, index: usize) -> i128 {
        self.carried[group][index].clamp(-1 << AMOUNT_BITS, 1 << AMOUNT_BITS)
    }

    /// Notes how much of each value of a group this stage's solution accounts for.
    pub fn deduct(&mut self, group: usize, taken: impl Fn(usize) -> i128) {
        if let Some(carried) = self.carried.get_mut(group) {
            carried.iter_mut().enumerate().for_each(|(index, value)| *value -= taken(index));
        }
    }

    /// Adds this stage's `results` to those found, and tells whether another stage follows. If the
    /// values fade away, the remaining stages are left out once their bits are below `size` by a
    /// factor of 2^`FADE`.
    pub fn advance(
        &mut self,
        results: &Column,
        size: impl FnOnce(&Self) -> f64,
    ) -> Result<bool, OutOfMemory> {
        let Some(window) = self.windows.get(self.stage) else { return Ok(false) };
        if self.found.is_empty() {
            self.found = memory::filled(results.len(), Dyadic::default())?;
        }
        for (index, sum) in self.found.iter_mut().enumerate() {
            *sum = sum.plus(results.get(index), window.places.start);
        }
        let Some(next) = self.windows.get(self.stage + 1) else { return Ok(false) };
        let tail = Unit { exponent: next.places.end, ..self.scale.unit }.to_real(1);
        if window.fades && times_two_to(tail, FADE) <= size(self) {
            return Ok(false);
        }
        self.descend();
        Ok(true)
    }

    /// Skips the tiers that look like stand-ins for "avoid this", as if their stages had found
    /// potentials of 0, and tells whether there were any. Their costs are then clamped to the
    /// `limit`. The next solution is optimal if it has each such arc at the bound that its cost
    /// favours, since the true cost favours that bound still more. If not, the caller must start
    /// again without skipping.
    pub fn skip_stand_ins(&mut self) -> bool {
        const STAND_IN: f64 = 1e12;
        while self.stage + 1 < self.windows.len()
            && let Window { places, ends_tier: true, .. } = &self.windows[self.stage]
            && (Unit { exponent: places.end, ..self.scale.unit }).to_real(1) > STAND_IN
        {
            self.descend();
        }
        self.stage > 0
    }

    fn descend(&mut self) {
        let above = self.unit().exponent;
        self.stage += 1;
        self.take_in_window((above - self.unit().exponent) as u32);
    }

    fn take_in_window(&mut self, shift: u32) {
        let (places, unit) = (&self.windows[self.stage].places, self.scale.unit);
        let (near, shift) = (FAR.unbounded_shr(shift).max(1), shift.min(127));
        for (group, carried) in self.groups.iter().zip(&mut self.carried) {
            for (&value, carried) in group.values.iter().chain(repeat(&0.0)).zip(carried) {
                *carried = match carried.abs() < near {
                    true if group.is_limited(value) => {
                        (*carried << shift) + unit.take_apart(value).digits(places)
                    }
                    _ => far(*carried < 0),
                };
            }
        }
    }

    /// The results of the stages that `advance` has seen.
    fn found(&self) -> impl ExactSizeIterator<Item = f64> {
        self.found.iter().map(|sum| sum.to_real(self.scale.unit.decimals))
    }

    pub fn largest_found(&self) -> f64 {
        self.found().fold(0.0, |largest, result| result.abs().max(largest))
    }

    /// The results of all stages, once `advance` has refused to go on from the `last`.
    pub fn results(&self, last: &Column) -> Result<Vec<f64>, OutOfMemory> {
        if self.is_single() {
            self.scale.unit.to_reals(last)
        } else {
            memory::collect(self.found())
        }
    }

    /// One of those `results` without rounding, if it is a whole number and no tail was left out.
    pub fn whole_result(&self, last: &Column, index: usize) -> Option<i128> {
        let Unit { decimals, exponent } = self.scale.unit;
        match self.found.get(index) {
            None if self.scale.unit == Unit::ONE => Some(last.get(index)),
            None => Dyadic { mantissa: last.get(index), exponent }.to_whole(decimals),
            Some(sum) => sum.to_whole(decimals).filter(|_| self.stage + 1 == self.windows.len()),
        }
    }

    /// What is left of a guess at the results after the earlier stages, in this stage's units. The
    /// guess may hold any values.
    pub fn share_of(&self, guess: &[f64]) -> Result<Column, OutOfMemory> {
        if self.found.is_empty() {
            return nearest_counts(guess, self.unit());
        }
        let missing = guess.iter().zip(self.found()).map(|(guess, found)| guess - found);
        nearest_counts(&memory::collect(missing)?, self.unit())
    }
}

fn far(is_negative: bool) -> i128 {
    if is_negative { -FAR } else { FAR }
}

/// The nearest whole numbers of the `unit`. A NaN gives 0, and no count reaches 2^`AMOUNT_BITS`, so
/// a solver can start from them.
fn nearest_counts(values: &[f64], unit: Unit) -> Result<Column, OutOfMemory> {
    const MOST: f64 = (1u128 << (AMOUNT_BITS - 1)) as f64;
    let widen = |largest: i64, value: &f64| largest.max(value.abs().to_bits() as i64);
    let largest = unit.measure(f64::from_bits(values.iter().fold(0, widen) as u64));
    let counts = values.iter().map(|&value| unit.measure(value));
    Ok(if largest < f64::from(i32::MAX) {
        memory::collect(counts.map(round_to_i32))?.into()
    } else if largest < i64::MAX.to_f64() {
        memory::collect(counts.map(|count| count.round_ties_even() as i64))?.into()
    } else {
        memory::collect(counts.map(|count| count.clamp(-MOST, MOST).round() as i128))?.into()
    })
}

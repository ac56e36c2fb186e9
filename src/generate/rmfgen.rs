//! RMFGEN: a stack of square grids, each joined to the next by a random permutation.
//!
//! Goldfarb and Grigoriadis, "A computational comparison of the Dinic and network simplex
//! methods for maximum flow", 1988.

use super::network::{MODULUS, Network, Printer, reserve_graph};
use super::refusal::{Refusal, require};
use crate::base::graph::MAX_VERTICES;
use crate::base::memory;

const FAULT: i32 = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Parameters {
    seed: u32,
    side: usize,
    frames: usize,
    capacities: (usize, usize),
}

impl Parameters {
    pub fn validate(parm: &[i32; 5]) -> Result<Self, Refusal> {
        let [seed, side, frames, least, most] = *parm;
        require(seed >= 1, 1, "parm[1] (seed) must be positive")?;
        require((1..=1000).contains(&side), 1, "parm[2] (frame side) must be 1 to 1000")?;
        require((1..=1000).contains(&frames), 1, "parm[3] (frames) must be 1 to 1000")?;
        require((0..=most).contains(&least), 1, "parm[4] (least capacity) must be 0 to parm[5]")?;
        require(most <= 1000, 1, "parm[5] (greatest capacity) must not exceed 1000")?;
        let [seed, side, frames, least, most] = parm.map(|value| value as usize);
        require(
            side * side * frames <= MAX_VERTICES,
            FAULT,
            "parm[2] squared times parm[3] (the vertices) must not exceed 100000000",
        )?;
        Ok(Parameters { seed: seed as u32, side, frames, capacities: (least, most) })
    }

    /// The vertices and the arcs.
    pub fn size(&self) -> (usize, usize) {
        let Parameters { side, frames, .. } = *self;
        let cells = side * side;
        (cells * frames, 5 * cells * frames - 4 * side * frames - cells)
    }
}

/// Knuth's subtractive generator from The Stanford GraphBase, which reads each block backwards.
pub(super) struct Stream {
    block: [u32; 55],
    unread: usize,
}

fn difference(left: u32, right: u32) -> u32 {
    left.wrapping_sub(right) & MODULUS as u32
}

impl Stream {
    pub fn new(seed: u32) -> Self {
        let mut stream = Stream { block: [seed; 55], unread: 54 };
        let (mut previous, mut current, mut rotated) = (seed, 1, seed);
        for step in 1..55 {
            stream.block[21 * step % 55 - 1] = current;
            rotated = (rotated >> 1) | ((rotated & 1) << 30);
            (previous, current) = (current, difference(difference(previous, current), rotated));
        }
        (0..5).for_each(|_| stream.advance());
        stream
    }

    fn advance(&mut self) {
        for place in 0..55 {
            self.block[place] = difference(self.block[place], self.block[(place + 31) % 55]);
        }
    }

    pub fn output(&mut self) -> u32 {
        if self.unread == 0 {
            self.advance();
            self.unread = 55;
        }
        self.unread -= 1;
        self.block[self.unread]
    }

    /// A number in `low..=high`, or `high + 1` once in 2^31 draws.
    fn draw(&mut self, (low, high): (usize, usize)) -> usize {
        low + (f64::from(self.output()) / MODULUS as f64 * (high - low + 1) as f64) as usize
    }
}

pub(super) fn generate(parameters: Parameters) -> Result<Network, Refusal> {
    let Parameters { seed, side, frames, capacities } = parameters;
    let cells = side * side;
    let (vertex_count, arc_count) = parameters.size();
    let mut graph = reserve_graph(vertex_count, arc_count)?;
    let mut capacity = memory::with_capacity(arc_count)?;
    let mut add_arc = |tail, head, arc_capacity: usize| {
        graph.add_arc(tail, head);
        capacity.push(arc_capacity as i64);
    };
    let mut stream = Stream::new(seed);
    let mut permutation = memory::collect(0..cells)?;
    let within_frame = capacities.1 * cells;
    for frame in 0..frames {
        let has_next = frame + 1 < frames;
        if has_next {
            shuffle(&mut permutation, &mut stream)?;
        }
        for (cell, image) in permutation.iter().enumerate() {
            let (vertex, row, column) = (frame * cells + cell, cell / side, cell % side);
            if has_next {
                add_arc(vertex, (frame + 1) * cells + image, stream.draw(capacities));
            }
            for (place, step) in [(column, 1), (row, side)] {
                if place + 1 < side {
                    add_arc(vertex, vertex + step, within_frame);
                }
                if place > 0 {
                    add_arc(vertex, vertex - step, within_frame);
                }
            }
        }
    }
    Ok(Network { graph, supply: Vec::new(), capacity, cost: Vec::new() })
}

fn shuffle(permutation: &mut [usize], stream: &mut Stream) -> Result<(), Refusal> {
    let last = permutation.len() - 1;
    for place in 0..last {
        let other = stream.draw((place, last));
        require(other <= last, FAULT, "parm[1] (seed) must not draw a cell beyond the frame")?;
        permutation.swap(place, other);
    }
    Ok(())
}

pub(super) fn print(network: &Network, parameters: &Parameters, print: Printer) {
    let Parameters { side, frames, capacities: (least, most), .. } = *parameters;
    let (vertices, arcs) = (network.graph.vertex_count(), network.graph.arc_count());
    print(format_args!("c This file was generated by genrmf."));
    print(format_args!("c The parameters are: a: {side} b: {frames} c1: {least} c2: {most}"));
    print(format_args!("p max {vertices:7} {arcs:10}"));
    print(format_args!("n {:7} s", 1));
    print(format_args!("n {vertices:7} t"));
    for (tail, head, capacity) in network.printed_arcs() {
        print(format_args!("a {tail:7} {head:7} {capacity:10}"));
    }
}

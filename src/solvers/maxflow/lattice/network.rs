//! The residual network of a lattice.

use super::aligned::Aligned;
use super::lanes::bits_where;
use super::places::{MARGIN, WORD, places};
use super::stencil::{Limits, Stencil};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory;
use crate::solvers::maxflow::stream::Stream;
use crate::solvers::maxflow::terminals::{Terminals, unlimited};
use fearless_simd::{Level, dispatch};

/// Vertex `v` has the place `MARGIN + v`.
pub(crate) struct Lattice<T> {
    pub(super) stencil: Stencil,
    pub(super) vertex_count: usize,
    /// For each direction in turn, a plane: the residual capacity from each place in that
    /// direction. Opposite arcs have capacities of at most half of `T::MAX` each, so neither
    /// overflows.
    pub(super) residuals: Aligned<T>,
    /// The planes of the even directions before any flow was sent; empty if no flows are wanted.
    pub(super) capacities: Vec<T>,
    /// For each word and direction, a bit for each place with residual capacity. Searches and
    /// relabelling read only these, which stay in the cache better than the planes.
    pub(super) has_residual: Vec<u64>,
    pub(super) excess: Aligned<T>,
}

impl<T: Int> Lattice<T> {
    /// The residual network without flow or excess, or `None` if it is no lattice within the
    /// `limits`. If the pass meets directions that the sample missed, it is repeated.
    pub fn read<S: Stream<T>>(
        stream: &S,
        limits: Limits,
        control: &mut Control,
    ) -> Result<Option<(Self, Terminals<T>)>, S::Error> {
        let Some(mut stencil) = Stencil::sample(stream, limits)? else { return Ok(None) };
        while !stencil.is_too_large() {
            let directions = stencil.offsets.len();
            let mut residuals = Aligned::filled(stencil.stride * directions, T::ZERO)?;
            let (planes, mut overflowed) = (&mut residuals[..], false);
            let mut terminals = Terminals::read(
                stream,
                control,
                #[inline(always)]
                |arc| match planes.get_mut(stencil.slot(arc.tail, arc.head)) {
                    Some(residual) if *residual + arc.capacity <= unlimited() => {
                        *residual += arc.capacity
                    }
                    Some(_) => overflowed = true,
                    None => stencil.learn(arc.tail, arc.head),
                },
            )?;
            if stencil.offsets.len() == directions {
                terminals.overflowed |= overflowed;
                let vertex_count = stream.header().vertex_count;
                let excess = Aligned::filled(places(vertex_count), T::ZERO)?;
                let has_residual = memory::filled(excess.len() / WORD * directions, 0)?;
                let mut capacities = Vec::new();
                if stream.wants_flows() {
                    capacities = memory::with_capacity(residuals.len() / 2)?;
                    let even = residuals.chunks(stencil.stride).step_by(2);
                    even.for_each(|plane| capacities.extend_from_slice(plane));
                }
                let mut lattice =
                    Lattice { stencil, vertex_count, residuals, capacities, has_residual, excess };
                lattice.flag_residual_arcs(control)?;
                return Ok(Some((lattice, terminals)));
            }
        }
        Ok(None)
    }

    fn flag_residual_arcs(&mut self, control: &mut Control) -> Result<(), Halt> {
        let directions = self.stencil.offsets.len();
        for (direction, plane) in self.residuals.chunks(self.stencil.stride).enumerate() {
            control.go_on(plane.len() / 8)?;
            let words = self.has_residual[direction..].iter_mut().step_by(directions);
            dispatch!(Level::new(), simd => for (bits, residuals) in words.zip(plane.as_chunks().0) {
                *bits = bits_where(simd, residuals, |residual| residual > T::ZERO);
            });
        }
        Ok(())
    }

    /// The number of residual arcs that the planes can hold.
    pub fn arc_count(&self) -> usize {
        self.vertex_count * self.stencil.offsets.len()
    }

    /// By vertex.
    pub fn excess(&mut self) -> &mut [T] {
        &mut self.excess[MARGIN..][..self.vertex_count]
    }

    /// The neighbours of `tail`, each with the residual capacities to it and from it.
    #[inline(always)]
    pub fn arcs_of(&self, tail: usize) -> impl Iterator<Item = (usize, [T; 2])> {
        let (residuals, stride) =
            (&self.residuals[MARGIN.min(self.residuals.len())..], self.stencil.stride);
        self.stencil.offsets.iter().enumerate().filter_map(move |(direction, &offset)| {
            let head = tail.checked_add_signed(offset).filter(|&head| head < self.vertex_count)?;
            let both =
                [residuals[direction * stride + tail], residuals[(direction ^ 1) * stride + head]];
            (both != [T::ZERO; 2]).then_some((head, both))
        })
    }

    /// Takes over a flow, given as the residual capacity from each tail to each head.
    pub fn set_residuals(
        &mut self,
        residuals: impl Iterator<Item = (usize, usize, T)>,
        control: &mut Control,
    ) -> Result<(), Halt> {
        residuals.for_each(|(tail, head, residual)| {
            self.residuals[self.stencil.slot(tail, head)] = residual
        });
        self.flag_residual_arcs(control)
    }
}

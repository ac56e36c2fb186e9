//! What the `n` lines have said of each vertex, and whether an assignment's arcs agree.
//!
//! `n` lines may follow the arcs, so an arc from a vertex not yet described is a fault
//! only if the file ends that way.

use crate::base::memory::{self, OutOfMemory};
use crate::format::error::ReadError;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Unseen,
    Described,
    UndescribedTail,
    Head,
}

#[derive(Default)]
pub(super) struct Roles {
    roles: Vec<Role>,
    pub described: usize,
    /// Each with the line on which it first was a tail.
    undescribed_tails: Vec<(usize, u64)>,
}

fn not_a_tail(vertex: usize, line: u64) -> ReadError {
    let node = vertex + 1;
    ReadError::refusal(
        line,
        &format!("node {node} cannot be a starting node"),
        &format_args!("an arc from node {node}, and no line 'n {node}'"),
        &"arcs to start at the nodes that have an 'n' line",
    )
}

fn not_a_head(vertex: usize, line: u64) -> ReadError {
    let node = vertex + 1;
    ReadError::refusal(
        line,
        &format!("node {node} cannot be an ending node"),
        &format_args!("an arc to node {node}, and a line 'n {node}'"),
        &"arcs to end at the nodes that have no 'n' line",
    )
}

impl Roles {
    pub fn new(vertex_count: usize) -> Result<Self, OutOfMemory> {
        Ok(Roles { roles: memory::filled(vertex_count, Role::Unseen)?, ..Roles::default() })
    }

    pub fn describe(&mut self, vertex: usize, noun: &str, line: u64) -> Result<(), ReadError> {
        self.described += 1;
        match std::mem::replace(&mut self.roles[vertex], Role::Described) {
            Role::Described => Err(ReadError::refusal(
                line,
                &format!("duplicate descriptor of {noun} {}", vertex + 1),
                &format_args!("a second line for {noun} {}", vertex + 1),
                &"at most one",
            )),
            Role::Head => Err(not_a_head(vertex, line)),
            Role::Unseen | Role::UndescribedTail => Ok(()),
        }
    }

    /// Takes note of an arc of an assignment problem.
    #[inline(always)]
    pub fn pair(&mut self, tail: usize, head: usize, line: u64) -> Result<(), ReadError> {
        let is_known = self.roles[tail] == Role::Described && self.roles[head] == Role::Head;
        if is_known { Ok(()) } else { self.pair_anew(tail, head, line) }
    }

    fn pair_anew(&mut self, tail: usize, head: usize, line: u64) -> Result<(), ReadError> {
        match (self.roles[tail], self.roles[head]) {
            (Role::Head, _) | (Role::Unseen, Role::Described) => {
                return Err(not_a_tail(tail, line));
            }
            (Role::Unseen, _) if tail == head => return Err(not_a_tail(tail, line)),
            (_, Role::Described) => return Err(not_a_head(head, line)),
            (_, Role::UndescribedTail) => {
                return Err(self.finish().err().unwrap_or(not_a_head(head, line)));
            }
            (Role::Unseen, _) => {
                self.roles[tail] = Role::UndescribedTail;
                memory::push(&mut self.undescribed_tails, (tail, line))
                    .map_err(|_| ReadError::failure(line, "no memory available"))?;
            }
            _ => {}
        }
        self.roles[head] = Role::Head;
        Ok(())
    }

    pub fn finish(&self) -> Result<(), ReadError> {
        let mut tails = self.undescribed_tails.iter();
        let first = tails.find(|(tail, _)| self.roles[*tail] != Role::Described);
        first.map_or(Ok(()), |&(tail, line)| Err(not_a_tail(tail, line)))
    }
}

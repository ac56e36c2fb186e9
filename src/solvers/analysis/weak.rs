//! Weak components by union-find with path halving (Tarjan and van Leeuwen, 1984).

use super::partition::Partition;
use crate::base::memory::{self, OutOfMemory};

/// Takes the arcs one by one, so that they need not be stored.
pub(crate) struct WeakComponents {
    /// A parent is never above its child.
    parent: Vec<u32>,
}

impl WeakComponents {
    pub fn new(vertex_count: usize) -> Result<Self, OutOfMemory> {
        Ok(WeakComponents { parent: memory::collect(0..vertex_count as u32)? })
    }

    #[inline]
    pub fn join(&mut self, tail: usize, head: usize) {
        let parent = &mut self.parent[..];
        if parent[tail] != parent[head] {
            let (first, second) = (root(parent, tail), root(parent, head));
            parent[first.max(second)] = first.min(second) as u32;
        }
    }

    pub fn finish(self) -> Partition {
        let mut labels = self.parent;
        let mut count = 0;
        for vertex in 0..labels.len() {
            let parent = labels[vertex] as usize;
            labels[vertex] = if parent == vertex { count as u32 } else { labels[parent] };
            count += usize::from(parent == vertex);
        }
        Partition { count, labels }
    }
}

#[inline]
fn root(parent: &mut [u32], mut vertex: usize) -> usize {
    while parent[vertex] as usize != vertex {
        parent[vertex] = parent[parent[vertex] as usize];
        vertex = parent[vertex] as usize;
    }
    vertex
}

//! Weak components by union-find with path halving (Tarjan and van Leeuwen, 1984).

use super::Components;
use crate::{Error, Graph, memory};

impl Graph {
    /// The components when directions are ignored, numbered by their smallest vertex.
    ///
    /// ```
    /// let mut graph = glpk_graph::Graph::new(3);
    /// graph.add_arc(2, 0);
    /// assert_eq!(graph.weak_components()?.labels, [0, 1, 0]);
    /// # Ok::<(), glpk_graph::Error>(())
    /// ```
    pub fn weak_components(&self) -> Result<Components, Error> {
        let mut parent = memory::collect(0..self.vertex_count as u32)?;
        for (tail, head) in self.arcs() {
            let (first, second) = (root(&mut parent, tail), root(&mut parent, head));
            parent[first.max(second)] = first.min(second) as u32;
        }
        // A parent is never above its child, so it has its label by the child's turn.
        let mut labels = parent;
        let mut count = 0;
        for vertex in 0..labels.len() {
            let parent = labels[vertex] as usize;
            labels[vertex] = if parent == vertex { count as u32 } else { labels[parent] };
            count += usize::from(parent == vertex);
        }
        Ok(Components { count, labels })
    }
}

fn root(parent: &mut [u32], mut vertex: usize) -> usize {
    while parent[vertex] as usize != vertex {
        parent[vertex] = parent[parent[vertex] as usize];
        vertex = parent[vertex] as usize;
    }
    vertex
}

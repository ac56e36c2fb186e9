//! Components, topological order and critical paths of a `Graph`.

use crate::base::graph::Graph;
use crate::base::memory;
use crate::results::error::Error;
use crate::results::solutions::{Components, Schedule};
use crate::solvers::analysis::{
    Partition, WeakComponents, critical_path, strong_components, topological_order,
};

impl Partition {
    fn widen(self) -> Result<Components, Error> {
        Ok(Components { count: self.count, labels: widen(&self.labels)? })
    }
}

fn widen(numbers: &[u32]) -> Result<Vec<usize>, Error> {
    Ok(memory::collect(numbers.iter().map(|&number| number as usize))?)
}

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
        let mut components = WeakComponents::new(self.vertex_count)?;
        self.arcs().for_each(|(tail, head)| components.join(tail, head));
        components.finish().widen()
    }

    /// The strong components, numbered so that no arc leads to a higher one.
    pub fn strong_components(&self) -> Result<Components, Error> {
        strong_components(self.successors()?)?.widen()
    }

    /// The vertices in an order in which every arc leads forward. Those on a cycle, or
    /// reachable from one, are left out.
    pub fn topological_order(&self) -> Result<Vec<usize>, Error> {
        widen(&topological_order(&self.successors()?)?)
    }

    /// Schedules jobs that take `times`, where an arc's tail must end before its head starts.
    ///
    /// # Panics
    /// If there is not one time for each vertex.
    pub fn critical_path(&self, times: &[f64]) -> Result<Schedule, Error> {
        assert_eq!(times.len(), self.vertex_count, "one time for each vertex");
        critical_path(&self.successors()?, times)
    }
}

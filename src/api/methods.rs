//! Steering the fast engine by the names of its methods.

use crate::base::plan::{Method, MethodInfo};
use crate::base::steering::Steering;
use crate::solvers::{assignment, clique, matching, maxflow, mincost};

/// Methods to run first or to leave out, for trying whether another plan is faster. Any list
/// gives the optimum.
///
/// ```
/// use glpk_graph::{Methods, Options};
///
/// let methods = Methods::new("cost-scaling,-lattice,sorcery");
/// assert_eq!(methods.unknown(), ["sorcery"]);
/// let options = Options::new().methods(methods);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Methods {
    pub(crate) steering: Steering,
    unknown: Vec<String>,
}

impl Methods {
    /// Reads names between commas. `NAME` runs that method first and without a budget, if it
    /// applies, and makes `Engine::Auto` the fast engine. `-NAME` leaves it out of the plan, unless
    /// no other can solve the problem.
    pub fn new(list: &str) -> Self {
        let mut methods = Methods::default();
        for word in list.split(',').map(str::trim).filter(|word| !word.is_empty()) {
            let (name, names) = match word.strip_prefix('-') {
                Some(name) => (name, &mut methods.steering.left_out),
                None => (word, &mut methods.steering.first),
            };
            match Methods::all().find(|method| method.name.eq_ignore_ascii_case(name)) {
                Some(method) if names.contains(&method.name) => {}
                Some(method) => names.push(method.name),
                None => methods.unknown.push(name.to_owned()),
            }
        }
        methods
    }

    /// The names in the list that this release does not have. They are ignored.
    pub fn unknown(&self) -> &[String] {
        &self.unknown
    }

    /// Every method of the fast engine.
    pub fn all() -> impl Iterator<Item = MethodInfo> {
        mincost::Method::catalogue()
            .chain(maxflow::Method::catalogue())
            .chain(assignment::Method::catalogue())
            .chain(matching::Method::catalogue())
            .chain(clique::Method::catalogue())
    }
}

//! The two engines, and which of them `Engine::Auto` begins with.

/// Steps that the classic engine may take under `Engine::Auto`: some 50 ms.
pub(super) const CLASSIC_BUDGET: u64 = 20_000_000;

/// Which method solves a problem. All give the same objective value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// `Classic` up to 1,000 arcs (cliques: 64 vertices) and a budget of steps, else `Fast`.
    #[default]
    Auto,
    /// The method of GLPK's manual, which picks the optimum that GLPK picks.
    Classic,
    /// The fastest method. It picks any optimum, but the same on every run and CPU.
    Fast,
}

/// The measure by which `Engine::Auto` chooses.
#[derive(Clone, Copy)]
pub(crate) enum Size {
    Arcs(usize),
    CliqueVertices(usize),
}

impl Engine {
    pub(crate) fn starts_classic(self, size: Size) -> bool {
        match (self, size) {
            (Engine::Auto, Size::Arcs(count)) => count <= 1000,
            (Engine::Auto, Size::CliqueVertices(count)) => count <= 64,
            _ => self == Engine::Classic,
        }
    }
}

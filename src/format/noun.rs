//! Counting things in messages.

/// A singular and a plural.
#[derive(Clone, Copy)]
pub(crate) struct Noun(pub &'static str, pub &'static str);

impl Noun {
    pub const ARC: Noun = Noun("arc", "arcs");
    pub const EDGE: Noun = Noun("edge", "edges");
    pub const NODE: Noun = Noun("node", "nodes");
    pub const VERTEX: Noun = Noun("vertex", "vertices");

    /// "1 arc", "2 arcs".
    pub fn count(self, count: usize) -> String {
        format!("{count} {}", if count == 1 { self.0 } else { self.1 })
    }
}

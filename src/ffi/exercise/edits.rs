use super::sample::{CAP, COST, LOW, VALUE, contents, new_graph, solve_in_both_engines};
use crate::ffi::glp::environment;
use crate::ffi::glp::graph::*;
use crate::ffi::marshal::field::{ArcFields, Field};
use crate::ffi::marshal::gather::Arcs;
use crate::ffi::storage::{ArcOrder, GraphHandle};
use crate::ffi::types::glp_arc;
use crate::format::ArcValues;
use std::ffi::{CString, c_int};

/// What the graph should hold. Arcs are in the order of adding.
#[derive(Default)]
struct Model {
    names: Vec<CString>,
    arcs: Vec<(usize, usize, [f64; 3], *mut glp_arc)>,
}

/// Takes each four bytes as an edit, and compares the graph with a model now and then.
pub fn edits(bytes: &[u8]) {
    let (graph, mut model) = (new_graph(), Model::default());
    for batch in bytes.as_chunks().0.chunks(16).take(20) {
        batch.iter().for_each(|edit| model.apply(graph, *edit));
        model.compare(graph);
    }
    solve_in_both_engines(graph);
    // SAFETY: the graph is not used again.
    unsafe { environment::glp_free_env() };
}

fn number(byte: u8) -> f64 {
    const LARGE: [f64; 6] = [0.25, 1e9, 2147483647.0, 1e18, 1e300, f64::INFINITY];
    LARGE.get(usize::from(!byte)).copied().unwrap_or(f64::from(byte % 16))
}

impl Model {
    fn apply(&mut self, handle: GraphHandle, [action, first, second, third]: [u8; 4]) {
        let (graph, count) = (handle.as_ptr(), self.names.len());
        let [i, j] = [first, second].map(|byte| usize::from(byte) % count.max(1));
        let [i_number, j_number] = [i, j].map(|index| index as c_int + 1);
        // SAFETY: the graph is live, the model's arcs are its own, and the numbers are in range.
        unsafe {
            match if count == 0 { 0 } else { action % 32 } {
                0 | 1 => {
                    let added = if third == 0 { 60 } else { 1 + third % 3 };
                    assert_eq!(glp_add_vertices(graph, added.into()) as usize, count + 1);
                    self.names.resize(count + usize::from(added), CString::default());
                }
                2 => {
                    glp_del_vertices(
                        graph,
                        if i == j { 1 } else { 2 },
                        [0, i_number, j_number].as_ptr(),
                    );
                    self.remove_vertex(i.max(j));
                    (i != j).then(|| self.remove_vertex(i.min(j)));
                }
                3..=5 if !self.arcs.is_empty() => {
                    glp_del_arc(graph, self.arcs.remove(usize::from(first) % self.arcs.len()).3);
                }
                6..=9 => {
                    let length = if second < 200 { second % 3 } else { third };
                    self.names[i] = CString::new(vec![b'x'; length.into()]).expect("no NUL");
                    glp_set_vertex_name(graph, i_number, self.names[i].as_ptr());
                }
                10 if third < 200 => glp_create_v_index(graph),
                10 => glp_delete_v_index(graph),
                11 if third == 0 => {
                    glp_erase_graph(graph, 12, 24);
                    *self = Model::default();
                }
                11 => {
                    let supply = Field::new(handle, "value", VALUE).ok().expect("a field");
                    for (index, change) in [(i, number(third)), (j, -number(third))] {
                        supply.set(
                            handle.vertex(index),
                            supply.get_or(handle.vertex(index), 0.0) + change,
                        );
                    }
                }
                _ => {
                    let lower = if third % 16 == 15 { 1.0 } else { 0.0 };
                    let (capacity, cost) = (number(third), number(action) - f64::from(first >> 5));
                    let arc = glp_add_arc(graph, i_number, j_number);
                    let fields =
                        ArcFields::of_mincost(handle, LOW, CAP, COST).ok().expect("fields");
                    fields.set(
                        handle.own_arc(arc).expect("its own arc"),
                        ArcValues { lower, capacity, cost },
                    );
                    self.arcs.push((i, j, [lower, capacity, cost], arc));
                }
            }
        }
    }

    fn remove_vertex(&mut self, vertex: usize) {
        self.names.remove(vertex);
        self.arcs.retain(|arc| arc.0 != vertex && arc.1 != vertex);
        for arc in &mut self.arcs {
            (arc.0, arc.1) =
                (arc.0 - usize::from(arc.0 > vertex), arc.1 - usize::from(arc.1 > vertex));
        }
    }

    fn compare(&self, graph: GraphHandle) {
        assert_eq!((graph.vertex_count(), graph.arc_count()), (self.names.len(), self.arcs.len()));
        for (index, (vertex, name)) in graph.vertices().zip(&self.names).enumerate() {
            assert_eq!(
                (vertex.index(), vertex.name().unwrap_or_default()),
                (index, name.as_bytes())
            );
            if let Some(found) = vertex.name().and_then(|name| graph.find_vertex(name)) {
                assert_eq!(
                    found.map(|vertex| vertex.index()),
                    self.names.iter().position(|other| other == name)
                );
            }
        }
        let mut listed: Vec<_> = self.arcs.iter().rev().map(|arc| (arc.0, arc.1, arc.2)).collect();
        listed.sort_by_key(|arc| arc.0);
        assert_eq!(contents(graph).1, listed);

        let flat = |order: ArcOrder| Arcs::in_order(graph, order).graph().expect("memory");
        let successors = |order: ArcOrder| flat(order).successors().expect("memory").items;
        assert_eq!(successors(graph.out_list_order()), successors(ArcOrder::Lists));
        assert_eq!(flat(ArcOrder::Memory).arc_count(), self.arcs.len());
    }
}

use super::sample::{CAP, COST, LOW, SIDE, VALUE, contents, new_graph, solve_in_both_engines};
use crate::ffi::glp::files::*;
use crate::ffi::glp::{environment, memory};
use std::ffi::CString;
use std::fs::{self, File};
use std::os::fd::{AsRawFd, FromRawFd};

/// Gives the bytes to each reader. A refusal leaves the graph empty; anything else can be
/// solved, and comes back from being written.
pub fn readers(bytes: &[u8]) {
    // SAFETY: the descriptor is new, and nothing else owns it.
    let file = unsafe { File::from_raw_fd(libc::memfd_create(c"input".as_ptr(), 0)) };
    let path = format!("/proc/self/fd/{}", file.as_raw_fd());
    let c_path = CString::new(path.clone()).expect("no NUL");
    environment::glp_term_out(0);
    memory::glp_mem_limit(2);
    let handle = new_graph();
    let (graph, name) = (handle.as_ptr(), c_path.as_ptr());
    for reader in 0..5 {
        let (mut s, mut t) = (0, 0);
        // SAFETY: the graph is live and has these fields, and the name is a string.
        let read = |s: &mut i32, t: &mut i32| unsafe {
            match reader {
                0 => glp_read_mincost(graph, VALUE, LOW, CAP, COST, name),
                1 => glp_read_maxflow(graph, s, t, CAP, name),
                2 => glp_read_asnprob(graph, SIDE, COST, name),
                3 => glp_read_ccdata(graph, VALUE, name),
                _ => glp_read_graph(graph, name),
            }
        };
        // SAFETY: as for reading.
        let write = |s: i32, t: i32| unsafe {
            match reader {
                0 => glp_write_mincost(graph, VALUE, LOW, CAP, COST, name),
                1 => glp_write_maxflow(graph, s, t, CAP, name),
                2 => glp_write_asnprob(graph, SIDE, COST, name),
                3 => glp_write_ccdata(graph, VALUE, name),
                _ => glp_write_graph(graph, name),
            }
        };
        fs::write(&path, bytes).expect("a file in memory");
        if read(&mut s, &mut t) != 0 {
            assert_eq!((handle.vertex_count(), handle.arc_count()), (0, 0));
        } else if handle.vertex_count() + handle.arc_count() < 1000 {
            let first = (contents(handle), s, t);
            solve_in_both_engines(handle);
            // Each round reverses every list.
            (0..2).for_each(|_| assert_eq!((write(s, t), read(&mut s, &mut t)), (0, 0)));
            assert_eq!((contents(handle), s, t), first);
        }
    }
    // SAFETY: the graph is not used again.
    unsafe { environment::glp_free_env() };
}

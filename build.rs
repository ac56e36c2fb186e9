//! Compiles the few parts of the C interface that Rust cannot express.

fn main() {
    let sources = ["src/ffi/glp/entries.c", "src/ffi/host/loader.c", "src/ffi/system/calls.c"];
    for source in sources {
        println!("cargo::rerun-if-changed={source}");
    }
    // With -fexceptions, a C++ exception or a thread's cancellation can pass these frames.
    #[cfg(feature = "ffi")]
    cc::Build::new().files(sources).flag("-fexceptions").compile("glpk_graph_c");
}

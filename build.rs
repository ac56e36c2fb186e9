//! Compiles the variadic entry points, which Rust cannot define.

fn main() {
    println!("cargo::rerun-if-changed=src/ffi/variadic.c");
    // With -fexceptions, a C++ exception can leave a hook through these frames.
    #[cfg(feature = "ffi")]
    cc::Build::new().file("src/ffi/variadic.c").flag("-fexceptions").compile("glpk_graph_variadic");
}

//! Compiles the few parts of the C interface and of the command that Rust cannot express.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "ffi")]
    {
        let sources = ["src/ffi/glp/entries.c", "src/ffi/host/loader.c", "src/ffi/system/calls.c"];
        cc::Build::new().objects(sources.map(compile)).compile("glpk_graph_c");
    }
    #[cfg(feature = "cli")]
    if std::env::var_os("CARGO_CFG_UNIX").is_some() {
        println!("cargo::rustc-link-arg-bins={}", compile("src/ffi/system/startup.c").display());
    }
}

/// Compiles a C file and gives its object. We run the compiler ourselves because `cc` would put
/// the user's `CFLAGS` after the flags that the code cannot do without.
#[cfg(any(feature = "ffi", feature = "cli"))]
fn compile(source: &str) -> std::path::PathBuf {
    use std::path::Path;

    const REQUIRED_FLAGS: [&str; 4] = [
        // Neither rustc's linker nor `ld -r` and objcopy can use the C compiler's bytecode.
        "-fno-lto",
        // A C++ exception or a thread's cancellation must be able to pass these frames.
        "-fexceptions",
        // Some of these functions are entry points of the shared library.
        "-fvisibility=default",
        "-fPIC",
    ];
    println!("cargo::rerun-if-changed={source}");
    let folder = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    let object = Path::new(&folder).join(source.replace('/', "-")).with_extension("o");
    let mut compiler = cc::Build::new().get_compiler().to_command();
    compiler.args(REQUIRED_FLAGS).args(["-c", source, "-o"]).arg(&object);
    let outcome = compiler.status();
    assert!(outcome.as_ref().is_ok_and(|status| status.success()), "{compiler:?}: {outcome:?}");
    object
}

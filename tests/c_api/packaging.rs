//! The library as others get it: exported, archived, installed, and as a Rust dependency.

use crate::harness::*;
use std::{env, fs, process};

#[test]
fn exactly_the_declared_routines_are_exported() {
    Scratch::new().shell(
        r#"cat "$ROOT"/include/*.h | grep -oE '^[a-z].*[ *]glpx?_[a-z0-9_]+\(' | sed 's/.*[ *]//; s/(//' | sort >declared
           grep -qx glp_printf declared
           nm -D --defined-only "$ROOT/build/libglpk-graph.so" | awk '{print $3}' | sort | diff declared -
           nm -g --defined-only "$ROOT/build/libglpk-graph.a" | awk 'NF == 3 {print $3}' | sort | diff declared -
           readelf -d "$ROOT/build/libglpk-graph.so" | grep -F '[libglpk-graph.so.1]'"#,
    );
}

#[test]
fn the_static_library_links_beside_another_made_by_rust() {
    let scratch = Scratch::new();
    scratch.write(
        "other.rs",
        r#"#[no_mangle] pub extern "C" fn other() -> bool { std::panic::catch_unwind(|| panic!()).is_err() }"#,
    );
    scratch.write(
        "main.c",
        "#include <glpk.h>\n_Bool other(void);\nint main(void) { return !other() || glp_weak_comp(glp_create_graph(0, 0), -1); }",
    );
    scratch.shell(
        r#"rustc --crate-type staticlib other.rs
           ours="$ROOT/build/libglpk-graph.a"
           cc -I"$ROOT/include" main.c "$ours" libother.a -lpthread -ldl -lm && ./a.out
           cc -I"$ROOT/include" main.c libother.a "$ours" -lpthread -ldl -lm && ./a.out"#,
    );
}

const CMAKE_PROJECT: &str = "
cmake_minimum_required(VERSION 3.13)
project(client C)
find_package(glpk-graph 1.0 REQUIRED)
add_executable(shared picture.c)
target_link_libraries(shared glpk-graph::glpk-graph)
add_executable(static picture.c)
target_link_libraries(static glpk-graph::static)
";

const RUST_CLIENT: &str = "
fn main() {
    let mut problem = glpk_graph::MaxFlow::new(2, 0, 1);
    problem.add_arc(0, 1, 2.5);
    println!(\"flow {}\", problem.solve().unwrap().value);
}";

/// The two sources are one tree, so one build serves both.
#[test]
fn an_archive_and_a_git_clone_install_and_serve_clients() {
    need!(thorough().then_some(()));
    need!(tool("git").and(tool("cmake")).and(tool("pkg-config")));
    let outside = env::temp_dir().join(format!("glpk-graph-{}", process::id()));
    let scratch = Scratch::under(&outside);
    scratch.write("CMakeLists.txt", CMAKE_PROJECT);
    scratch.write("main.rs", RUST_CLIENT);
    scratch.shell(&format!(
        r#"make -C "$ROOT" dist
           mkdir archive && tar -xzf "$ROOT/build/libglpk-graph-{}.tar.gz" -C archive --strip-components=1
           if test -e "$ROOT/.git"; then
               git -C "$ROOT" ls-files | while read -r file; do cmp "$ROOT/$file" "archive/$file"; done
           fi
           cp -r archive origin && cd origin && git init -q && git add -A
           git -c user.name=test -c user.email=test@example.org commit -qm test
           git clone -q "file://$PWD" ../clone"#,
        env!("CARGO_PKG_VERSION")
    ));
    let text = scratch.shell(
        r#"cp archive/examples/picture.c .
           make -C archive install PREFIX="$PWD/from-archive"
           cp -a archive/target archive/build clone/ && touch clone/build/glpk-graph.o
           make -C clone install DESTDIR="$PWD/staged" PREFIX="$PWD/from-clone" LIBDIR="$PWD/from-clone/lib/deeper"
           mv "staged$PWD/from-clone" .
           for lib in "$PWD/from-archive/lib" "$PWD/from-clone/lib/deeper"; do
               cc picture.c $(PKG_CONFIG_PATH="$lib/pkgconfig" pkg-config --cflags --libs glpk-graph)
               LD_LIBRARY_PATH="$lib" ./a.out /dev/null
               rm -rf cmake && cmake -B cmake -Dglpk-graph_DIR="$lib/cmake/glpk-graph" && cmake --build cmake
               cmake/shared /dev/null && cmake/static /dev/null
           done
           test ! -e from-archive/include/glpk.h
           make -C archive uninstall PREFIX="$PWD/from-archive"
           test -z "$(find from-archive ! -type d)"

           cargo new -q client && cp main.rs client/src && cp archive/Cargo.lock client && cd client
           echo "glpk-graph = { git = \"file://$PWD/../origin\", default-features = false }" >>Cargo.toml
           cargo run -q || cargo run -q --offline
           test -z "$(nm target/debug/client | grep -w glp_create_graph)""#,
    );
    assert_eq!(text.matches("Maximum flow: 14.5\n").count(), 6, "{text}");
    assert!(text.ends_with("flow 2.5\n"), "{text}");
    fs::remove_dir_all(outside).unwrap();
}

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

/// Installs under a relative name with a blank in it, and then moves the tree to `moved`.
fn install_and_move() -> Scratch {
    let scratch = Scratch::new();
    scratch.shell(
        r#"make -C "$ROOT" install PREFIX="$(realpath --relative-to="$ROOT" .)/first place"
           mv "first place" moved && cp "$ROOT/examples/picture.c" ."#,
    );
    scratch
}

/// Only GLPK's routines, and `-lglpk` fixed in the build. It prints the optimum and who answered.
const UNEDITED: [(&str, &str); 4] = [
    ("Makefile", "client: client.c\n\t$(CC) $(CPPFLAGS) $(LDFLAGS) -o $@ $< -lglpk\n"),
    (
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.13)
         project(client C)
         find_library(GLPK glpk)
         add_executable(client client.c)
         target_link_libraries(client ${GLPK})",
    ),
    (
        "meson.build",
        "project('client', 'c')
         glpk = meson.get_compiler('c').find_library('glpk')
         executable('client', 'client.c', dependencies: glpk, c_args: '-DSIMPLEX')",
    ),
    (
        "client.c",
        r#"#include <glpk.h>
           #include <stdio.h>
           int main(void) {
               glp_graph *graph = glp_create_graph(0, sizeof(double));
               double value;
               glp_term_out(GLP_OFF);
               glp_add_vertices(graph, 2);
               *(double *)glp_add_arc(graph, 1, 2)->data = 213;
           #ifdef SIMPLEX
               glp_prob *lp = glp_create_prob();
               glp_maxflow_lp(lp, graph, GLP_OFF, 1, 2, 0);
               glp_simplex(lp, NULL);
               value = glp_get_obj_val(lp);
           #else
               glp_maxflow_ffalg(graph, 1, 2, 0, &value, -1, -1);
           #endif
               return printf("=> %g %s\n", value, glp_config("GLPK_GRAPH") ? "ours" : "GLPK") < 0;
           }"#,
    ),
];

/// What the unedited program prints in each run that `script` makes of it.
fn unedited_runs(script: &str) -> Vec<String> {
    let scratch = install_and_move();
    UNEDITED.iter().for_each(|(name, text)| scratch.write(name, text));
    let text =
        scratch.shell(&format!("export PKG_CONFIG_PATH=\"$PWD/moved/lib/pkgconfig\"\n{script}"));
    text.lines().filter_map(|line| line.strip_prefix("=> ")).map(String::from).collect()
}

#[test]
fn one_folder_switches_an_unedited_build() {
    let runs = unedited_runs(
        r#"dropin="$PWD/moved/lib/glpk-graph/alone"
           export CPPFLAGS="-Imoved/include/glpk-graph"
           make LDFLAGS="-L$dropin -Wl,-rpath,$dropin" && ./client
           test -z "$(readelf -d client | grep -F libglpk.so)"
           make -B LDFLAGS="-L$dropin -static" && ./client"#,
    );
    assert_eq!(runs, ["213 ours"; 2]);
}

#[test]
fn either_folder_links_statically_into_a_dynamic_program() {
    let runs = unedited_runs(
        r#"for folder in alone beside; do
               cc -Imoved/include/glpk-graph client.c -Lmoved/lib/glpk-graph/$folder -Wl,-Bstatic -lglpk -Wl,-Bdynamic
               ./a.out
           done"#,
    );
    assert_eq!(runs, ["213 ours"; 2]);
}

#[test]
#[cfg(all(target_arch = "x86_64", target_env = "gnu"))]
fn dlopen_through_a_folder_gives_our_routines_and_then_glpks() {
    need!(glpk());
    let text = install_and_move().shell(
        r#"for folder in alone beside; do
               cc -Wall -Wextra -Werror "$ROOT/tests-c/process/opening.c" -Wl,-rpath,"$PWD/moved/lib/glpk-graph/$folder" -ldl
               ./a.out
           done"#,
    );
    assert_eq!(text, "no simplex\nsimplex\n");
}

#[test]
fn meson_switches_with_mold_too() {
    need!(glpk().and(tool("pkg-config")).and(tool("meson")).and(tool("mold")));
    let runs = unedited_runs(
        r#"export CC_LD=mold
           dropin=$(pkg-config --variable=dropindir glpk-graph-beside)
           LDFLAGS="-L$dropin -Wl,-rpath,$dropin" meson setup unedited
           meson compile -C unedited
           unedited/client
           sed -i "s/glpk = .*/glpk = dependency('glpk-graph-beside')/" meson.build
           meson setup edited
           meson compile -C edited
           edited/client"#,
    );
    assert_eq!(runs, ["213 ours"; 2]);
}

#[test]
fn cmake_switches_from_a_glpk_in_a_prefix_of_its_own() {
    need!(glpk().and(tool("pkg-config")).and(tool("cmake")));
    let runs = unedited_runs(
        r#"mkdir -p conda/lib && cp -P "$(cc -print-file-name=libglpk.so)"* conda/lib
           dropin=$(pkg-config --variable=dropindir glpk-graph-beside)
           export LDFLAGS="-L$dropin -Wl,-rpath,$dropin -L$PWD/conda/lib -Wl,-rpath,$PWD/conda/lib" CFLAGS=-DSIMPLEX
           cmake -B cmake -DCMAKE_PREFIX_PATH="$PWD/conda" -DCMAKE_FIND_ROOT_PATH="$dropin" -DCMAKE_LIBRARY_PATH="$dropin"
           cmake --build cmake
           cmake/client
           ldd cmake/client | grep -F "$PWD/conda/lib/libglpk.so""#,
    );
    assert_eq!(runs, ["213 ours"]);
}

#[test]
fn one_folder_switches_an_unedited_build_beside_glpk() {
    need!(glpk().and(tool("pkg-config")).and(tool("cmake")));
    let runs = unedited_runs(
        r#"dropin=$(pkg-config --variable=dropindir glpk-graph-beside)
           export CPPFLAGS=-DSIMPLEX
           make && ./client
           make -B LDFLAGS="-L$dropin -Wl,-rpath,$dropin" && ./client
           cmake -B cmake -DCMAKE_LIBRARY_PATH="$dropin" -DCMAKE_C_FLAGS=-DSIMPLEX && cmake --build cmake && cmake/client
           cc -Werror -DSIMPLEX client.c -lglpk $(pkg-config --cflags --libs glpk-graph-beside)
           LD_LIBRARY_PATH=moved/lib ./a.out
           cc -static client.c $(pkg-config --cflags --libs glpk-graph-beside)
           ./a.out"#,
    );
    assert_eq!(runs, ["213 GLPK", "213 ours", "213 ours", "213 ours", "213 ours"]);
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

#[test]
fn a_moved_tree_serves_pkg_config_and_cmake() {
    need!(tool("cmake").and(tool("pkg-config")));
    let scratch = install_and_move();
    scratch.write("CMakeLists.txt", CMAKE_PROJECT);
    let text = scratch.shell(
        r#"make -C "$ROOT" install DESTDIR="$PWD/staged" PREFIX=/opt LIBDIR=/opt/lib/deeper
           for lib in "$PWD/moved/lib" "$PWD/staged/opt/lib/deeper"; do
               export PKG_CONFIG_PATH="$lib/pkgconfig"
               test -f "$(pkg-config --variable=dropindir glpk-graph)/libglpk.a"
               test -x "$(pkg-config --variable=prefix glpk-graph)/bin/glpk-graph"
               cc picture.c $(pkg-config --cflags --libs glpk-graph)
               LD_LIBRARY_PATH="$lib" ./a.out /dev/null
               rm -rf cmake && cmake -B cmake -Dglpk-graph_DIR="$lib/cmake/glpk-graph" && cmake --build cmake
               cmake/shared /dev/null && cmake/static /dev/null
           done"#,
    );
    assert_eq!(text.matches("Maximum flow: 14.5\n").count(), 6, "{text}");
}

#[test]
fn find_package_keeps_to_both_ends_of_a_version_range() {
    need!(tool("cmake"));
    let scratch = install_and_move();
    for (request, is_found) in [
        ("", true),
        ("1.0", true),
        ("NOW EXACT", true),
        ("1.0...NOW", true),
        ("NOW...<99", true),
        ("99", false),
        ("1.0 EXACT", false),
        ("1.0...1.0.9", false),
        ("1.0...<NOW", false),
        ("98...99", false),
    ] {
        let request = request.replace("NOW", env!("CARGO_PKG_VERSION"));
        scratch.write(
            "CMakeLists.txt",
            format!(
                "cmake_minimum_required(VERSION 3.19)
                 project(client NONE)
                 find_package(glpk-graph {request} QUIET)
                 message(STATUS \"found ${{glpk-graph_FOUND}}\")"
            ),
        );
        let text =
            scratch.shell(r#"rm -rf cmake && cmake -B cmake -DCMAKE_PREFIX_PATH="$PWD/moved""#);
        assert_eq!(words_after(&text, "-- found") == ["1"], is_found, "{request}");
    }
}

#[test]
fn the_tree_runs_moved_or_unpacked_and_uninstalls_whole() {
    let text = install_and_move().shell(&format!(
        r#"make -C "$ROOT" bindist
           mkdir unpacked && tar -xzf "$ROOT/build/libglpk-graph-{}-linux-$(uname -m).tar.gz" -C unpacked --strip-components=1
           diff -r --no-dereference --exclude=doc moved unpacked
           cat {{moved,unpacked}}/share/doc/libglpk-graph/LICENSE-{{APACHE,MIT}} unpacked/share/doc/*/CHANGELOG.md >/dev/null
           test -s moved/share/man/man1/glpk-graph.1 && test ! -e moved/include/glpk.h
           value=$(moved/bin/glpk-graph generate rmfgen --side 1 --min-capacity 1000 | unpacked/bin/glpk-graph solve - --value)

           make -C "$ROOT" install DESTDIR="$PWD/bare" LIBDIR=/l INCLUDEDIR=/i
           test ! -e bare/usr
           test -s bare/l/glpk-graph/LICENSE-MIT
           make -C "$ROOT" uninstall DESTDIR="$PWD/bare" LIBDIR=/l INCLUDEDIR=/i
           make -C "$ROOT" uninstall PREFIX="$PWD/moved"
           test -z "$(find moved bare ! -type d)"
           echo "$value""#,
        env!("CARGO_PKG_VERSION")
    ));
    assert!(text.ends_with("\n1000\n"), "{text}");
}

#[test]
fn a_link_that_cannot_be_made_fails_the_installation() {
    let text = Scratch::new().shell(
        r#"mkdir -p lib/glpk-graph/alone/libglpk-graph.a
           make -C "$ROOT" install PREFIX="$PWD" 2>&1 || echo refused"#,
    );
    assert!(text.contains("alone/libglpk-graph.a") && text.ends_with("refused\n"), "{text}");
}

const RUST_CLIENT: &str = "
fn main() {
    let mut problem = glpk_graph::MaxFlow::new(2, 0, 1);
    problem.add_arc(0, 1, 2.5);
    println!(\"flow {}\", problem.solve().unwrap().value);
}";

#[test]
fn the_sources_alone_install_and_serve_a_rust_client() {
    need!(thorough().then_some(()));
    need!(tool("git"));
    let outside = env::temp_dir().join(format!("glpk-graph-{}", process::id()));
    let scratch = Scratch::under(&outside);
    scratch.write("main.rs", RUST_CLIENT);
    scratch.write("prints.c", "#include <glpk.h>\nint main(void) { glp_printf(\"%d\", 7); }");
    scratch.shell(&format!(
        r#"make -C "$ROOT" dist
           mkdir archive && tar -xzf "$ROOT/build/libglpk-graph-{}.tar.gz" -C archive --strip-components=1
           if test -e "$ROOT/.git"; then
               git -C "$ROOT" ls-files | while read -r file; do cmp "$ROOT/$file" "archive/$file"; done
           fi
           cp -r archive origin && cd origin && git init -q && git add -A
           git -c user.name=test -c user.email=test@example.org commit -qm test"#,
        env!("CARGO_PKG_VERSION")
    ));
    let text = scratch.shell(
        r#"export CARGO_PROFILE_RELEASE_OPT_LEVEL=0
           # A packager's flags must take nothing from the parts that are written in C.
           export CFLAGS="-O2 -flto=auto -fvisibility=hidden" LDFLAGS=-flto=auto
           make -C archive install PREFIX="$PWD/by-make"
           for library in by-make/lib/libglpk-graph.{a,so}; do
               cc -Iby-make/include/glpk-graph prints.c $library -Wl,-rpath,"$PWD/by-make/lib" -lpthread -ldl
               test "$(./a.out)" = 7
           done
           cargo install --locked --path archive --root by-cargo
           if by-cargo/bin/glpk-graph --version >&-; then exit 1; fi
           by-make/bin/glpk-graph generate netgen | by-cargo/bin/glpk-graph solve - >/dev/null

           cargo new -q client && cp main.rs client/src && cp archive/Cargo.lock client && cd client
           echo "glpk-graph = { git = \"file://$PWD/../origin\", default-features = false }" >>Cargo.toml
           cargo run -q || cargo run -q --offline
           test -z "$(nm target/debug/client | grep -w glp_create_graph)"
           test -z "$(cargo tree --offline | grep clap)""#,
    );
    assert!(text.ends_with("flow 2.5\n"), "{text}");
    fs::remove_dir_all(outside).unwrap();
}

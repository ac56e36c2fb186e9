//! What users of earlier releases did still works.

use crate::harness::*;

#[test]
fn programs_built_with_the_headers_of_1_0_0_run() {
    let text = Scratch::new().shell(
        r#"old="$ROOT/tests/releases/1.0.0"
           for source in examples/{picture,generate,solve} tests-c/layout; do
               cc -Werror -I"$old" "$ROOT/$source.c" -L"$ROOT/build" -lglpk-graph -o "${source#*/}"
           done
           export LD_LIBRARY_PATH="$ROOT/build"
           ./layout && ./picture /dev/null && ./generate x.min && ./solve x.min

           # A routine or a constant that has changed would clash with its old declaration.
           { echo '#include <glpk-graph.h>'
             grep -h '^#define GLPX\?_.* ' "$old"/*.h | grep -v VERSION
             sed -n '/^[a-z].*[ *]glpx\?_[a-z0-9_]*(/{:more; /;/!{N; b more}; p}' "$old"/*.h
           } >clash.c
           test "$(grep -c 'glpx\?_[a-z0-9_]*(' clash.c)" -gt 60
           cc -Werror -fsyntax-only -I"$ROOT/include" clash.c
           grep -o 'glpx\?_[a-z0-9_]*(' clash.c | tr -d '(' | sort -u >promised
           nm -D --defined-only "$ROOT/build/libglpk-graph.so.1" | awk '{print $3}' | sort | comm -13 - promised | diff - /dev/null"#,
    );
    assert!(text.contains("Maximum flow: 14.5\n") && text.contains("Minimum cost: "), "{text}");
}

#[test]
fn the_make_targets_of_1_0_0_work() {
    let scratch = Scratch::new();
    scratch.write("my file.max", "p max 2 1\nn 1 s\nn 2 t\na 1 2 7\n");
    let own = scratch.shell(r#"make -C "$ROOT" demo FILE="$PWD/my file.max""#);
    assert_eq!(words_after(&own, "Maximum flow:"), ["7"]);

    let demo = scratch.shell(r#"make -C "$ROOT" demo build/solve build/mincost"#);
    for example in ["solve", "mincost"] {
        let text = scratch.shell(&format!(r#""$ROOT/build/{example}" "$ROOT/build/demo.min""#));
        assert_eq!(words_after(&text, "Minimum cost:"), words_after(&demo, "Minimum cost:"));
    }
}

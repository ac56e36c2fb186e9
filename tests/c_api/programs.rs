//! The programs of `tests-c` and `examples`, with this library alone.

use crate::harness::*;
use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

const SELF_CHECKING: [&str; 12] = [
    "environment.c",
    "data_blocks.c",
    "extensions.c",
    "faults.c",
    "files.c",
    "graph.c",
    "large_flow.c",
    "old_source.c",
    "published.c",
    "threads.c",
    "ties.c",
    "transport_matrix.c",
];

#[test]
fn self_checking_programs_pass_with_both_libraries() {
    let scratch = Scratch::new();
    for name in SELF_CHECKING {
        for link in sample([Link::Shared, Link::Static], 2) {
            output(&mut scratch.command(scratch.program(name, link)));
        }
    }
}

#[test]
fn results_hold_in_both_engines() {
    let scratch = Scratch::new();
    for name in ["faults.c", "published.c"] {
        let program = scratch.program(name, Link::Shared);
        for engine in sample(["fast", "classic"], 2) {
            output(scratch.command(&program).env("GLPK_GRAPH_ENGINE", engine));
        }
    }
}

#[test]
fn every_solver_routine_obeys_the_list_of_methods() {
    let scratch = Scratch::new();
    let program = scratch.program("methods.c", Link::Shared);
    let run = |arguments: &[&str]| outcome(scratch.command(&program).args(arguments));
    let names: Vec<_> = glpk_graph::Methods::all().map(|method| method.name).collect();
    assert_eq!(run(&[&["steer"], &names[..]].concat()), (Some(0), String::new()));

    let warning =
        "libglpk-graph: warning: GLPK_GRAPH_METHODS: no method is called 'magic' or 'luck'\n";
    for routine in output(scratch.command(&program).arg("list")).lines() {
        assert_eq!(run(&["warn", routine]), (Some(0), warning.to_owned()), "{routine}");
    }
}

pub fn valgrind(scratch: &Scratch, name: &str, link: Link, leak_kinds: &str) {
    let options = ["-q", "--error-exitcode=9", "--leak-check=full", "--fair-sched=yes"];
    let leaks = [
        format!("--errors-for-leak-kinds={leak_kinds}"),
        format!("--show-leak-kinds={leak_kinds}"),
    ];
    output(scratch.command("valgrind").args(options).args(leaks).arg(scratch.program(name, link)));
}

#[test]
fn self_checking_programs_are_clean_under_valgrind() {
    need!(tool("valgrind").and(tool("c++")));
    let scratch = Scratch::new();
    for name in sample(SELF_CHECKING.into_iter().chain(["escapes.cpp"]), SELF_CHECKING.len() + 1) {
        valgrind(&scratch, name, Link::Shared, "all");
    }
}

#[test]
fn an_error_hook_can_leave_a_static_library_too() {
    need!(tool("c++"));
    let scratch = Scratch::new();
    output(&mut scratch.command(scratch.program("escapes.cpp", Link::Static)));
}

#[test]
fn a_fatal_error_without_a_hook_aborts() {
    let scratch = Scratch::new();
    let driver = scratch.program("driver.c", Link::Shared);
    let (code, text) = outcome(scratch.command(driver).args(["klingman", "7"]));
    assert!(
        code.is_none() && text.starts_with("glp_netgen_prob: nprob = 7; invalid problem"),
        "{text}"
    );
}

#[test]
fn a_long_path_fits_a_small_stack() {
    let (scratch, length) = (Scratch::new(), if thorough() { "1000000" } else { "50000" });
    output(scratch.command(scratch.program("threads.c", Link::Shared)).arg(length));
}

#[test]
fn solvers_survive_running_out_of_memory() {
    let scratch = Scratch::new();
    output(&mut scratch.command(scratch.program("scarce_memory.c", Link::Shared)));
}

#[test]
fn the_locale_has_no_effect() {
    need!(present(
        succeeds("command -v localedef && test -e /usr/share/i18n/locales/de_DE"),
        "the de_DE locale source"
    ));
    let scratch = Scratch::new();
    scratch.shell("localedef -i de_DE -f ISO-8859-1 ./de_DE");
    output(
        scratch
            .command(scratch.program("files.c", Link::Shared))
            .arg("de_DE")
            .env("LOCPATH", &scratch.0),
    );
}

#[test]
fn hostile_files_are_refused_in_a_gigabyte() {
    let scratch = Scratch::new();
    let driver = scratch.program("driver.c", Link::Shared);
    let files = [
        ("clq", "echo p edge 100000000 0", "no memory available"),
        ("graph", "echo 100000000 0", "no memory available"),
        ("min", "echo p min 2 2000000000", "expected 2000000000"),
        ("clq", "echo p edge 2 1; yes e 1 2", "no memory available"),
        ("max", "cat /dev/zero", "invalid control character 0x00"),
        ("asn", "yes c", "no data for 64 MiB"),
        ("graph", "echo '/*'; yes", "no data for 64 MiB"),
        ("min", "yes c | tr -d '\\n' | gzip -1", "no data for 64 MiB"),
    ];
    for (kind, source, cause) in sample(files, 2) {
        let script = format!("ulimit -v 1000000; ({source}) | \"$0\" read {kind} /dev/stdin");
        let (code, text) = outcome(scratch.command("sh").args(["-c", &script]).arg(&driver));
        assert!(code == Some(1) && text.contains(cause), "{source}: {code:?} {text}");
    }
}

#[test]
fn the_headers_compile_as_c89_c11_and_cxx() {
    need!(tool("c++"));
    Scratch::new().shell(
        r#"for compiler in "cc -std=c89" "cc -std=c11" "c++ -x c++ -std=c++98" "c++ -x c++"; do
               $compiler -pedantic -Wall -Wextra -Werror -I"$ROOT/include" "$ROOT/tests-c/layout.c" \
                   -L"$ROOT/build" -lglpk-graph
           done"#,
    );
}

#[test]
fn the_demo_solves_its_network_and_explains_a_bad_one() {
    let scratch = Scratch::new();
    let text = scratch.shell(r#""$ROOT/build/generate" demo.min && "$ROOT/build/solve" demo.min"#);
    let certified = output(
        scratch
            .command(scratch.program("driver.c", Link::Shared))
            .args(["solve", "min", "demo.min"]),
    );
    assert_eq!(words_after(&text, "Minimum cost:"), words_after(&certified, "glp 0"));

    scratch.write("bad", "p max 2 1\nn 1 s\nn 2 t\na 1 2 -1\n");
    let (code, text) = outcome(scratch.command(in_root("build/solve")).arg("bad"));
    assert!(code == Some(2) && text.contains("bad:4: error: arc capacity"), "{text}");
}

#[test]
fn the_example_stops_cleanly_on_an_interrupt() {
    let (scratch, mut rng) = (Scratch::new(), fastrand::Rng::with_seed(1));
    let pairs =
        (1..=600).flat_map(|first| (1..first).map(move |second| format!("e {first} {second}\n")));
    let edges: Vec<_> = pairs.filter(|_| rng.u8(..10) > 0).collect();
    scratch.write("hard.clq", format!("p edge 600 {}\n{}", edges.len(), edges.concat()));
    let mut child = scratch
        .command(in_root("build/solve"))
        .arg("hard.clq")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdout, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    stdout.read_line(&mut text).unwrap();
    scratch.shell(&format!("kill -INT {}", child.id()));
    stdout.read_to_string(&mut text).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert!(text.contains("callback stopped the search\nBest clique so far: "), "{text}");
}

#[test]
fn graphviz_shows_names_as_they_are() {
    need!(tool("dot"));
    let scratch = Scratch::new();
    output(&mut scratch.command(scratch.program("extensions.c", Link::Shared)));
    for file in ["cut.dot", "clique.dot"] {
        let svg = scratch.shell(&format!("dot -Tsvg {file}"));
        assert_eq!(svg.matches("class=\"node\"").count(), 3);
        assert!(
            svg.contains(">&lt;b&gt;\\N &amp;amp; café&quot;<")
                && svg.contains(">&quot;]; evil [\\<"),
            "{svg}"
        );
    }
    assert!(
        scratch
            .shell(r#""$ROOT/build/picture" water.dot && dot -Tsvg water.dot"#)
            .contains("Maximum flow: 14.5")
    );
}

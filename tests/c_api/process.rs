//! The library does no harm to the process that loads it. The programs are in `tests-c/process`.

use crate::harness::*;
use std::path::Path;
use std::process::Command;

const CC: &str = r#"cc -O2 -g -Wall -Wextra -Werror -pthread"#;
const OURS: &str = r#"-L"$ROOT/build" -Wl,-rpath,"$ROOT/build" -lglpk-graph"#;

fn run_checks(source: &str, checks: &[&str]) {
    let scratch = Scratch::new();
    let program = scratch.program(&format!("process/{source}"), Link::Shared);
    for check in checks {
        output(scratch.command(&program).arg(check));
    }
}

/// With Valgrind's own idea of what is an error.
fn valgrind(scratch: &Scratch, program: &Path) -> Command {
    let mut command = scratch.command("valgrind");
    command.args(["-q", "--error-exitcode=9", "--leak-check=full"]).arg(program);
    command
}

#[test]
fn threads_may_fork_end_be_cancelled_and_have_small_stacks() {
    run_checks("lifetime.c", &["forks", "destructors", "crowd", "cancellation", "small_stack"]);
}

#[test]
#[cfg(all(target_arch = "x86_64", target_env = "gnu"))]
fn a_coroutine_with_a_hand_made_stack_may_call_us() {
    let scratch = Scratch::new();
    for link in [Link::Static, Link::Shared] {
        output(&mut scratch.command(scratch.program("process/coroutine.c", link)));
    }
}

#[test]
fn signals_and_odd_streams_lose_no_data() {
    run_checks("resources.c", &["interrupted_output", "interrupted_input", "odd_streams"]);
}

#[test]
fn blocks_and_generators_take_only_the_memory_they_need() {
    run_checks("resources.c", &["blocks", "generators"]);
}

#[test]
fn floating_point_modes_have_no_effect_and_stay_as_they_are() {
    run_checks("resources.c", &["floating_point"]);
}

#[test]
fn a_jump_out_of_a_routine_leaves_the_thread_in_order() {
    run_checks("jumps.c", &["solvers", "reader", "terminal_hook"]);
    if thorough() {
        run_checks("jumps.c", &["clique_report"]);
    }
}

#[test]
fn cancellation_waits_for_a_solver_to_return() {
    run_checks("jumps.c", &["pending_cancellation", "asynchronous_cancellation"]);
}

#[test]
fn valgrind_finds_no_leak_without_glp_free_env() {
    need!(tool("valgrind"));
    let scratch = Scratch::new();
    let program = scratch.program("process/lifetime.c", Link::Shared);
    let more: &[&str] = if thorough() { &["use_everything", "cancellation", "crowd"] } else { &[] };
    for check in ["leftovers"].iter().chain(more) {
        output(valgrind(&scratch, &program).arg(check));
    }
}

#[test]
fn thread_sanitizer_finds_no_race() {
    let scratch = Scratch::new();
    // It cannot run in a fully randomised address space.
    let run = "setarch -R";
    let probe = "echo 'int main(void) { return 0; }' | cc -fsanitize=thread -x c -";
    let works = succeeds(&format!("cd '{}' && {probe} && {run} ./a.out", scratch.0.display()));
    need!(present(works, "ThreadSanitizer"));
    scratch.shell(&format!(
        r#"for source in threads process/lifetime; do
               {CC} -fsanitize=thread -I"$ROOT/include" "$ROOT/tests-c/$source.c" {OURS} -o "${{source#*/}}"
           done
           {run} ./threads && {run} ./lifetime crowd"#
    ));
}

/// Builds `plugin.so` with this link line, and runs it in each way that a library can start.
fn plugin_works(scratch: &Scratch, libraries: &str) {
    scratch.shell(&format!(
        r#"compile() {{ {CC} -I"$ROOT/include" -Wl,-rpath,"$PWD" -Wl,--no-as-needed "$@"; }}
           source="$ROOT/tests-c/process"
           compile -shared -fPIC "$source/plugin.c" {libraries} -o plugin.so
           compile -shared -fPIC -DDEPENDENT "$source/plugin.c" ./plugin.so -o dependent.so
           compile "$source/loading.c" -ldl -o loading
           ./loading ./dependent.so
           echo 'int main(void) {{ return 0; }}' | compile -x c - -x none ./dependent.so -o linked
           timeout 60 ./linked"#
    ));
}

#[test]
fn constructors_and_unloaded_plugins_may_use_us() {
    let scratch = Scratch::new();
    plugin_works(&scratch, OURS);
    plugin_works(&scratch, r#""$ROOT/build/libglpk-graph.a" -lm"#);
}

#[test]
fn constructors_and_unloaded_plugins_may_use_us_beside_glpk() {
    need!(glpk());
    plugin_works(&Scratch::new(), &format!("{OURS} -lglpk"));
}

#[test]
fn the_loader_is_only_looked_at() {
    let imports = Scratch::new().shell(r#"nm -D -u "$ROOT/build/libglpk-graph.so""#);
    assert!(imports.contains("dl_iterate_phdr"));
    for routine in ["dlopen", "dlclose", "dlsym", "dladdr", "dlerror"] {
        assert!(!imports.contains(routine), "{routine} is imported");
    }
}

#[test]
fn each_copy_of_glpk_keeps_to_itself() {
    need!(glpk());
    let scratch = Scratch::new();
    // As in a wheel, each copy gets a name of its own, here of the same length as GLPK's.
    let glpk = std::fs::read(scratch.shell("cc -print-file-name=libglpk.so").trim()).unwrap();
    let name = glpk.windows(11).position(|text| text == b"libglpk.so.").unwrap();
    for copy in ["a.so", "b.so"] {
        let mut bytes = glpk.clone();
        bytes[name..][..5].copy_from_slice(format!("{copy}\0").as_bytes());
        scratch.write(copy, bytes);
    }
    scratch.shell(&format!(
        r#"ln -s "$ROOT/build/libglpk-graph.so" ours.so
           {CC} -fPIC -c "$ROOT/tests-c/process/module.c"
           for copy in a b; do cc -shared module.o $copy.so -Wl,-rpath,"$PWD" -o module_$copy.so; done
           cc -shared -x c /dev/null -x none -Wl,--no-as-needed a.so -Wl,-rpath,"$PWD" -o middle.so
           cc -shared module.o -Wl,--no-as-needed middle.so -Wl,-rpath,"$PWD" -o module_indirect.so
           {CC} "$ROOT/tests-c/process/copies.c" -ldl -o copies"#
    ));
    // The loader reads the $ORIGIN in a library that GLPK needs a word at a time, past its end.
    scratch.write("loader.supp", "{\nloader\nMemcheck:Addr8\nfun:strncmp\nfun:is_dst\n}\n");
    let program = scratch.0.join("copies");
    let checks = "handles modules tail_calls indirect global_copy bystander mixed adopted";
    for check in checks.split(' ') {
        output(scratch.command(&program).arg(check));
        output(preload(scratch.command(&program).arg(check)));
        if thorough() && tool("valgrind").is_some() {
            let mut command = scratch.command("valgrind");
            command.args(["-q", "--error-exitcode=9", "--suppressions=loader.supp"]);
            output(preload(command.arg(&program).arg(check)));
        }
    }
    for (check, warnings) in [("unknown_maker", 1), ("tail_calls", 0), ("modules", 0)] {
        let text = scratch.shell(&format!(r#"LD_PRELOAD="$PWD/ours.so" ./copies {check} 2>&1"#));
        assert_eq!(text.matches("-fno-optimize-sibling-calls").count(), warnings, "{text}");
    }
}

//! Runs the command that `make` leaves in `build/`.

#[allow(dead_code)]
#[path = "../c_api/harness.rs"]
mod harness;

mod generate;
mod methods;
mod solve;

use harness::*;
use std::process::Command;

struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Scratch {
    /// The command with these arguments, which blanks separate.
    fn glpk_graph(&self, arguments: &str) -> Command {
        let mut command = self.command(in_root("build/glpk-graph"));
        command.args(arguments.split_whitespace());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        let output = self.glpk_graph(arguments).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Run { code: output.status.code().unwrap(), out, err }
    }

    /// A script in which the command has its installed name.
    fn script(&self, script: &str) -> String {
        self.shell(&format!("PATH=\"$ROOT/build:$PATH\"\n{script}"))
    }
}

#[test]
fn bad_usage_exits_with_2_and_help_with_0() {
    let scratch = Scratch::new();
    for (arguments, message) in [
        ("", "Usage:"),
        ("solve", "<FILE>"),
        ("solve x --jsno", "--json"),
        ("solve x --engine quick", "auto, classic, fast"),
        ("solve x --time-limit -1", "number of seconds"),
        ("solve x --time-limit nan", "number of seconds"),
        ("solve x --methods --verbose", "names of methods"),
        ("solve x --value --duals", "cannot be used with"),
        ("solve x --json --dot -", "name a file"),
        ("generate", "netgen"),
        ("generate netgen --klingman 7", "101"),
    ] {
        let Run { code, out, err } = scratch.run(arguments);
        assert!(code == 2 && out.is_empty() && err.contains(message), "{arguments}: {err}");
    }
    let version = format!("glpk-graph {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(output(&mut scratch.glpk_graph("--version")), version);
}

#[test]
fn the_man_page_has_every_option() {
    let scratch = Scratch::new();
    let page = std::fs::read_to_string(in_root("packaging/glpk-graph.1.in")).unwrap();
    let page = page.replace("\\-", "-");
    for command in ["solve", "generate netgen", "generate gridgen", "generate rmfgen"] {
        let help = output(&mut scratch.glpk_graph(&format!("{command} -h")));
        let options: Vec<_> =
            help.split_whitespace().filter(|word| word.starts_with("--")).collect();
        assert!(options.len() > 5, "{help}");
        options.iter().for_each(|option| assert!(page.contains(option), "{option}"));
    }
}

#[test]
fn a_closed_pipe_is_no_trouble_but_a_full_disk_is() {
    Scratch::new().script(
        "glpk-graph generate rmfgen --side 30 >big.max
         glpk-graph generate rmfgen --side 30 2>errors | true
         glpk-graph solve -q big.max 2>>errors | true
         test ! -s errors
         glpk-graph solve big.max 2>&1 | true
         glpk-graph solve big.max >/dev/full 2>errors || echo $? >>errors
         grep -A1 'No space left' errors | grep -x 2",
    );
}

#[test]
fn output_that_cannot_be_written_exits_with_2() {
    Scratch::new().script(
        r#"glpk-graph generate rmfgen --side 2 >small.max
           for arguments in "generate rmfgen" "solve -q small.max" methods --help --version "help solve"; do
               for redirection in '>&-' '<&- >&-' '1</dev/null' '>/dev/full'; do
                   code=0 && eval "glpk-graph $arguments $redirection" 2>errors || code=$?
                   test $code = 2
                   grep 'cannot write to standard output' errors
               done
               glpk-graph $arguments 1<>/dev/null 2>&-
           done"#,
    );
}

#[test]
fn an_ignored_interrupt_stays_ignored() {
    let (scratch, mut rng) = (Scratch::new(), fastrand::Rng::with_seed(1));
    let pairs =
        (1..=500).flat_map(|first| (1..first).map(move |second| format!("e {first} {second}\n")));
    let edges: Vec<_> = pairs.filter(|_| rng.u8(..10) > 0).collect();
    scratch.write("hard", format!("p edge 500 {}\n{}", edges.len(), edges.concat()));
    let text = scratch.script(
        "trap '' INT
         glpk-graph solve hard --value --time-limit 0.5 2>&1 &
         while kill -INT $! 2>/dev/null; do sleep 0.01; done",
    );
    assert!(text.contains("time limit"), "{text}");
}

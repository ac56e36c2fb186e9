use crate::Run;
use crate::harness::*;
use serde_json::{Value, json};
use std::collections::HashSet;
use std::process::Stdio;
use std::time::Duration;
use std::{fs, thread};

const FILES: [(&str, &str); 7] = [
    ("min", "p min 3 4\nn 1 4\nn 3 -4\na 2 3 0 3 1\na 1 3 0 9 7\na 1 3 0 9 5.5\na 1 2 0 9 1\n"),
    ("max", "p max 3 3\nn 3 s\nn 1 t\na 2 1 1e-9\na 1 2 5\na 3 2 inf\n"),
    ("asn", "p asn 4 4\nn 3\nn 4\na 4 1 1\na 4 2 -5\na 3 1 9\na 3 2 2\n"),
    ("edge", "p edge 4 4\ne 1 2\ne 2 3\ne 3 1\ne 4 3\nv 4 2.5\n"),
    ("narrow", "p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 3 2\n"),
    ("endless", "p max 2 1\nn 1 s\nn 2 t\na 1 2 inf\n"),
    ("bad", "p max 2 1\na 1 2 3/4\n"),
];

fn with_files() -> Scratch {
    let scratch = Scratch::new();
    FILES.iter().for_each(|(name, text)| scratch.write(name, text));
    scratch
}

#[test]
fn solutions_are_in_the_files_numbering_and_order() {
    let scratch = with_files();
    for (arguments, solution) in [
        ("min", "s 11.5\nf 2 3 3\nf 1 3 1\nf 1 2 3\n"),
        ("min --value --time-limit inf", "11.5\n"),
        ("max", "s 1e-9\nf 2 1 1e-9\nf 3 2 1e-9\n"),
        ("max --cut", "s 1e-9\nf 2 1 1e-9\nf 3 2 1e-9\nv 2\nv 3\n"),
        ("asn", "s 3\nf 4 1 1\nf 3 2 1\n"),
        ("asn --form max", "s 4\nf 4 2 1\nf 3 1 1\n"),
        ("asn --form MMP", "s 9\nf 3 1 1\n"),
        ("edge", "s 3.5\nv 3\nv 4\n"),
    ] {
        for engine in ["auto", "classic", "fast"] {
            let Run { code, out, err } =
                scratch.run(&format!("solve {arguments} --engine {engine}"));
            assert_eq!((code, &*out), (0, solution), "{arguments}: {err}");
        }
    }
    assert_eq!(scratch.script("gzip <asn | glpk-graph solve - --value"), "3\n");
}

#[test]
fn the_classic_engine_picks_the_optimum_of_glpk() {
    let scratch = Scratch::new();
    // The solutions are those of GLPK 5.0.
    for (problem, solution) in [
        (
            "p min 4 4\nn 1 1\nn 4 -1\na 1 2 0 1 1\na 1 3 0 1 1\na 2 4 0 1 1\na 3 4 0 1 1\n",
            "s 2\nf 1 2 1\nf 2 4 1\n",
        ),
        (
            "p max 5 5\nn 1 s\nn 5 t\na 1 2 1\na 1 3 1\na 2 4 1\na 3 4 1\na 4 5 1\n",
            "s 1\nf 1 2 1\nf 2 4 1\nf 4 5 1\n",
        ),
        ("p asn 4 4\nn 1\nn 2\na 1 3 1\na 1 4 1\na 2 3 1\na 2 4 1\n", "s 2\nf 1 3 1\nf 2 4 1\n"),
    ] {
        scratch.write("tie", problem);
        assert_eq!(scratch.run("solve tie --engine classic").out, solution);
    }
}

#[test]
fn no_digit_is_made_up() {
    let scratch = Scratch::new();
    let arcs = "a 1 2 0 200000000 400000003\na 2 3 0 200000000 70000009\n";
    scratch.write("whole", format!("p min 3 2\nn 1 150000001\nn 3 -150000001\n{arcs}"));
    assert_eq!(scratch.run("solve whole --value").out, "70500002270000012\n");
    assert!(scratch.run("solve whole --json").out.contains("\"value\": 70500002270000012,"));
    scratch.write("half", format!("p min 3 2\nn 1 150000000.5\nn 3 -150000000.5\n{arcs}"));
    assert_eq!(scratch.run("solve half --value").out, "7.050000203500001e16\n");
}

#[test]
fn a_partial_solution_says_what_it_leaves() {
    let scratch = with_files();
    scratch.write("short", "p min 3 1\nn 1 5\nn 2 -6\nn 3 -3\na 1 2 0 4 1\n");
    scratch.write("rivals", "p asn 5 2\nn 1\nn 2\na 1 3 1\na 2 3 2\n");
    let said = |file: &str| scratch.run(&format!("solve -q --partial {file}")).err;
    assert_eq!(said("short"), "Partial solution: unused supply 1, unmet demand 5\n");
    assert_eq!(said("rivals"), "Partial solution: unmatched nodes 1 on the left, 2 on the right\n");
    assert!(!said("min").contains("Partial"));
    let json: Value =
        serde_json::from_str(&scratch.run("solve --partial --json short").out).unwrap();
    assert_eq!((&json["unused_supply"], &json["unmet_demand"]), (&json!(1), &json!(5)));
}

#[test]
fn duals_prove_the_optimum() {
    let scratch = with_files();
    let duals = |file: &str| -> Vec<f64> {
        let out = scratch.run(&format!("solve {file} --duals")).out;
        let lines = out.lines().filter_map(|line| line.strip_prefix("d ")).zip(1..);
        lines
            .map(|(line, node)| line.strip_prefix(&format!("{node} ")).unwrap().parse().unwrap())
            .collect()
    };
    let [first, second, third] = duals("min")[..] else { panic!() };
    assert_eq!((first - second, first - third), (1.0, 5.5));
    assert_eq!(duals("asn").iter().sum::<f64>(), 3.0);
}

#[test]
fn warnings_and_times_go_to_standard_error() {
    let scratch = with_files();
    let err = scratch.run("solve edge --duals").err;
    for text in ["edge:6: warning: ", "--duals has no effect", "Clique weight: 3.5\nTime: "] {
        assert!(err.contains(text), "{err}");
    }
    assert_eq!(scratch.run("solve asn --quiet").err, "");
}

#[test]
fn no_optimum_exits_with_1_and_bad_input_with_2() {
    let scratch = with_files();
    for (arguments, expected, message) in [
        ("narrow", (1, ""), "node 1 has a net supply of 4"),
        ("narrow --cut", (1, "v 1\n"), "--partial"),
        ("narrow --partial", (0, "s 6\nf 1 2 3\n"), ""),
        ("endless --value", (1, ""), "from node 1 to node 2"),
        ("min --time-limit 0", (1, ""), "time limit"),
        ("bad", (2, ""), "bad:2: error: arc capacity missing or invalid\nbad:2: note: found '3/4'"),
        ("-", (2, ""), "<stdin>:1: error: unexpected end of file"),
        ("absent", (2, ""), "cannot open 'absent': No such file"),
        ("min --dot absent/picture", (2, ""), "cannot create 'absent/picture'"),
        ("min --dot ./min", (2, ""), "would overwrite"),
        ("min --value --dot /dev/full", (2, "11.5\n"), "No space left"),
    ] {
        let Run { code, out, err } = scratch.run(&format!("solve -q {arguments}"));
        assert!(
            (code, &*out) == expected && err.contains(message),
            "{arguments}: {code} {out} {err}"
        );
    }
    assert_eq!(scratch.read("min"), FILES[0].1);
}

#[test]
fn json_has_the_fields_that_apply() {
    let scratch = with_files();
    let parsed = |arguments: &str| -> Value {
        serde_json::from_str(&scratch.run(&format!("solve --json {arguments}")).out).unwrap()
    };
    let flows = [[1, 2, 3, 3], [3, 1, 3, 1], [4, 1, 2, 3]].map(
        |[arc, tail, head, flow]| json!({"arc": arc, "tail": tail, "head": head, "flow": flow}),
    );
    assert_eq!(
        parsed("min"),
        json!({"file": "min", "problem": "min", "nodes": 3, "arcs": 4, "status": "optimal", "value": 11.5, "flows": flows})
    );
    assert_eq!(parsed("max --cut")["cut"], json!([2, 3]));
    assert_eq!(parsed("asn --duals")["duals"].as_array().unwrap().len(), 4);
    assert_eq!(parsed("edge")["members"], json!([3, 4]));
    assert_eq!(parsed("edge --value")["members"], Value::Null);
    assert_eq!(parsed("endless")["status"], "unbounded");
    let narrow = parsed("narrow");
    assert!(
        narrow["status"] == "infeasible"
            && narrow["reason"].is_string()
            && narrow["value"].is_null()
    );
    scratch.write("empty", "p min 1 0\n");
    assert_eq!(parsed("empty")["flows"], json!([]));
}

const ODD_NAME: &str = "a\"];\\N &amp; <b> café\t\u{1}";

#[test]
fn json_gives_any_name_as_it_is() {
    let scratch = Scratch::new();
    scratch.write(ODD_NAME, FILES[1].1);
    let text = output(scratch.glpk_graph("solve --json").arg(ODD_NAME));
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["file"], ODD_NAME);
    let text = scratch.script(r"mv a* $'caf\xE9' && glpk-graph solve --json caf*");
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["file"], "caf\u{FFFD}");
}

#[test]
fn graphviz_draws_each_problem_under_any_name() {
    need!(tool("dot"));
    let scratch = Scratch::new();
    for ((_, text), label) in
        FILES.iter().zip([">1/9<", ">0/5<", ">1<", "weight: 3.5", "(infeasible)"])
    {
        scratch.write(ODD_NAME, text);
        let picture = scratch.glpk_graph("solve --dot -").arg(ODD_NAME).output().unwrap().stdout;
        outcome(scratch.glpk_graph("solve --dot picture").arg(ODD_NAME));
        assert_eq!(scratch.read("picture").as_bytes(), picture);
        let svg = scratch.shell("dot -Tsvg picture");
        assert!(
            svg.contains(r">a&quot;];\N &amp;amp; &lt;b&gt; café") && svg.contains(label),
            "{svg}"
        );
        assert!(!svg.contains("<title>0</title>"), "{svg}");
    }
}

#[test]
fn a_search_that_is_stopped_gives_its_best_clique() {
    let (scratch, mut rng) = (Scratch::new(), fastrand::Rng::with_seed(1));
    let pairs =
        (1..=600).flat_map(|first| (1..first).map(move |second| format!("e {first} {second}\n")));
    let edges: Vec<_> = pairs.filter(|_| rng.u8(..10) > 0).collect();
    scratch.write("hard", format!("p edge 600 {}\n{}", edges.len(), edges.concat()));
    let edges = HashSet::<String>::from_iter(edges);

    for (arguments, reason) in [("solve hard", "interrupted"), ("solve hard -t 0.1", "time limit")]
    {
        let mut command = scratch.glpk_graph(arguments);
        let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        if reason == "interrupted" {
            while !catches_interrupts(child.id()) {
                thread::sleep(Duration::from_millis(5));
            }
            scratch.shell(&format!("kill -INT {}", child.id()));
        }
        let ended = child.wait_with_output().unwrap();
        let [out, err] = [ended.stdout, ended.stderr].map(|text| String::from_utf8(text).unwrap());
        assert!(ended.status.code() == Some(1) && err.contains(reason), "{err}");
        let members: Vec<_> = out.lines().filter_map(|line| line.strip_prefix("v ")).collect();
        assert!(out.starts_with(&format!("s {}\n", members.len())), "{out}");
        for (place, first) in members.iter().enumerate() {
            assert!(
                members[..place]
                    .iter()
                    .all(|second| edges.contains(&format!("e {first} {second}\n")))
            );
        }
    }
}

fn catches_interrupts(process: u32) -> bool {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    assert_ne!(words_after(&status, "State:")[0], "Z");
    u64::from_str_radix(words_after(&status, "SigCgt:")[0], 16).unwrap() & 2 != 0
}

//! `glpk-graph solve`: its options, and its course from the file to the exit code.

use crate::answer::{Answer, Kind, SPECIAL_OPTIONS};
use crate::print::{Number, Report};
use crate::terminal::{Watch, say};
use crate::{Exit, Trouble, to_stdout};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command, arg, value_parser};
use glpk_graph::{Engine, Error, Goal, Options, Problem};
use std::fs::File;
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// The name, the help and the meaning of each value of an option. The first is the default.
type Choices<T> = &'static [(&'static str, &'static str, T)];

const ENGINES: Choices<Engine> = &[
    ("auto", "classic on small problems, else fast", Engine::Auto),
    ("classic", "the methods of GLPK, which pick the optimum that it picks", Engine::Classic),
    ("fast", "the fastest method", Engine::Fast),
];

const FORMS: Choices<Goal> = &[
    ("min", "the cheapest that matches all of the smaller side", Goal::Minimize),
    ("max", "the dearest that matches all of the smaller side", Goal::Maximize),
    ("mmp", "the dearest of any size", Goal::MaximizeAnySize),
];

pub fn command() -> Command {
    Command::new("solve")
        .about("Solve a min-cost flow, maximum flow, assignment or clique problem")
        .args([
            arg!(<FILE> "A DIMACS file (p min, max, asn or edge), or - for standard input")
                .value_parser(value_parser!(PathBuf)),
            arg!(-t --"time-limit" <SECONDS> "Stop solving after so long")
                .allow_negative_numbers(true)
                .value_parser(seconds),
            one_of(arg!(--engine <ENGINE> "The method"), ENGINES),
            arg!(--partial "Ship or match as much as possible, if not all can be"),
            one_of(arg!(--form <FORM> "Which assignment is best"), FORMS),
            arg!(--duals "Add 'd ID VALUE' for each node's dual value"),
            arg!(--cut "Add 'v ID' for the source side of a minimum cut, or a proof of infeasibility"),
            arg!(--value "Write the objective value alone").conflicts_with_all(["duals", "cut"]),
            arg!(--json "Write JSON in place of DIMACS"),
            arg!(--dot <PICTURE> "Also draw the solution for Graphviz; - draws in place of it")
                .value_parser(value_parser!(PathBuf)),
            arg!(-q --quiet "Leave out sizes, times and progress"),
        ])
        .after_help(
            "Writes 's VALUE', then 'f TAIL HEAD FLOW' for each arc with flow, or 'v ID' for each\n\
             member of a clique. Ctrl-C gives the best clique so far.\n\n\
             Exits 0 if optimal, 1 if there is no optimum or the solve was stopped, and 2 on bad\n\
             input or usage.",
        )
}

fn one_of<T: Copy + Send + Sync>(option: Arg, choices: Choices<T>) -> Arg {
    let values = choices.iter().map(|&(name, help, _)| PossibleValue::new(name).help(help));
    let meaning = |given: String| {
        let choice = choices.iter().find(|(name, ..)| given.eq_ignore_ascii_case(name));
        choice.expect("one of the possible values").2
    };
    let parser = PossibleValuesParser::new(values).map(meaning);
    option.value_parser(parser).ignore_case(true).default_value(choices[0].0)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, such as 2.5"),
    }
}

pub fn run(arguments: &ArgMatches) -> Result<Exit, Trouble> {
    let is_given = |option: &str| arguments.value_source(option) == Some(ValueSource::CommandLine);
    let path: &PathBuf = arguments.get_one("FILE").expect("a required argument");
    let picture_path: Option<&PathBuf> = arguments.get_one("dot");
    let goal = *arguments.get_one("form").expect("a default");
    let file = if is_standard(path) { "<stdin>".into() } else { path.to_string_lossy() };
    if let Some(picture_path) = picture_path {
        check_picture(picture_path, path, is_given("json") || is_given("value"))?;
    }

    let start = Instant::now();
    let problem = read(path, &file)?;
    let kind = Kind::of(&problem, goal);
    if !is_given("quiet") {
        let (nodes, arcs) = (problem.graph().vertex_count(), problem.graph().arc_count());
        let (name, seconds) = (kind.name, start.elapsed().as_secs_f64());
        say(format_args!("{file}: {name}, nodes {nodes}, arcs {arcs}, read in {seconds:.3} s"));
    }
    for option in SPECIAL_OPTIONS {
        if is_given(option) && !kind.options.contains(&option) {
            say(format_args!(
                "{file}: warning: --{option} has no effect on {} problems",
                kind.name
            ));
        }
    }
    // Opened now, so that a bad name does not cost a long solve.
    let picture = picture_path.filter(|path| !is_standard(path)).map(|path| {
        File::create(path)
            .map(|file| (file, path))
            .map_err(|error| Trouble::with_file("create", path, &error))
    });
    let picture = picture.transpose()?;

    let mut answer = solve(&problem, goal, &kind, arguments)?;
    let exit = if answer.failure.is_none() { Exit::Success } else { Exit::NoOptimum };

    let report = Report { file: &file, kind: &kind, problem: &problem, answer: &answer };
    let drawn = match picture {
        Some((mut out, path)) => {
            report.picture(&mut out).map_err(|error| Trouble::with_file("write", path, &error))
        }
        None if picture_path.is_some() => {
            return to_stdout(|out| report.picture(out)).map(|()| exit);
        }
        None => Ok(()),
    };
    answer.duals.take_if(|_| !is_given("duals"));
    answer.cut.take_if(|_| !is_given("cut"));
    if is_given("value") {
        (answer.flows, answer.members) = (None, None);
    }
    let report = Report { file: &file, kind: &kind, problem: &problem, answer: &answer };
    to_stdout(|out| match (is_given("json"), is_given("value")) {
        (true, _) => report.json(out),
        (false, true) => report.value(out),
        (false, false) => report.dimacs(out),
    })?;
    drawn.map(|()| exit)
}

fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn check_picture(picture: &Path, input: &Path, stdout_is_taken: bool) -> Result<(), Trouble> {
    if is_standard(picture) {
        return match stdout_is_taken {
            true => Err(Trouble::new("--dot - leaves no room for --json or --value; name a file")),
            false => Ok(()),
        };
    }
    let identity = |path: &Path| {
        let found = path.metadata().ok().filter(|found| found.is_file());
        found.map(|found| (found.dev(), found.ino()))
    };
    let input = if is_standard(input) { Path::new("/dev/stdin") } else { input };
    match identity(picture) {
        Some(picture) if Some(picture) == identity(input) => {
            Err(Trouble::new("--dot would overwrite the problem; name another file"))
        }
        _ => Ok(()),
    }
}

fn read(path: &Path, name: &str) -> Result<Problem, Trouble> {
    let input: Box<dyn Read> = match is_standard(path) {
        true => Box::new(io::stdin().lock()),
        false => {
            Box::new(File::open(path).map_err(|error| Trouble::with_file("open", path, &error))?)
        }
    };
    let warn = |line, text: &str| say(format_args!("{name}:{line}: warning: {text}"));
    Problem::read_dimacs(input, warn).map_err(|error| {
        let place = format!("{name}:{}", error.line());
        let note = error.note().map(|note| format!("\n{place}: note: {note}")).unwrap_or_default();
        Trouble(format!("{place}: error: {}{note}", error.message()))
    })
}

/// Solves, and says on standard error how it went.
fn solve(
    problem: &Problem,
    goal: Goal,
    kind: &Kind,
    arguments: &ArgMatches,
) -> Result<Answer, Trouble> {
    let quiet = arguments.get_flag("quiet");
    let mut watch = Watch::new(quiet).map_err(Trouble::new)?;
    let mut progress = |progress| watch.report(progress);
    let mut options = Options::new()
        .engine(*arguments.get_one("engine").expect("a default"))
        .partial(arguments.get_flag("partial"))
        .progress(&mut progress);
    if let Some(&limit) = arguments.get_one("time-limit") {
        options = options.time_limit(limit);
    }
    let start = Instant::now();
    let answer = Answer::find(problem, goal, options);
    let seconds = start.elapsed().as_secs_f64();
    drop(watch);

    if let Some(error @ Error::Data(_)) = &answer.failure {
        return Err(Trouble::new(error.describe(1)));
    }
    if let Some(reason) = answer.reason() {
        say(format_args!("Not solved: {reason}"));
    }
    if !quiet {
        if let Some(value) = answer.value {
            let what = if answer.failure.is_none() { kind.objective } else { "Best clique so far" };
            say(format_args!("{what}: {}", Number(value)));
        }
        say(format_args!("Time: {seconds:.3} s"));
    }
    Ok(answer)
}

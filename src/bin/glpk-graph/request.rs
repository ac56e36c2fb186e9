//! The options of `glpk-graph solve`.

use crate::Trouble;
use crate::answer::SPECIAL_OPTIONS;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command, arg, value_parser};
use glpk_graph::{Engine, Goal, Methods};
use std::env;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The name, the help and the meaning of each value of an option. The first is the default.
type Choices<T> = &'static [(&'static str, &'static str, T)];

const ENGINES: Choices<Engine> = &[
    ("auto", "classic on small problems, else fast", Engine::Auto),
    ("classic", "the methods of GLPK, which pick the optimum that it picks", Engine::Classic),
    ("fast", "the fastest methods", Engine::Fast),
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
            one_of(arg!(--engine <ENGINE> "Which engine solves"), ENGINES),
            arg!(--methods <LIST> "Run NAME first, or leave out -NAME; commas separate them")
                .allow_hyphen_values(true)
                .value_parser(method_list),
            arg!(--partial "Ship or match as much as possible, if not all can be"),
            one_of(arg!(--form <FORM> "Which assignment is best"), FORMS),
            arg!(--duals "Add 'd ID VALUE' for each node's dual value"),
            arg!(--cut "Add 'v ID' for the source side of a minimum cut, or a proof of infeasibility"),
            arg!(--value "Write the objective value alone").conflicts_with_all(["duals", "cut"]),
            arg!(--json "Write JSON in place of DIMACS"),
            arg!(--dot <PICTURE> "Also draw the solution for Graphviz; - draws in place of it")
                .value_parser(value_parser!(PathBuf)),
            arg!(-q --quiet "Leave out sizes, times and progress"),
            arg!(--verbose "Report the features, the plan, and each method's steps, time and outcome"),
        ])
        .after_help(
            "Writes 's VALUE', then 'f TAIL HEAD FLOW' for each arc with flow, or 'v ID' for each\n\
             member of a clique. Ctrl-C gives the best clique so far.\n\n\
             'glpk-graph methods' lists the names of the methods, which may change between releases.\n\
             GLPK_GRAPH_METHODS gives the list if the option does not.\n\n\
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

/// A list may begin with a hyphen, so the parser would take the next option for a missing one.
fn method_list(text: &str) -> Result<Methods, &'static str> {
    match text.starts_with("--") {
        true => Err("expected names of methods, such as cost-scaling or -simplex"),
        false => Ok(Methods::new(text)),
    }
}

fn methods_of_environment() -> Methods {
    Methods::new(&env::var_os("GLPK_GRAPH_METHODS").unwrap_or_default().to_string_lossy())
}

/// What standard output gets.
#[derive(Clone, Copy)]
pub enum Format {
    Dimacs,
    Value,
    Json,
    Picture,
}

pub struct Request<'a> {
    /// `None` for standard input.
    pub file: Option<&'a Path>,
    pub picture_file: Option<&'a Path>,
    pub format: Format,
    pub time_limit: Option<Duration>,
    pub engine: Engine,
    pub methods: Methods,
    pub goal: Goal,
    pub partial: bool,
    pub duals: bool,
    pub cut: bool,
    pub value_only: bool,
    pub quiet: bool,
    pub verbose: bool,
    /// Those of `SPECIAL_OPTIONS` that were given.
    pub special_options: Vec<&'static str>,
}

impl<'a> Request<'a> {
    pub fn new(arguments: &'a ArgMatches) -> Result<Self, Trouble> {
        let is_given = |name: &str| arguments.value_source(name) == Some(ValueSource::CommandLine);
        let path = |name: &str| {
            let path = arguments.get_one::<PathBuf>(name)?;
            (path.as_os_str() != "-").then_some(path.as_path())
        };
        let (file, picture_file) = (path("FILE"), path("dot"));
        let picture = picture_file.and_then(identity);
        if picture.is_some() && picture == identity(file.unwrap_or(Path::new("/dev/stdin"))) {
            return Err(Trouble::new("--dot would overwrite the problem; name another file"));
        }
        let format = match (
            is_given("dot") && picture_file.is_none(),
            is_given("json"),
            is_given("value"),
        ) {
            (true, false, false) => Format::Picture,
            (true, ..) => {
                return Err(Trouble::new(
                    "--dot - leaves no room for --json or --value; name a file",
                ));
            }
            (false, true, _) => Format::Json,
            (false, false, true) => Format::Value,
            (false, false, false) => Format::Dimacs,
        };
        Ok(Request {
            file,
            picture_file,
            format,
            time_limit: arguments.get_one("time-limit").copied(),
            engine: *arguments.get_one("engine").expect("a default"),
            methods: arguments.get_one("methods").cloned().unwrap_or_else(methods_of_environment),
            goal: *arguments.get_one("form").expect("a default"),
            partial: is_given("partial"),
            duals: is_given("duals"),
            cut: is_given("cut"),
            value_only: is_given("value"),
            quiet: is_given("quiet"),
            verbose: is_given("verbose"),
            special_options: SPECIAL_OPTIONS.into_iter().filter(|name| is_given(name)).collect(),
        })
    }
}

/// What tells a regular file from all others, under any name.
fn identity(path: &Path) -> Option<(u64, u64)> {
    path.metadata().ok().filter(|found| found.is_file()).map(|found| (found.dev(), found.ino()))
}

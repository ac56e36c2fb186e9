//! The course of `glpk-graph solve`, from the file to the exit code.

use crate::answer::{Answer, Kind};
use crate::print::Report;
use crate::request::{Format, Request};
use crate::terminal::{Watch, say};
use crate::{Exit, Trouble, to_stdout};
use glpk_graph::{Error, Options, Problem, Record};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Instant;

pub fn run(request: &Request<'_>) -> Result<Exit, Trouble> {
    for name in request.methods.unknown() {
        say(format_args!(
            "glpk-graph: warning: no method is called '{name}'; 'glpk-graph methods' lists them"
        ));
    }
    let file = request.file.map_or("<stdin>".into(), Path::to_string_lossy);
    let start = Instant::now();
    let problem = read(request.file, &file)?;
    let kind = Kind::of(&problem, request.goal);
    let name = kind.name;
    if !request.quiet {
        let (nodes, arcs) = (problem.graph().vertex_count(), problem.graph().arc_count());
        let seconds = start.elapsed().as_secs_f64();
        say(format_args!("{file}: {name}, nodes {nodes}, arcs {arcs}, read in {seconds:.3} s"));
    }
    for option in request.special_options.iter().filter(|option| !kind.options.contains(option)) {
        say(format_args!("{file}: warning: --{option} has no effect on {name} problems"));
    }
    // Created now, so that a bad name does not cost a long solve.
    let create =
        |path| File::create(path).map_err(|error| Trouble::with_file("create", path, &error));
    let picture = request.picture_file.map(create).transpose()?;

    let answer = solve(&problem, &kind, request)?;
    let report = Report { file: &file, kind: &kind, problem: &problem, answer: &answer, request };
    to_stdout(|out| match request.format {
        Format::Dimacs => report.dimacs(out),
        Format::Value => report.value(out),
        Format::Json => report.json(out),
        Format::Picture => report.picture(out),
    })?;
    if let Some((mut out, path)) = picture.zip(request.picture_file) {
        report.picture(&mut out).map_err(|error| Trouble::with_file("write", path, &error))?;
    }
    Ok(if answer.failure.is_none() { Exit::Success } else { Exit::NoOptimum })
}

fn read(path: Option<&Path>, name: &str) -> Result<Problem, Trouble> {
    let input: Box<dyn Read> = match path {
        None => Box::new(io::stdin().lock()),
        Some(path) => {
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
fn solve(problem: &Problem, kind: &Kind, request: &Request<'_>) -> Result<Answer, Trouble> {
    let mut watch = Watch::new(request.quiet).map_err(Trouble::new)?;
    let mut progress = |progress| watch.report(progress);
    let mut record = Record::default();
    let mut options = Options::new()
        .engine(request.engine)
        .methods(request.methods.clone())
        .partial(request.partial)
        .progress(&mut progress);
    if request.verbose {
        options = options.record(&mut record);
    }
    if let Some(limit) = request.time_limit {
        options = options.time_limit(limit);
    }
    let start = Instant::now();
    let answer = Answer::find(problem, request.goal, options);
    let seconds = start.elapsed().as_secs_f64();
    drop(watch);

    record.to_string().lines().for_each(|line| say(format_args!("{line}")));
    if let Some(error @ Error::Data(_)) = &answer.failure {
        return Err(Trouble::new(error.describe(1)));
    }
    if let Some(reason) = answer.reason() {
        say(format_args!("Not solved: {reason}"));
    }
    if let Some(sentence) = answer.shortfall(problem).filter(|_| request.partial) {
        say(format_args!("{sentence}"));
    }
    if !request.quiet {
        if let Some(value) = answer.value {
            let what = if answer.failure.is_none() { kind.objective } else { "Best clique so far" };
            say(format_args!("{what}: {value}"));
        }
        say(format_args!("Time: {seconds:.3} s"));
    }
    Ok(answer)
}

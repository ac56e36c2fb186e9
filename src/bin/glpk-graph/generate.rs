//! `glpk-graph generate`: an option for each parameter of the three generators.

use crate::{Exit, Trouble, to_stdout};
use clap::{Arg, ArgMatches, Command, arg, value_parser};
use glpk_graph::{GenerateError, Gridgen, Netgen, Rmfgen};
use std::fmt::Write;

const NODES: i32 = 1000;
const SIDE: i32 = 10;
const FRAMES: i32 = 10;

/// The name of an option, its help, and the parameter that it sets.
type Parameter<'a> = (&'static str, &'static str, &'a mut i32);

const SEED: &str = "Another seed gives another network [default: {}]";
const SOURCES: &str = "Nodes with a supply [default: nodes / 100, at least 1]";
const SINKS: &str = "Nodes with a demand [default: nodes / 100, at least 1]";
const SUPPLY: &str = "Total supply [default: 5 * nodes]";
const MIN_COST: &str = "Least cost of an arc [default: {}]";
const MAX_COST: &str = "Greatest cost of an arc [default: {}]";
const MIN_CAPACITY: &str = "Least capacity of an arc [default: {}]";
const MAX_CAPACITY: &str = "Greatest capacity of an arc [default: {}]";

fn of_netgen(netgen: &mut Netgen) -> Vec<Parameter<'_>> {
    vec![
        ("seed", SEED, &mut netgen.seed),
        ("nodes", "10 to 100000 [default: {}]", &mut netgen.nodes),
        ("sources", SOURCES, &mut netgen.sources),
        ("sinks", SINKS, &mut netgen.sinks),
        ("arcs", "The number aimed at [default: 8 * nodes]", &mut netgen.arcs),
        ("supply", SUPPLY, &mut netgen.supply),
        ("min-cost", MIN_COST, &mut netgen.min_cost),
        ("max-cost", MAX_COST, &mut netgen.max_cost),
        ("min-capacity", MIN_CAPACITY, &mut netgen.min_capacity),
        ("max-capacity", MAX_CAPACITY, &mut netgen.max_capacity),
        (
            "transshipment-sources",
            "Sources that arcs may enter [default: {}]",
            &mut netgen.transshipment_sources,
        ),
        (
            "transshipment-sinks",
            "Sinks that arcs may leave [default: {}]",
            &mut netgen.transshipment_sinks,
        ),
        (
            "percent-max-cost",
            "Skeleton arcs with the greatest cost [default: {}]",
            &mut netgen.percent_max_cost,
        ),
        (
            "percent-capacitated",
            "Arcs with a capacity [default: {}]",
            &mut netgen.percent_capacitated,
        ),
    ]
}

fn of_gridgen(gridgen: &mut Gridgen) -> Vec<Parameter<'_>> {
    vec![
        ("seed", SEED, &mut gridgen.seed),
        ("nodes", "10 to 40000, rounded to fill the grid [default: {}]", &mut gridgen.nodes),
        ("width", "One side of the grid [default: the root of nodes]", &mut gridgen.width),
        ("sources", SOURCES, &mut gridgen.sources),
        ("sinks", SINKS, &mut gridgen.sinks),
        ("degree", "Arcs per node [default: {}]", &mut gridgen.degree),
        ("supply", SUPPLY, &mut gridgen.supply),
        ("min-cost", MIN_COST, &mut gridgen.min_cost),
        ("max-cost", MAX_COST, &mut gridgen.max_cost),
        ("min-capacity", MIN_CAPACITY, &mut gridgen.min_capacity),
        ("max-capacity", MAX_CAPACITY, &mut gridgen.max_capacity),
    ]
}

fn of_rmfgen(rmfgen: &mut Rmfgen) -> Vec<Parameter<'_>> {
    vec![
        ("seed", SEED, &mut rmfgen.seed),
        ("side", "The side of a grid, 1 to 1000 [default: {}]", &mut rmfgen.side),
        ("frames", "The number of grids, 1 to 1000 [default: {}]", &mut rmfgen.frames),
        ("min-capacity", "Least capacity between grids [default: {}]", &mut rmfgen.min_capacity),
        ("max-capacity", "Greatest, at most 1000 [default: {}]", &mut rmfgen.max_capacity),
    ]
}

pub fn command() -> Command {
    let netgen = Command::new("netgen")
        .about("A min-cost flow problem: transportation or transshipment")
        .args(options(of_netgen(&mut Netgen::new(NODES))))
        .arg(
            arg!(--klingman <NUMBER> "Take the defaults from this standard problem, 101 to 150")
                .value_parser(value_parser!(i32).range(101..=150)),
        );
    let gridgen = Command::new("gridgen")
        .about("A min-cost flow problem on a grid with random extra arcs")
        .args(options(of_gridgen(&mut Gridgen::new(NODES))))
        .arg(arg!(--"two-way" "Join neighbours in the grid both ways"))
        .arg(arg!(--exponential "Draw values exponentially; the middle of a range is the mean"));
    let rmfgen = Command::new("rmfgen")
        .about("A maximum flow problem on a stack of square grids")
        .args(options(of_rmfgen(&mut Rmfgen::new(SIDE, FRAMES))));
    Command::new("generate")
        .about("Write a random DIMACS problem to standard output")
        .subcommands([netgen, gridgen, rmfgen])
        .subcommand_value_name("GENERATOR")
        .subcommand_help_heading("Generators")
        .disable_help_subcommand(true)
        .subcommand_required(true)
        .arg_required_else_help(true)
}

fn options(defaults: Vec<Parameter<'_>>) -> impl Iterator<Item = Arg> {
    defaults.into_iter().map(|(name, help, default)| {
        let option = Arg::new(name).long(name).help(help.replace("{}", &default.to_string()));
        option.value_name("N").value_parser(value_parser!(i32)).allow_negative_numbers(true)
    })
}

pub fn run(arguments: &ArgMatches) -> Result<Exit, Trouble> {
    let (generator, arguments) = arguments.subcommand().expect("a required command");
    let number = |name: &str| arguments.get_one::<i32>(name).copied();
    // The file's first line tells how to make it again.
    let mut comment = format!("c glpk-graph generate {generator}");
    let mut take_options = |parameters: Vec<Parameter<'_>>| {
        for (name, _, value) in parameters {
            *value = number(name).unwrap_or(*value);
            write!(comment, " --{name} {value}").expect("a String takes any text");
        }
    };
    // An option is named as its parameter is, with dashes.
    let refusal = |error: GenerateError| Trouble::new(error.to_string().replace('_', "-"));
    match generator {
        "netgen" => {
            let standard = number("klingman").and_then(Netgen::klingman);
            let mut netgen = standard.unwrap_or(Netgen::new(number("nodes").unwrap_or(NODES)));
            take_options(of_netgen(&mut netgen));
            let problem = netgen.generate().map_err(refusal)?;
            to_stdout(|out| writeln!(out, "{comment}").and_then(|()| problem.write_dimacs(out)))
        }
        "gridgen" => {
            let mut gridgen = Gridgen::new(number("nodes").unwrap_or(NODES));
            take_options(of_gridgen(&mut gridgen));
            for (name, flag) in
                [("two-way", &mut gridgen.two_way), ("exponential", &mut gridgen.exponential)]
            {
                *flag = arguments.get_flag(name);
                comment.extend([" --", name].into_iter().filter(|_| *flag));
            }
            let problem = gridgen.generate().map_err(refusal)?;
            to_stdout(|out| writeln!(out, "{comment}").and_then(|()| problem.write_dimacs(out)))
        }
        _ => {
            let mut rmfgen = Rmfgen::new(SIDE, FRAMES);
            take_options(of_rmfgen(&mut rmfgen));
            let problem = rmfgen.generate().map_err(refusal)?;
            to_stdout(|out| writeln!(out, "{comment}").and_then(|()| problem.write_dimacs(out)))
        }
    }
    .map(|()| Exit::Success)
}

//! Scratch folders, compilers, and what a test may need from the machine.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::Once;
use std::{env, fs, io, thread};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub fn in_root(path: &str) -> String {
    format!("{ROOT}/{path}")
}

/// Says past the test runner's capture that a test is skipped, or fails it under `STRICT`.
pub fn present<T>(thing: Option<T>, what: &str) -> Option<T> {
    if thing.is_none() {
        assert!(env::var("STRICT").unwrap_or_default().is_empty(), "{what} is missing");
        let test = thread::current().name().unwrap_or_default().to_owned();
        let notice = format!("*** SKIPPED {test}: {what} is missing ***\n");
        io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    thing
}

/// Whether the longer runs are asked for.
pub fn thorough() -> bool {
    env::var_os("THOROUGH").is_some_and(|value| !value.is_empty())
}

/// All of the items in a thorough run, else every `step`th.
pub fn sample<T>(items: impl IntoIterator<Item = T>, step: usize) -> impl Iterator<Item = T> {
    items.into_iter().step_by(if thorough() { 1 } else { step })
}

/// Leaves the test if something is missing.
macro_rules! need {
    ($thing:expr) => {
        match $thing {
            Some(thing) => thing,
            None => return,
        }
    };
}
pub(crate) use need;

pub fn succeeds(script: &str) -> Option<()> {
    let status = Command::new("sh")
        .args(["-c", script])
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status();
    status.unwrap().success().then_some(())
}

pub fn tool(name: &str) -> Option<()> {
    present(succeeds(&format!("command -v {name}")), name)
}

pub fn glpk() -> Option<()> {
    present(succeeds("echo '#include <glpk.h>' | cc -E - | grep -q glp_simplex"), "GLPK")
}

/// The folder that the make variable `SHARED` names.
pub fn reference_material() -> Option<PathBuf> {
    let folder = env::var_os("SHARED_DIR")
        .map(PathBuf::from)
        .filter(|folder| folder.join("corpus").is_dir());
    present(folder, "the reference material (make variable SHARED)")
}

#[derive(Clone, Copy, Debug)]
pub enum Link {
    /// Our header and our shared library.
    Shared,
    Static,
    /// GLPK's header, and our shared library alone.
    Relinked,
    /// GLPK's header, our library, then GLPK.
    Hosted,
    /// GLPK's header and GLPK.
    Glpk,
}

/// A test's own empty folder, in which its commands run.
pub struct Scratch(pub PathBuf);

impl Scratch {
    pub fn new() -> Self {
        Self::under(Path::new(env!("CARGO_TARGET_TMPDIR")))
    }

    pub fn under(parent: &Path) -> Self {
        static BUILD: Once = Once::new();
        BUILD.call_once(|| {
            output(command("make").args([
                "-C",
                ROOT,
                "all",
                "build/solve",
                "build/generate",
                "build/picture",
            ]));
        });
        let folder = parent.join(thread::current().name().unwrap().replace("::", "-"));
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        Scratch(folder)
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = command(program);
        command.current_dir(&self.0);
        command
    }

    pub fn shell(&self, script: &str) -> String {
        output(self.command("bash").args(["-euo", "pipefail", "-c", script]).env("ROOT", ROOT))
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), text).unwrap();
    }

    /// Builds a program of `tests-c`, with warnings as errors.
    pub fn program(&self, name: &str, link: Link) -> PathBuf {
        self.build(
            Path::new(&in_root(&format!("tests-c/{name}"))),
            link,
            &["-Wall", "-Wextra", "-Werror"],
        )
    }

    pub fn build(&self, source: &Path, link: Link, flags: &[&str]) -> PathBuf {
        let program = self.0.join(format!("{}-{link:?}", source.file_stem().unwrap().display()));
        let mut cc = self.command(if source.extension().unwrap() == "cpp" { "c++" } else { "cc" });
        // After the system's folders, ours gives only glpk-graph.h.
        let search = if matches!(link, Link::Shared | Link::Static) { "-I" } else { "-idirafter" };
        cc.args(["-O1", "-g", search, &in_root("include")])
            .args(flags)
            .arg(source)
            .arg("-o")
            .arg(&program);
        let shared =
            [format!("-L{ROOT}/build"), format!("-Wl,-rpath,{ROOT}/build"), "-lglpk-graph".into()];
        match link {
            Link::Shared | Link::Relinked => cc.args(shared),
            Link::Static => cc.args([&in_root("build/libglpk-graph.a"), "-ldl"]),
            Link::Hosted => cc.args(shared).args(["-Wl,--no-as-needed", "-lglpk"]),
            Link::Glpk => cc.arg("-lglpk"),
        };
        output(cc.args(["-pthread", "-lm"]));
        program
    }
}

/// A command that nothing of the user's or the outer make's settings reaches.
fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    for name in [
        "GLPK_GRAPH_ENGINE",
        "GLPK_GRAPH_METHODS",
        "GLPK_GRAPH_DIALECT",
        "MAKEFLAGS",
        "MAKELEVEL",
        "LD_LIBRARY_PATH",
        "CARGO_TARGET_DIR",
        "DESTDIR",
        "PREFIX",
        "BINDIR",
        "LIBDIR",
        "INCLUDEDIR",
        "MANDIR",
        "DOCDIR",
    ] {
        command.env_remove(name);
    }
    command.stdin(Stdio::null());
    command
}

pub fn preload(command: &mut Command) -> &mut Command {
    command.env("LD_PRELOAD", in_root("build/libglpk-graph.so"))
}

/// The exit code, if no signal ended the command, and all that it printed.
pub fn outcome(command: &mut Command) -> (Option<i32>, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    (status.code(), String::from_utf8_lossy(&[stdout, stderr].concat()).into_owned())
}

/// What a command prints on standard output. It must succeed.
pub fn output(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let (stdout, stderr) = (String::from_utf8_lossy(&stdout), String::from_utf8_lossy(&stderr));
    let last_lines: Vec<_> = stdout.lines().rev().take(20).collect();
    assert!(
        status.success(),
        "{command:?}: {status}\n{stderr}\nlast output, newest first: {last_lines:#?}"
    );
    stdout.into_owned()
}

/// The words after `label` on the last line that starts with it.
pub fn words_after<'a>(text: &'a str, label: &str) -> Vec<&'a str> {
    let rest = text.lines().rev().find_map(|line| line.strip_prefix(label));
    rest.unwrap_or_else(|| panic!("no {label:?} in:\n{text}")).split_whitespace().collect()
}

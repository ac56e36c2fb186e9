//! The routines that act on their caller's GLPK, and have no argument that names it.

/// One of those routines. Each has an entry in `glp/entries.c`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ffi) enum Routine {
    Alloc,
    Assert,
    AtError,
    CloseTee,
    Config,
    CreateGraph,
    CreateProb,
    ErrorHook,
    FreeEnv,
    InitEnv,
    MemLimit,
    MemUsage,
    OpenTee,
    Printf,
    Puts,
    TermHook,
    TermOut,
    Version,
}

impl Routine {
    pub(super) const COUNT: usize = Routine::Version as usize + 1;

    pub(super) fn named(name: &[u8]) -> Option<Routine> {
        Some(match name {
            b"glp_alloc" => Routine::Alloc,
            b"glp_assert_" => Routine::Assert,
            b"glp_at_error" => Routine::AtError,
            b"glp_close_tee" => Routine::CloseTee,
            b"glp_config" => Routine::Config,
            b"glp_create_graph" => Routine::CreateGraph,
            b"glp_create_prob" => Routine::CreateProb,
            b"glp_error_hook" => Routine::ErrorHook,
            b"glp_free_env" => Routine::FreeEnv,
            b"glp_init_env" => Routine::InitEnv,
            b"glp_mem_limit" => Routine::MemLimit,
            b"glp_mem_usage" => Routine::MemUsage,
            b"glp_open_tee" => Routine::OpenTee,
            b"glp_printf" | b"glp_vprintf" => Routine::Printf,
            b"glp_puts" => Routine::Puts,
            b"glp_term_hook" => Routine::TermHook,
            b"glp_term_out" => Routine::TermOut,
            b"glp_version" => Routine::Version,
            _ => return None,
        })
    }
}

/// A set of them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Routines(u32);

impl Routines {
    pub const NONE: Routines = Routines(0);
    pub const ALL: Routines = Routines(u32::MAX);

    pub fn of(routine: Routine) -> Routines {
        Routines(1 << routine as u32)
    }

    pub fn union(self, other: Routines) -> Routines {
        Routines(self.0 | other.0)
    }

    #[inline]
    pub fn contains(self, routine: Routine) -> bool {
        self.0 >> routine as u32 & 1 == 1
    }
}

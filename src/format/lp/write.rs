//! Writes a linear program in CPLEX LP format, laid out as GLPK does.

use super::model::{BoundKind, Column, Direction, Model};
use crate::base::graph::{Adjacency, NONE};
use crate::base::memory::{self, OutOfMemory};
use crate::base::number;
use crate::format::output::Output;
use std::collections::HashSet;
use std::io::{self, Write};

const LINE_WIDTH: usize = 72;
const OBJECTIVE_NAME: &str = "obj";

/// Words that some reader of the format would not take as a name.
const KEYWORDS: [&str; 28] = [
    "bin", "binaries", "binary", "bound", "bounds", "end", "free", "gen", "general", "generals",
    "inf", "infinity", "int", "integer", "integers", "max", "maximize", "maximum", "min",
    "minimize", "minimum", "s.t.", "semi", "semis", "sos", "st", "st.", "subject",
];

/// `fixed_prefix` starts the name of an unnamed fixed column.
pub(crate) fn write(model: &Model, fixed_prefix: char, out: &mut Output<'_>) -> io::Result<()> {
    out.text("\\* Problem: ");
    let mut previous = b' ';
    for &byte in model.name.as_deref().unwrap_or(b"Unknown") {
        let would_close_comment = previous == b'*' && byte == b'\\';
        out.text(if would_close_comment { " " } else { "" }).text([byte]);
        previous = byte;
    }
    out.line(" *\\")?;
    out.line("")?;
    if model.is_empty() {
        out.line("\\* WARNING: PROBLEM HAS NO ROWS/COLUMNS *\\")?;
        out.line("")?;
    } else {
        let no_memory = |_: OutOfMemory| io::Error::from(io::ErrorKind::OutOfMemory);
        let named = named_columns(model).map_err(no_memory)?;
        let mut writer = Writer { model, fixed_prefix, named, out, piece: Vec::new(), width: 0 };
        writer.objective()?;
        writer.constraints(
            &row_names(model).map_err(no_memory)?,
            &row_entries(model).map_err(no_memory)?,
        )?;
        writer.bounds()?;
    }
    out.line("End")
}

/// Whether each column goes by its ends. Of parallel arcs only the first can.
fn named_columns(model: &Model) -> Result<Vec<bool>, OutOfMemory> {
    let mut last_tail = memory::filled(model.rows.len(), NONE)?;
    memory::collect(model.columns.iter().map(|column| {
        let previous = std::mem::replace(&mut last_tail[column.head as usize], column.tail);
        model.named_columns && previous != column.tail
    }))
}

/// The columns of each row, by decreasing number.
fn row_entries(model: &Model) -> Result<Adjacency<u32>, OutOfMemory> {
    let columns =
        model.columns.iter().enumerate().rev().filter(|(_, column)| column.tail != column.head);
    let entries = columns.flat_map(|(index, column)| {
        [column.tail, column.head].map(|row| (row as usize, index as u32))
    });
    Adjacency::group(model.rows.len(), entries)
}

/// Distinct, legal names: the user's where possible, else `r_<number>`.
fn row_names(model: &Model) -> Result<Vec<Vec<u8>>, OutOfMemory> {
    let mut legal = memory::with_capacity(model.rows.len())?;
    for row in &model.rows {
        legal.push(row.name.as_deref().map(legal_name).transpose()?.flatten());
    }
    let mut taken: HashSet<&[u8]> = HashSet::new();
    taken.try_reserve(legal.iter().flatten().count())?;
    let first_use = legal.iter().map(|name| name.as_deref().filter(|name| taken.insert(name)));
    let kept = memory::collect(first_use)?;
    let mut names = memory::with_capacity(kept.len())?;
    for (row, name) in kept.into_iter().enumerate() {
        let mut made = format!("r_{}", row + 1);
        while name.is_none() && taken.contains(made.as_bytes()) {
            made.push('_');
        }
        names.push(memory::collect(name.unwrap_or(made.as_bytes()).iter().copied())?);
    }
    Ok(names)
}

fn legal_name(name: &[u8]) -> Result<Option<Vec<u8>>, OutOfMemory> {
    let name = memory::collect(name.iter().map(|&byte| match byte {
        b' ' => b'_',
        b'-' => b'~',
        b'[' => b'(',
        b']' => b')',
        _ => byte,
    }))?;
    let is_legal = !matches!(name.first(), None | Some(b'0'..=b'9' | b'.'))
        && name
            .iter()
            .all(|byte| byte.is_ascii_alphanumeric() || b"!\"#$%&()/,.;?@_`'{}|~".contains(byte))
        && name != OBJECTIVE_NAME.as_bytes()
        && !KEYWORDS.iter().any(|keyword| name.eq_ignore_ascii_case(keyword.as_bytes()));
    Ok(is_legal.then_some(name))
}

struct Writer<'a, 'o> {
    model: &'a Model,
    fixed_prefix: char,
    named: Vec<bool>,
    out: &'a mut Output<'o>,
    /// Text that must stay on one line.
    piece: Vec<u8>,
    width: usize,
}

impl Writer<'_, '_> {
    fn objective(&mut self) -> io::Result<()> {
        self.out.line(if self.model.direction == Direction::Minimize {
            "Minimize"
        } else {
            "Maximize"
        })?;
        let columns = self.model.columns.iter().enumerate();
        // A column without entries would vanish unless it stood here.
        let shown = columns.filter(|(_, column)| column.cost != 0.0 || column.tail == column.head);
        self.linear_form(
            OBJECTIVE_NAME.as_bytes(),
            shown.map(|(index, column)| (index, column.cost)),
        )?;
        self.out.end_line()?;
        self.out.line("")
    }

    fn constraints(&mut self, names: &[Vec<u8>], entries: &Adjacency<u32>) -> io::Result<()> {
        self.out.line("Subject To")?;
        let model = self.model;
        for (index, row) in model.rows.iter().enumerate() {
            let terms = entries.of(index).iter().map(|&column| {
                let Column { tail, head_entry, .. } = model.columns[column as usize];
                (column as usize, if tail as usize == index { 1.0 } else { head_entry })
            });
            self.linear_form(&names[index], terms)?;
            match row.bounds.kind {
                BoundKind::Lower => self.text(" >= ").number(row.bounds.lower),
                BoundKind::Upper => self.text(" <= ").number(row.bounds.upper),
                BoundKind::Fixed => self.text(" = ").number(row.bounds.lower),
                BoundKind::Free | BoundKind::Double => unreachable!("a row has one bound"),
            };
            self.place_piece()?;
            self.out.end_line()?;
        }
        self.out.line("")
    }

    fn bounds(&mut self) -> io::Result<()> {
        let is_default =
            |column: &Column| column.bounds.kind == BoundKind::Lower && column.bounds.lower == 0.0;
        let model = self.model;
        if model.columns.iter().all(is_default) {
            return Ok(());
        }
        self.out.line("Bounds")?;
        for (index, column) in
            model.columns.iter().enumerate().filter(|(_, column)| !is_default(column))
        {
            let (lower, upper) = (column.bounds.lower, column.bounds.upper);
            self.text(" ");
            match column.bounds.kind {
                BoundKind::Free => self.column_name(index)?.text(" free"),
                BoundKind::Upper => {
                    self.text("-Inf <= ").column_name(index)?.text(" <= ").number(upper)
                }
                BoundKind::Lower => self.column_name(index)?.text(" >= ").number(lower),
                BoundKind::Fixed => self.column_name(index)?.text(" = ").number(lower),
                BoundKind::Double => {
                    self.number(lower).text(" <= ").column_name(index)?.text(" <= ").number(upper)
                }
            };
            self.place_unwrapped();
            self.out.end_line()?;
        }
        self.out.line("")
    }

    fn linear_form(
        &mut self,
        name: &[u8],
        terms: impl Iterator<Item = (usize, f64)>,
    ) -> io::Result<()> {
        self.out.text(" ").text(name).text(":");
        self.width = name.len() + 2;
        let mut is_empty = true;
        for (column, coefficient) in terms {
            is_empty = false;
            let magnitude = if coefficient >= 0.0 { coefficient.abs() } else { -coefficient };
            self.text(if coefficient >= 0.0 { " + " } else { " - " });
            if magnitude != 1.0 {
                self.number(magnitude).text(" ");
            }
            self.column_name(column)?.place_piece()?;
        }
        if is_empty {
            self.text(" 0 ").column_name(0)?.place_unwrapped();
        }
        Ok(())
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.piece.extend_from_slice(text.as_bytes());
        self
    }

    fn number(&mut self, value: f64) -> &mut Self {
        number::append(&mut self.piece, value);
        self
    }

    fn column_name(&mut self, index: usize) -> io::Result<&mut Self> {
        let Column { tail, head, bounds, .. } = self.model.columns[index];
        if self.named[index] {
            write!(self.piece, "x({},{})", tail + 1, head + 1)?;
        } else {
            let prefix = if bounds.kind == BoundKind::Fixed { self.fixed_prefix } else { 'x' };
            write!(self.piece, "{prefix}_{}", index + 1)?;
        }
        Ok(self)
    }

    fn place_piece(&mut self) -> io::Result<()> {
        if self.width + self.piece.len() > LINE_WIDTH {
            self.out.end_line()?;
            self.width = 0;
        }
        self.place_unwrapped();
        Ok(())
    }

    fn place_unwrapped(&mut self) {
        self.out.text(&self.piece);
        self.width += self.piece.len();
        self.piece.clear();
    }
}

//! Flow and assignment problems as linear programs: a row a vertex, a column an arc.

use crate::base::memory::{self, OutOfMemory};
use crate::format::values::ArcValues;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Direction {
    #[default]
    Minimize,
    Maximize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BoundKind {
    Free,
    Lower,
    Upper,
    Double,
    Fixed,
}

/// `kind` says which of the two numbers count.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub kind: BoundKind,
    pub lower: f64,
    pub upper: f64,
}

impl Bounds {
    /// No value meets these. LP solvers and files take only finite numbers for saying so.
    const CONTRADICTORY: Bounds = Bounds { kind: BoundKind::Double, lower: 1.0, upper: 0.0 };

    /// The bounds of a flow, for which infinity and the largest double are no limit.
    fn of_flow(lower: f64, upper: f64) -> Self {
        if lower >= f64::MAX || upper <= f64::MIN {
            return Bounds::CONTRADICTORY;
        }
        let kind = match (lower <= f64::MIN, upper >= f64::MAX) {
            (true, true) => BoundKind::Free,
            (true, false) => BoundKind::Upper,
            (false, true) => BoundKind::Lower,
            (false, false) if lower == upper => BoundKind::Fixed,
            (false, false) => BoundKind::Double,
        };
        Bounds { kind, lower, upper }
    }
}

/// An arc as a column: 1 in its tail's row and `head_entry` in its head's; a self-loop has neither.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub tail: u32,
    pub head: u32,
    pub head_entry: f64,
    pub bounds: Bounds,
    pub cost: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Shape<'a> {
    pub name: Option<&'a [u8]>,
    /// Whether columns are named after their ends.
    pub named_columns: bool,
    pub direction: Direction,
    pub rows: usize,
    pub columns: usize,
}

/// Whatever receives a linear program: our own model, or a real GLPK's problem object.
pub(crate) trait LpBuilder {
    /// Erases what was there. All rows follow in order, then all columns, by increasing tail.
    fn begin(&mut self, shape: Shape<'_>) -> Result<(), OutOfMemory>;
    fn add_row(&mut self, name: Option<&[u8]>, bounds: Bounds) -> Result<(), OutOfMemory>;
    fn add_column(&mut self, column: Column);
}

#[derive(Clone, Copy)]
pub(crate) enum Formulation {
    MinCost,
    MaxFlow { source: usize, sink: usize },
    Assignment { direction: Direction, perfect: bool },
}

impl Formulation {
    pub fn direction(self) -> Direction {
        match self {
            Formulation::MinCost => Direction::Minimize,
            Formulation::MaxFlow { .. } => Direction::Maximize,
            Formulation::Assignment { direction, .. } => direction,
        }
    }

    /// Feeds `builder` from vertices (name and supply) and arcs. It allocates nothing itself.
    pub fn build<'a>(
        self,
        shape: Shape<'_>,
        vertices: impl Iterator<Item = (Option<&'a [u8]>, f64)>,
        arcs: impl Iterator<Item = (usize, usize, ArcValues)>,
        builder: &mut impl LpBuilder,
    ) -> Result<(), OutOfMemory> {
        builder.begin(shape)?;
        // No flow meets an infinite supply. A row cannot say so, since it has one finite bound, so
        // the columns do. The row gets 1 or -1, which cannot be met if there are no columns either.
        let mut has_infinite_supply = false;
        for (vertex, (name, supply)) in vertices.enumerate() {
            let is_infinite = supply.abs() >= f64::MAX;
            has_infinite_supply |= is_infinite;
            builder.add_row(
                name,
                self.row(vertex, if is_infinite { supply.signum() } else { supply }),
            )?;
        }
        for (tail, head, values) in arcs {
            let column = self.column(tail, head, values);
            let bounds = if has_infinite_supply { Bounds::CONTRADICTORY } else { column.bounds };
            builder.add_column(Column { bounds, ..column });
        }
        Ok(())
    }

    fn row(self, vertex: usize, supply: f64) -> Bounds {
        let (kind, bound) = match self {
            Formulation::MinCost => (BoundKind::Fixed, supply),
            Formulation::MaxFlow { source, .. } if vertex == source => (BoundKind::Lower, 0.0),
            Formulation::MaxFlow { sink, .. } if vertex == sink => (BoundKind::Upper, 0.0),
            Formulation::MaxFlow { .. } => (BoundKind::Fixed, 0.0),
            Formulation::Assignment { perfect: true, .. } => (BoundKind::Fixed, 1.0),
            Formulation::Assignment { perfect: false, .. } => (BoundKind::Upper, 1.0),
        };
        Bounds { kind, lower: bound, upper: bound }
    }

    fn column(self, tail: usize, head: usize, values: ArcValues) -> Column {
        let (head_entry, lower, upper, cost) = match self {
            Formulation::MinCost => (-1.0, values.lower, values.capacity, values.cost),
            Formulation::MaxFlow { source, .. } => {
                let outflow = i32::from(tail == source) - i32::from(head == source);
                (-1.0, 0.0, values.capacity, outflow.into())
            }
            Formulation::Assignment { .. } => (1.0, 0.0, 1.0, values.cost),
        };
        let (bounds, cost) = if cost.is_infinite() {
            // The arc is forbidden. If its bounds force flow, these contradict each other.
            (Bounds::of_flow(lower.max(0.0), upper.min(0.0)), 0.0)
        } else {
            (Bounds::of_flow(lower, upper), cost)
        };
        Column { tail: tail as u32, head: head as u32, head_entry, bounds, cost }
    }
}

pub(crate) struct Row {
    pub name: Option<Vec<u8>>,
    pub bounds: Bounds,
}

/// A linear program that can only be written out, for programs without a real GLPK.
#[derive(Default)]
pub(crate) struct Model {
    pub name: Option<Vec<u8>>,
    pub named_columns: bool,
    pub direction: Direction,
    pub rows: Vec<Row>,
    pub columns: Vec<Column>,
}

impl Model {
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() || self.columns.is_empty()
    }

    pub fn heap_bytes(&self) -> usize {
        let names = self.rows.iter().map(|row| &row.name).chain([&self.name]).flatten();
        size_of_val(&self.rows[..])
            + size_of_val(&self.columns[..])
            + names.map(Vec::len).sum::<usize>()
    }
}

fn copy(name: Option<&[u8]>) -> Result<Option<Vec<u8>>, OutOfMemory> {
    name.map(|name| memory::collect(name.iter().copied())).transpose()
}

impl LpBuilder for Model {
    fn begin(&mut self, shape: Shape<'_>) -> Result<(), OutOfMemory> {
        *self = Model {
            name: copy(shape.name)?,
            named_columns: shape.named_columns,
            direction: shape.direction,
            rows: memory::with_capacity(shape.rows)?,
            columns: memory::with_capacity(shape.columns)?,
        };
        Ok(())
    }

    fn add_row(&mut self, name: Option<&[u8]>, bounds: Bounds) -> Result<(), OutOfMemory> {
        memory::push(&mut self.rows, Row { name: copy(name)?, bounds })
    }

    fn add_column(&mut self, column: Column) {
        self.columns.push(column);
    }
}

//! The type field with which Firmament, a cluster scheduler, ends the lines of a `p min` file.
//!
//! A field too many is more often a mistake, such as a blank within a number. So it counts as a
//! type only if it is a small whole number, and every node line has one. The arc lines may then
//! have one too, but again all of them or none.

use super::fields::Fields;
use crate::format::error::ReadError;

#[derive(Default)]
pub(super) struct TypeFields {
    nodes: Lines,
    arcs: Lines,
}

/// What the lines of one kind have shown so far.
#[derive(Default)]
enum Lines {
    #[default]
    Unseen,
    Untyped,
    Typed {
        count: usize,
        /// The refusal of the first one, in case its last field turns out to be no type.
        surplus: ReadError,
    },
}

impl TypeFields {
    pub fn on_arcs(&self) -> bool {
        matches!(self.arcs, Lines::Typed { .. })
    }

    /// Passes the type, if one follows the supply.
    pub fn end_node(&mut self, fields: &mut Fields<'_, '_>) -> Result<(), ReadError> {
        self.nodes.pass_type(fields)?;
        if let Lines::Typed { count: 2, surplus } = &self.nodes {
            let text = format_args!("extra last field ignored, as Firmament's node or arc type");
            fields.scanner.warn_at(surplus.line(), text);
        }
        Ok(())
    }

    /// Passes the type, if one follows the cost.
    pub fn end_arc(&mut self, fields: &mut Fields<'_, '_>) -> Result<(), ReadError> {
        match self.nodes {
            Lines::Typed { .. } => self.arcs.pass_type(fields),
            Lines::Unseen | Lines::Untyped => Ok(()),
        }
    }

    /// Call this after the node lines. A single one with an extra field shows no pattern.
    pub fn check_nodes(&self) -> Result<(), ReadError> {
        match &self.nodes {
            Lines::Typed { count: 1, surplus } => Err(surplus.clone()),
            _ => Ok(()),
        }
    }
}

impl Lines {
    /// A field that is no type stays where it is, for `Fields::end_line` to refuse.
    fn pass_type(&mut self, fields: &mut Fields<'_, '_>) -> Result<(), ReadError> {
        if matches!(self, Lines::Untyped) {
            return Ok(());
        }
        let has_more = fields.has_more()?;
        match (&mut *self, has_more && only_type_follows(fields)?) {
            (Lines::Typed { count, .. }, true) => *count += 1,
            (_, true) => *self = Lines::Typed { count: 1, surplus: fields.too_many_fields() },
            (Lines::Typed { surplus, .. }, false) if !has_more => {
                let line = fields.scanner.line;
                let remedy = format!("if this is a type field, line {line} needs one too");
                return Err(surplus.clone().remedy(remedy.as_str()));
            }
            (_, false) => {
                *self = Lines::Untyped;
                return Ok(());
            }
        }
        fields.word().map(drop)
    }
}

/// Three digits could be the thousands of the number before.
fn only_type_follows(fields: &mut Fields<'_, '_>) -> Result<bool, ReadError> {
    // A last line without its end may be followed by Ctrl-Z.
    let mut words = fields.words_ahead()?.map(|word| word.strip_suffix(b"\x1A").unwrap_or(word));
    let is_type = matches!(words.next(), Some([b'0'..=b'9'] | [b'1'..=b'9', b'0'..=b'9']));
    Ok(is_type && words.all(<[u8]>::is_empty))
}

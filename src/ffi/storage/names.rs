//! Names: what GLPK allows, and where they are kept.

use super::slots::Slots;
use crate::base::memory::OutOfMemory;
use crate::ffi::env::ledger::Charge;
use crate::ffi::failure::Shortage;
use std::ffi::c_char;
use std::ptr;

const MAX_LENGTH: usize = 255;

/// A valid name, of 1 to 255 bytes.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Name<'a>(&'a [u8]);

#[derive(Clone, Copy)]
pub(in crate::ffi) enum BadName {
    TooLong,
    ControlCharacter,
}

impl BadName {
    pub fn text(self) -> &'static str {
        match self {
            BadName::TooLong => "name too long",
            BadName::ControlCharacter => "name contains invalid character(s)",
        }
    }
}

impl<'a> Name<'a> {
    /// `None` for no text or an empty one, which erase a name.
    pub fn check(text: Option<&'a [u8]>) -> Result<Option<Self>, BadName> {
        match text.unwrap_or_default() {
            [] => Ok(None),
            text if text.iter().take(MAX_LENGTH + 1).any(u8::is_ascii_control) => {
                Err(BadName::ControlCharacter)
            }
            text if text.len() > MAX_LENGTH => Err(BadName::TooLong),
            text => Ok(Some(Name(text))),
        }
    }
}

/// Slots for each length, in steps of 8 bytes.
#[derive(Default)]
pub(super) struct NameStore(Vec<Slots>);

impl NameStore {
    /// A copy as a C string; NULL for no name.
    pub fn copy(
        &mut self,
        name: Option<Name<'_>>,
        charge: &mut Charge,
    ) -> Result<*mut c_char, Shortage> {
        let Some(Name(text)) = name else { return Ok(ptr::null_mut()) };
        let class = text.len() / 8;
        while self.0.len() <= class {
            self.0.try_reserve(1).map_err(OutOfMemory::from)?;
            self.0.push(Slots::new(8 * (self.0.len() + 1)));
        }
        let slot = self.0[class].take(charge)?;
        // SAFETY: the slot is longer than the text, and was not in use.
        unsafe {
            slot.copy_from_nonoverlapping(text.as_ptr(), text.len());
            slot.add(text.len()).write(0);
        }
        Ok(slot.cast())
    }

    /// # Safety
    /// `name` came from `copy` and is not used again.
    pub unsafe fn release(&mut self, name: *mut c_char) {
        if !name.is_null() {
            // SAFETY: by the contract; the length gives the class it was taken from.
            unsafe { self.0[libc::strlen(name) / 8].release(name.cast()) };
        }
    }
}

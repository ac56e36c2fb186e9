//! Reads the dynamic section of a loaded ELF object: what it defines, needs and has bound.

use std::ffi::{CStr, c_char};
use std::ops::Range;
use std::ptr::with_exposed_provenance as pointer;

const DT_NEEDED: usize = 1;
const DT_PLTRELSZ: usize = 2;
const DT_HASH: usize = 4;
const DT_STRTAB: usize = 5;
const DT_SYMTAB: usize = 6;
const DT_RELA: usize = 7;
const DT_RELASZ: usize = 8;
const DT_SONAME: usize = 14;
const DT_REL: usize = 17;
const DT_RELSZ: usize = 18;
const DT_PLTREL: usize = 20;
const DT_JMPREL: usize = 23;
const DT_GNU_HASH: usize = 0x6FFF_FEF5;
const STT_FUNC: u8 = 2;

const WORD: usize = size_of::<usize>();

#[repr(C)]
struct Symbol {
    name: u32,
    #[cfg(target_pointer_width = "32")]
    value_and_size: [usize; 2],
    info: u8,
    other: u8,
    /// 0 if the object only refers to the symbol.
    section: u16,
    #[cfg(target_pointer_width = "64")]
    value_and_size: [usize; 2],
}

/// # Safety
/// An array of `T` that has this index is mapped at `table`.
unsafe fn item<T>(table: usize, index: usize) -> T {
    // SAFETY: by the contract.
    unsafe { pointer::<T>(table).add(index).read_unaligned() }
}

#[derive(Clone, Copy)]
enum Index {
    Gnu(usize),
    SystemV(usize),
}

/// An object's dynamic symbols.
#[derive(Clone, Copy)]
pub(super) struct Symbols {
    bias: usize,
    table: usize,
    strings: usize,
    index: Index,
}

impl Symbols {
    /// The address of a function that the object itself defines.
    ///
    /// # Safety
    /// The object is still loaded.
    pub unsafe fn function(&self, name: &CStr) -> Option<usize> {
        // SAFETY: the tables are mapped, and the loader has trusted them too.
        unsafe {
            let defined = |number: usize| {
                let Symbol { name: start, info, section, value_and_size: [value, _], .. } =
                    item(self.table, number);
                (section != 0 && info & 15 == STT_FUNC && self.text(start as usize) == name)
                    .then_some(self.bias.wrapping_add(value))
            };
            let word = |table: usize, place: usize| item::<u32>(table, place) as usize;
            match self.index {
                // The chains have a word for each symbol.
                Index::SystemV(index) => (1..word(index, 1)).find_map(defined),
                Index::Gnu(index) => {
                    let step =
                        |hash: u32, &byte| hash.wrapping_mul(33).wrapping_add(u32::from(byte));
                    let hash = name.to_bytes().iter().fold(5381, step) as usize;
                    let [bucket_count, first_hashed, filter_size] =
                        [0, 1, 2].map(|place| word(index, place));
                    let buckets = index + 16 + filter_size * WORD;
                    let mut number = word(buckets, hash.checked_rem(bucket_count)?);
                    while number >= first_hashed.max(1) {
                        // The lowest bit ends the chain.
                        let link = word(buckets, bucket_count + number - first_hashed);
                        let found = (link | 1 == hash | 1).then(|| defined(number)).flatten();
                        if found.is_some() || link & 1 == 1 {
                            return found;
                        }
                        number += 1;
                    }
                    None
                }
            }
        }
    }

    /// # Safety
    /// The object is loaded for `'a`, and `start` is a place in its string table.
    unsafe fn text<'a>(&self, start: usize) -> &'a CStr {
        // SAFETY: by the contract.
        unsafe { CStr::from_ptr(pointer::<c_char>(self.strings + start)) }
    }
}

/// An object that stays loaded for `'a`.
pub(super) struct Object<'a> {
    path: &'a CStr,
    /// What was added to its addresses.
    bias: usize,
    pub span: Range<usize>,
    /// Tags with their values.
    dynamic: &'a [[usize; 2]],
}

impl<'a> Object<'a> {
    /// # Safety
    /// The arguments describe an object that stays loaded for `'a`.
    #[cfg_attr(not(target_os = "linux"), expect(dead_code))]
    pub unsafe fn new(
        path: &'a CStr,
        bias: usize,
        span: Range<usize>,
        dynamic: Option<usize>,
    ) -> Self {
        // SAFETY: the dynamic section is an array of pairs, which ends with the tag 0.
        let dynamic = dynamic.map_or(&[][..], |start| unsafe {
            let count = (0..).take_while(|&place| item::<usize>(start, 2 * place) != 0).count();
            std::slice::from_raw_parts(pointer(start), count)
        });
        Object { path, bias, span, dynamic }
    }

    fn values(&self, tag: usize) -> impl Iterator<Item = usize> {
        self.dynamic.iter().filter(move |entry| entry[0] == tag).map(|entry| entry[1])
    }

    fn value(&self, tag: usize) -> Option<usize> {
        self.values(tag).next()
    }

    /// glibc adds the bias to the addresses in a writable dynamic section; musl never does.
    fn address(&self, tag: usize) -> Option<usize> {
        let value = self.value(tag)?;
        Some(if self.span.contains(&value) { value } else { self.bias.wrapping_add(value) })
    }

    pub fn symbols(&self) -> Option<Symbols> {
        let gnu = self.address(DT_GNU_HASH).map(Index::Gnu);
        Some(Symbols {
            bias: self.bias,
            table: self.address(DT_SYMTAB)?,
            strings: self.address(DT_STRTAB)?,
            index: gnu.or_else(|| self.address(DT_HASH).map(Index::SystemV))?,
        })
    }

    fn names(&self, tag: usize) -> impl Iterator<Item = &'a CStr> {
        let symbols = self.symbols();
        // SAFETY: the value of such a tag is a place in the string table.
        self.values(tag).filter_map(move |start| Some(unsafe { symbols?.text(start) }))
    }

    /// The names of the libraries that it was linked with.
    pub fn needs(&self) -> impl Iterator<Item = &'a CStr> {
        self.names(DT_NEEDED)
    }

    /// Whether it can be the library that another needs under this name.
    pub fn answers_to(&self, name: &CStr) -> bool {
        let file = |path: &CStr| path.to_bytes().iter().rposition(|&byte| byte == b'/');
        let [own, wanted] = [self.path, name]
            .map(|path| &path.to_bytes()[file(path).map_or(0, |slash| slash + 1)..]);
        own == wanted || self.names(DT_SONAME).any(|soname| soname == name)
    }

    /// The symbols with this prefix that it refers to, each with the address that it now has
    /// for it. Until a lazy reference is first used, that address is inside the object.
    pub fn bindings(&self, prefix: &[u8]) -> impl Iterator<Item = (&'a CStr, usize)> {
        let symbols = self.symbols();
        let kind_of_calls = self.value(DT_PLTREL).unwrap_or(DT_REL);
        [
            (DT_JMPREL, DT_PLTRELSZ, kind_of_calls),
            (DT_RELA, DT_RELASZ, DT_RELA),
            (DT_REL, DT_RELSZ, DT_REL),
        ]
        .into_iter()
        .filter_map(|(table, size, kind)| {
            let (start, words) = (self.address(table)?, if kind == DT_RELA { 3 } else { 2 });
            Some((start..start + self.value(size)?).step_by(words * WORD))
        })
        .flatten()
        // SAFETY: a relocation starts with a place in the object, and a symbol's number.
        .filter_map(move |relocation| unsafe {
            let [place, info] = item::<[usize; 2]>(relocation, 0);
            let number = Some(info >> if WORD == 8 { 32 } else { 8 }).filter(|&n| n != 0)?;
            let name = symbols?.text(item::<Symbol>(symbols?.table, number).name as usize);
            name.to_bytes()
                .starts_with(prefix)
                .then(|| (name, item(self.bias.wrapping_add(place), 0)))
        })
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;
    use crate::ffi::host::loader::with_objects;

    #[test]
    fn every_index_finds_the_functions_that_the_c_library_defines() {
        let getpid = libc::getpid as *const () as usize;
        let check = |objects: &[Object<'_>]| {
            let library = objects.iter().find(|object| object.span.contains(&getpid)).unwrap();
            assert!(objects[0].needs().any(|name| library.answers_to(name)));
            assert!(objects[0].bindings(b"getp").any(|binding| binding == (c"getpid", getpid)));
            let symbols = library.symbols().unwrap();
            let older = library.address(DT_HASH).map(Index::SystemV);
            for index in older.into_iter().chain([symbols.index]) {
                // SAFETY: the library is loaded.
                let find = |name| unsafe { Symbols { index, ..symbols }.function(name) };
                assert_eq!(
                    [c"getpid", c"environ", c"glp_free"].map(find),
                    [Some(getpid), None, None]
                );
            }
        };
        // A panic could not leave the loader's frames.
        let outcome = with_objects(|objects| std::panic::catch_unwind(|| check(objects)));
        assert!(outcome.unwrap().is_ok());
    }
}

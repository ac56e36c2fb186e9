//! Drives the C interface from arbitrary bytes, for the fuzz targets and for seeded tests.
//! Any broken expectation is a panic.

mod edits;
mod readers;
mod sample;

pub use edits::edits;
pub use readers::readers;

#[cfg(test)]
mod tests {
    use crate::base::testing::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn edited_graphs_match_a_model(bytes in prop::collection::vec(any::<u8>(), 0..600)) {
            super::edits(&bytes);
        }

        #[test]
        fn files_of_likely_words_are_read_or_refused(
            header in "p (min|max|asn|edge) 4 [0-2]\n(n 1( s\nn 4 t| 2\nn 4 -2)?\n)?|4 [0-2]\n",
            lines in prop::collection::vec("([aaen] )?[12] [0-4]( [0-2] [2-9] -?[0-9]| [0-9](\\.5|e30)?| inf)?\n", 0..4),
        ) {
            super::readers((header + &lines.concat()).as_bytes());
        }

        #[test]
        fn binary_files_are_read_or_refused(
            preamble in "(c\n)?p (edge|min) [0-9] [0-9]\n([nv] [12] 5\n)?",
            rows in prop::collection::vec(any::<u8>(), 0..12),
        ) {
            super::readers(&[format!("{}\n{preamble}", preamble.len()).as_bytes(), &rows].concat());
        }
    }
}

//! Which methods a problem gets.

use crate::base::plan;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Auction,
}

impl plan::Method for Method {
    const PROBLEM: &'static str = "asn";
    const CLASSIC: &'static str = "out-of-kilter";
    const ALL: &'static [(Self, &'static str, &'static str)] =
        &[(Method::Auction, "auction", "any problem")];
    const GENERAL: &'static [Self] = &[Method::Auction];
}

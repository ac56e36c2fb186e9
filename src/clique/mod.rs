//! Maximum-weight clique.

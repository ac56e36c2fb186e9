//! The NETGEN, GRIDGEN and RMFGEN network generators.

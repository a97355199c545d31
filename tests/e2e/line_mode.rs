//! Line mode and search against real shells, in both clients.

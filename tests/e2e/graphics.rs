//! Choosing a graphics device, and getting over its faults.

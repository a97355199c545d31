//! Other terminals' themes and configs, and included files.

//! Recursion that cannot overflow the native stack.

/// Runs `work` with enough native stack for one more level of code. The nesting limit bounds how
/// many levels there can be.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, work)
}

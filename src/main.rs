//! The `leval` command.

/// Every thunk and pair is an allocation, so the allocator's speed is much of the evaluator's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    leval::run_command_line()
}

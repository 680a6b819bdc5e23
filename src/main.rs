//! The `leval` command.

#[global_allocator]
static ALLOCATOR: leval::Allocator = leval::Allocator;

fn main() -> std::process::ExitCode {
    leval::run_command_line()
}

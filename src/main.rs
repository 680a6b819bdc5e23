//! The `leval` command.

#[cfg(not(system_allocator))]
#[global_allocator]
static ALLOCATOR: leval::Allocator = leval::Allocator;

fn main() -> std::process::ExitCode {
    let status = leval::run_command_line();
    leval::Allocator::leave_pages_to_the_system();
    status
}

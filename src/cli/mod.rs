//! The `leval` command: arguments, the terminal and `--test`.

mod arguments;
mod interrupt;
mod page_file;
mod program;
mod streams;
mod terminal;
mod testing;
mod usage;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::Arc;

use crate::console::repl::Repl;
use crate::console::{PROGRAM_ERROR, WRONG_CALL, is_final};
use crate::fault::FaultKind;
use crate::runtime::LateAssignment;
use arguments::Arguments;
use page_file::PageFile;
use program::Program;
use terminal::Terminal;

/// Does what the process's arguments ask.
pub fn run_command_line() -> ExitCode {
    let status = match Arguments::of_this_process() {
        Ok(Arguments { completions: Some(shell), .. }) => {
            Ok(shown(usage::print_completions(shell)))
        }
        Ok(Arguments { man: true, .. }) => Ok(shown(usage::print_man_page())),
        Ok(Arguments { test_worker: true, .. }) => testing::serve(),
        Ok(arguments) if arguments.test => testing::run(&arguments),
        Ok(arguments) => run(&arguments),
        Err(error) if error.use_stderr() => Err(usage::wrong_call(&error)),
        Err(help_or_version) => Ok(shown(help_or_version.print())),
    };
    ExitCode::from(status.unwrap_or_else(|error| {
        complain(&error);
        WRONG_CALL
    }))
}

/// Gives the exit status. An error is a wrong call or an unreadable file.
fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let program = Program::gather(arguments)?;
    if arguments.compare && program.interactive {
        anyhow::bail!("--compare needs a FILE or -e; in the REPL, use :compare EXPR");
    }
    let page = arguments.html.as_deref().map(PageFile::open);
    let page = page.transpose()?.map(Arc::new);
    let mut console = streams::standard_console(arguments.settings.options(program.language()));
    let runtime = &mut console.session.runtime;
    let has_file = !arguments.program.is_empty();
    if has_file && arguments.settings.chooses_no_order() && program.language().is_none() {
        runtime.late_assignment = LateAssignment::Watched;
    }
    runtime.system.set_command_line(program.command_line);
    let on_terminal = program.interactive && io::stdin().is_terminal();
    interrupt::listen(runtime.limits.interrupt.clone(), on_terminal);

    console.start_tools(&arguments.settings);
    if let Some(page) = page.clone() {
        console.start_recording(page.data.clone());
        interrupt::before_exit(move || _ = save(&page));
    }

    let outcome = if arguments.compare {
        let table = console.compare_reading(&[], &program.texts, Box::new(io::stdin()));
        table.and_then(|table| Ok(console.session.write_line(&table)?)).map(|()| 0)
    } else if program.interactive {
        let keyboard = on_terminal.then(|| Terminal::attach(&console) as _);
        let mut repl = Repl::new(console, keyboard);
        let outcome = repl.run(program.texts);
        console = repl.into_console();
        outcome
    } else {
        let _watchdog = arguments.settings.timeout.map(interrupt::end_after);
        console.run_program(program.texts).map(|()| 0)
    };
    let was_interrupted = outcome.as_ref().is_err_and(|it| it.fault.kind == FaultKind::Interrupted);
    if outcome.as_ref().is_err_and(|it| !is_final(&it.fault)) {
        console.put_files_back();
    }
    let status = console.finish(outcome);
    console.session.runtime.memory.leave_to_the_system();
    let saved = page.is_none_or(|page| save(&page));
    if was_interrupted {
        interrupt::die();
    }
    Ok(if saved { status } else { status.max(PROGRAM_ERROR) })
}

/// The exit status after printing a text about leval itself.
fn shown(printed: io::Result<()>) -> u8 {
    match printed.and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(&anyhow::Error::new(error).context("Cannot write the output"));
            PROGRAM_ERROR
        }
        _ => 0,
    }
}

/// Says whether the page was written.
fn save(page: &PageFile) -> bool {
    page.save().inspect_err(complain).is_ok()
}

fn complain(error: &anyhow::Error) {
    let _ = writeln!(io::stderr(), "error: {error:#}");
}

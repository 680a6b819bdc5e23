//! What the argument definitions say about calling `leval`: completions, the man page, and the
//! line for a wrong call.

use std::io::{self, Write};

use anyhow::anyhow;
use clap::error::ContextKind;
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::arguments::{Arguments, EXAMPLES};

const DESCRIPTION: &str = "\
leval runs Scheme in normal order: a procedure's operands wait until their values are needed, \
so lists may be infinite. With no FILE and no -e it starts a REPL, where :help describes the \
commands and every built-in name. Options come before FILE; what follows it goes to the program.";

const EXIT_STATUS: &str = "\
0 on success, 1 for an error in the program, 2 for a wrong call or an unreadable file, and 130 \
for Ctrl-C. A program can choose its own with (exit n).";

pub fn print_completions(shell: Shell) -> io::Result<()> {
    // The generator would offer hidden flags too.
    let all = Arguments::command();
    let visible = all.get_arguments().filter(|argument| !argument.is_hide_set());
    let mut command = Command::new("leval").version(env!("CARGO_PKG_VERSION")).args(visible);
    // It panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "leval", &mut script);
    io::stdout().write_all(&script)
}

pub fn print_man_page() -> io::Result<()> {
    let man = Man::new(Arguments::command());
    let output = &mut io::stdout();
    man.render_title(output)?;
    man.render_name_section(output)?;
    man.render_synopsis_section(output)?;
    Roff::new().control("SH", ["DESCRIPTION"]).text([roman(DESCRIPTION)]).to_writer(output)?;
    man.render_options_section(output)?;

    let mut ending = Roff::new();
    ending.control("SH", ["EXIT STATUS"]).text([roman(EXIT_STATUS)]);
    ending.control("SH", ["EXAMPLES"]);
    for (call, effect) in EXAMPLES.lines().filter_map(|line| line.trim().split_once("  ")) {
        ending.control("TP", []).text([bold(call)]).text([roman(effect.trim())]);
    }
    ending.to_writer(output)
}

/// The parser's complaint and its guess at what was meant, on one line.
pub fn wrong_call(error: &clap::Error) -> anyhow::Error {
    let report = error.to_string();
    let complaint = report.trim_start_matches("error: ").lines().take_while(|it| !it.is_empty());
    let complaint = complaint.map(str::trim).collect::<Vec<_>>().join(" ");
    match error.get(ContextKind::SuggestedArg).or(error.get(ContextKind::SuggestedValue)) {
        Some(guess) => anyhow!("{complaint}; did you mean {guess}?"),
        None => anyhow!("{complaint}; see leval --help"),
    }
}

//! A page has no flags, so advice that names one is given the page's own control.

const CONTROLS: &[(&str, &str)] = &[
    ("run with --strict-pairs or --strict", "choose strict in the strategy menu"),
    ("run it with --strict", "choose strict in the strategy menu"),
    ("run with --strict", "choose strict in the strategy menu"),
    ("run without --strict and --strict-pairs", "choose lazy in the strategy menu"),
    ("start leval with --", "use the strategy menu to choose "),
    ("as under --lazy", "as when the strategy menu says lazy"),
    ("`--lang ", "`#lang "),
    ("; --stats shows", "; :stats in the REPL shows"),
    ("--max-steps and --max-memory can", "the Stop button can"),
    (" (--max-memory)", ""),
    (" (--max-steps)", ""),
    ("under --sandbox", "in the playground"),
    ("--sandbox reads", "the playground reads"),
    ("; at the shell, write leval --help", ""),
];

pub fn name_controls(message: &mut String) {
    for (flag, control) in CONTROLS {
        *message = message.replace(flag, control);
    }
}

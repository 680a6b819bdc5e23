//! Takes the output of a piped REPL apart at its prompts.

/// What the REPL printed between two input prompts, less its own headings.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reply {
    /// By the program, before the value. The REPL ends a last line that was left open.
    pub printed: String,
    pub value: Option<String>,
    pub error: Option<String>,
}

/// The replies that a further prompt follows. One without was cut short by a crash or a hang.
pub fn replies(stdout: &str) -> Vec<Reply> {
    let mut finished = Vec::new();
    let mut current: Option<Reply> = None;
    for line in stdout.lines() {
        let heading = line.strip_prefix(";;; L-Eval ");
        match (heading.or(line.strip_prefix(";;; M-Eval ")), &mut current) {
            (Some("input:"), _) => finished.extend(current.replace(Reply::default())),
            (_, None) => {}
            (Some("value:"), Some(reply)) => _ = reply.value.get_or_insert_default(),
            (Some("error:"), Some(reply)) => reply.error = Some(String::new()),
            (_, Some(Reply { printed, value, error })) => {
                error.as_mut().or(value.as_mut()).unwrap_or(printed).extend([line, "\n"]);
            }
        }
    }
    finished
}

/// Text as it can be compared with the REPL's, which starts each of its prompts on a new line.
pub fn without_line_ends(text: &str) -> String {
    text.replace('\n', "")
}

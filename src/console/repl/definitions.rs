//! Loads files, and remembers definitions as text so that a fresh session can make them again.

use std::path::{Path, PathBuf};

use super::input::Input;
use super::{Outcome, Repl};
use crate::base::source::{Span, quote};
use crate::compile::location::Location;
use crate::console::Text;
use crate::eval::Failure;
use crate::fault::{Fault, FaultKind};
use crate::heap::ResultUse;
use crate::limits::Limits;
use crate::options::{Options, Strategy};
use crate::session::{Evaluated, Forms, Ports, Session, TopLevelForm, explain};

/// A definition that ended under one strategy may not under another.
const REPLAY_STEPS: u64 = 5_000_000;

/// How many characters of a definition a message quotes.
const QUOTE_WIDTH: usize = 48;

#[derive(Default)]
pub struct Definitions {
    /// In the order that they were made, each with the number of its first line.
    made: Vec<(Text, usize)>,
    files: Vec<PathBuf>,
    /// Those of them that the command line named, which alone the sandbox may read from disk.
    named: Vec<PathBuf>,
}

impl Definitions {
    /// Keeps a form that has been evaluated, if it is a definition, an assignment or a `load`.
    pub fn note(
        &mut self,
        form: &TopLevelForm,
        evaluated: &Evaluated,
        session: &Session,
        input: &Input,
    ) {
        if evaluated.is_definition || is_load(form) {
            let text = Text::of_form(form, session);
            input.0.iter().for_each(|keyboard| keyboard.defined(&text, form.line));
            self.made.push((text, form.line));
        }
    }

    pub fn texts(&self) -> Vec<Text> {
        self.made.iter().map(|(text, _)| text.clone()).collect()
    }

    fn note_file(&mut self, path: &Path) {
        if !self.files.iter().any(|known| known == path) {
            self.files.push(path.into());
        }
    }

    /// Makes each definition in `session`, unseen and unheard. Gives a line on each that fails.
    fn replay(&self, session: &mut Session) -> Result<Vec<String>, Failure> {
        let steps = session.runtime.options.max_steps.unwrap_or(REPLAY_STEPS);
        let mut limits = Limits::new(
            &Options { max_steps: Some(steps), ..session.runtime.options },
            session.runtime.memory.clone(),
        );
        limits.interrupt = session.runtime.limits.interrupt.clone();
        let limits = std::mem::replace(&mut session.runtime.limits, limits);
        let (ports, observer) = (session.replace_ports(Ports::silent()), session.observer.take());
        let complaints = self.made.iter().map(|(text, line)| replay_one(session, text, *line));
        let complaints = complaints.filter_map(Result::transpose).collect();
        session.runtime.compiler.take_warnings();
        session.replace_ports(ports);
        (session.runtime.limits, session.observer) = (limits, observer);
        complaints
    }
}

fn replay_one(session: &mut Session, text: &Text, line: usize) -> Result<Option<String>, Failure> {
    for form in session.open(&text.name, text.text.clone(), text.path.clone(), line)? {
        let form = form?;
        session.runtime.limits.renew();
        let Err(failure) = session.evaluate(&form, ResultUse::AtOnce) else { continue };
        let reason = match failure.fault.kind {
            FaultKind::Interrupted => return Err(failure.within(form.span)),
            FaultKind::StepLimit | FaultKind::TimeLimit => "It ran too long".into(),
            _ => explain(&mut session.runtime, failure).fault.message.clone(),
        };
        let quoted = quote(form.span, &session.runtime.sources, QUOTE_WIDTH);
        return Ok(Some(format!("Left out {quoted}: {reason}")));
    }
    Ok(None)
}

fn is_load(form: &TopLevelForm) -> bool {
    form.datum.with(|_, datum| {
        let operator = datum.as_pair().and_then(|pair| pair.car().as_symbol());
        operator.is_some_and(|name| matches!(name.name(), "load" | "include" | "#%lang"))
    })
}

impl Repl {
    /// Loads a file that the command line named.
    pub(super) fn load_text(&mut self, text: Text) -> Outcome {
        text.path.iter().for_each(|path| self.definitions.note_file(path));
        self.definitions.named.extend(text.path.clone());
        let forms = self.console.session.open(&text.name, text.text, text.path, 1)?;
        self.evaluate_all(forms)
    }

    /// Runs a program as the command does, values and all, and keeps its definitions.
    #[cfg(feature = "playground")]
    pub fn run_text(&mut self, text: Text) -> Outcome {
        let Self { console, definitions, input, unprinted, .. } = self;
        console.run_text_noting(
            text,
            |form, evaluated, session| definitions.note(form, evaluated, session, input),
            |rest| *unprinted = Some(rest),
        )
    }

    /// Takes over the definitions of a session that was lost, each with its first line.
    #[cfg(feature = "playground")]
    pub fn restore(&mut self, made: Vec<(Text, usize)>) -> Outcome {
        self.definitions.made = made;
        self.define_again()
    }

    fn define_again(&mut self) -> Outcome {
        let complaints = self.definitions.replay(&mut self.console.session)?;
        let count = self.definitions.made.len();
        if count > 0 {
            self.say(&format!("Definitions made again: {} of {count}.", count - complaints.len()))?;
        }
        complaints.iter().try_for_each(|complaint| self.say(complaint))
    }

    /// Finds the file as `load` does.
    fn load_file(&mut self, path: &Path) -> Outcome {
        let runtime = &mut self.console.session.runtime;
        let is_named = self.definitions.named.iter().any(|named| named == path);
        let location = if runtime.options.sandbox && !is_named {
            Location::in_sandbox(path).ok_or_else(|| Fault::sandboxed(":load"))?
        } else {
            Location::find_program(path, Span::NONE, &runtime.sources)
                .unwrap_or_else(|| Location::Disk(path.into()))
        };
        let source = location.open(&mut runtime.sources);
        let source = source.map_err(|error| Fault::new(FaultKind::File, error.to_string()))?;
        self.definitions.note_file(path);
        self.evaluate_all(self.console.session.forms(source))?;
        self.say(&format!("Loaded {}", path.display()))
    }

    fn evaluate_all(&mut self, forms: Forms) -> Outcome {
        for form in forms {
            self.load_form(&form?)?;
        }
        Ok(())
    }

    pub(super) fn load_form(&mut self, form: &TopLevelForm) -> Outcome {
        let evaluated = self.console.evaluate(form)?;
        self.definitions.note(form, &evaluated, &self.console.session, &self.input);
        Ok(())
    }
}

pub fn load(repl: &mut Repl, name: &str) -> Outcome {
    let name = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(name);
    let at_home = name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    repl.load_file(&at_home.unwrap_or_else(|| name.into()))
}

pub fn reload(repl: &mut Repl) -> Outcome {
    let files = repl.definitions.files.clone();
    if files.is_empty() {
        return Err(Fault::general("No file has been loaded").help("write :load FILE").into());
    }
    files.iter().try_for_each(|path| repl.load_file(path))
}

pub fn change_strategy(repl: &mut Repl, name: &str) -> Outcome {
    let all = [Strategy::Lazy, Strategy::ByName, Strategy::Strict];
    let strategy = all.into_iter().find(|strategy| strategy.name() == name).unwrap_or_default();
    repl.unprinted = None;
    repl.console.restart(Options {
        strategy,
        overrides_language: true,
        ..repl.console.session.runtime.options
    });
    repl.say(&format!("The strategy is now {name}, in a fresh session."))?;
    repl.define_again()
}

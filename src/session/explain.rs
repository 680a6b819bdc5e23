//! Completes a failure for the reader: prints its irritants, and suggests what to try.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use super::printing;
use crate::base::port::OutputPort;
use crate::compile::collections::COLLECTIONS;
use crate::compile::library::{Index, is_internal};
use crate::datum::printer;
use crate::eval::{self, Failure, Link};
use crate::fault::FaultKind;
use crate::heap::Root;
use crate::left_out;
use crate::limits::Limits;
use crate::options::Options;
use crate::runtime::Runtime;

/// An irritant may be an infinite list, or one that never gives its next element.
const IRRITANT_ELEMENTS: usize = 20;
const IRRITANT_STEPS: u64 = 100_000;
const IRRITANT_TIME: Duration = Duration::from_millis(100);

/// A link that is on the stack this many times is what filled the memory.
const DEEP: usize = 1000;

const STRICT_ADVICE: &str =
    "\nif the program was written for an ordinary Scheme, run it with --strict";

/// Moves the irritants into the message, and adds what help it can.
pub fn explain(runtime: &mut Runtime, mut failure: Failure) -> Failure {
    failure.hold_sources(&runtime.sources);
    let fault = &mut failure.fault;
    for irritant in std::mem::take(&mut fault.irritants) {
        let text = irritant_text(runtime, &irritant);
        fault.message.extend([" ", &text]);
    }
    if let Some(message) = fault.unbound.as_deref().and_then(left_out::message) {
        fault.help = Some(message);
    }
    if let Some(hint) = super::hints::hint(runtime, fault) {
        fault.help = Some(hint);
    }
    if fault.help.is_none() {
        fault.help = match fault.kind {
            FaultKind::Unbound => fault.unbound.as_ref().and_then(|name| {
                advice_on_unbound(runtime, name)
                    .or_else(|| super::hints::on_assignment(runtime, name, fault.span))
            }),
            FaultKind::MemoryLimit => Some(advice_on_memory(&failure.chain).into()),
            FaultKind::StepLimit | FaultKind::TimeLimit => Some(
                "look for a loop that never ends, or for a walk to the end of an infinite list"
                    .into(),
            ),
            _ => None,
        };
    }
    runtime.late_assignment.advise_on(fault);
    if matches!(fault.kind, FaultKind::MemoryLimit | FaultKind::StepLimit | FaultKind::TimeLimit)
        && runtime.options.lazy_pairs()
    {
        fault.help.iter_mut().for_each(|help| help.push_str(STRICT_ADVICE));
    }
    failure
}

/// Forces what it can within a few steps, and otherwise shows what is there.
fn irritant_text(runtime: &mut Runtime, irritant: &Root) -> String {
    let timeout = runtime.options.timeout.map(|limit| limit.min(IRRITANT_TIME));
    let options = Options { max_steps: Some(IRRITANT_STEPS), timeout, ..runtime.options.clone() };
    let mut brief = Limits::new(&options, runtime.memory.clone());
    brief.interrupt = runtime.limits.interrupt.clone();
    let limits = std::mem::replace(&mut runtime.limits, brief);
    let port = Rc::new(RefCell::new(OutputPort::string()));
    let job = printing(runtime, port.clone(), irritant, IRRITANT_ELEMENTS, true);
    let printed = job.map_err(Failure::from).and_then(|job| eval::run(job, runtime, None));
    runtime.limits = limits;
    match (printed, port.borrow().contents()) {
        (Ok(_), Some(text)) => String::from_utf8_lossy(text).into_owned(),
        _ => irritant.with(|_, value| printer::peek(value, IRRITANT_ELEMENTS)),
    }
}

fn advice_on_unbound(runtime: &Runtime, name: &str) -> Option<String> {
    let compiler = &runtime.compiler;
    if compiler.is_keyword(name) && compiler.user_definitions().iter().any(|it| it == name) {
        return Some(format!(
            "`{name}` is a macro, so it has no value of its own; define a macro before the code \
             that uses it"
        ));
    }
    if compiler.is_keyword(name) {
        return Some(format!("`{name}` is a special form, so it has no value of its own"));
    }
    let known = compiler.visible_names();
    let folded = name.to_lowercase();
    if folded != name && known.contains(&folded) {
        return Some(format!(
            "names are case-sensitive: write `{folded}`, or start the file with #!fold-case"
        ));
    }
    if !runtime.options.lazy_pairs() && Index::new(true).get(name).is_some() {
        return Some(format!("`{name}` exists only where pairs are lazy, as under --lazy"));
    }
    let offering =
        COLLECTIONS.iter().filter(|it| !is_internal(name) && it.owner_of(name).is_some());
    let requests: Vec<_> = offering.map(|it| format!("`{}`", it.request)).collect();
    if !requests.is_empty() {
        return Some(format!("`{name}` comes with {}", requests.join(", or with ")));
    }
    let length = name.chars().count();
    let nearest = known
        .iter()
        .filter(|known| known.chars().count().abs_diff(length) <= 3 && *known != name)
        .map(|known| (strsim::osa_distance(&folded, &known.to_lowercase()), known))
        .filter(|(distance, _)| *distance <= (length / 3).min(3))
        .min()?;
    Some(format!("did you mean `{}`?", nearest.1))
}

fn advice_on_memory(chain: &[(Link, usize)]) -> &'static str {
    match chain.iter().max_by_key(|(_, count)| count).filter(|(_, count)| *count >= DEEP) {
        Some((Link::Waiting(_), _)) => "look for a recursion that never reaches its base case",
        Some((Link::Forcing { .. }, _)) => {
            "thunks wait on one another in a long chain; --stats shows where they are made"
        }
        None => {
            "look for a list that is kept as it grows, or for thunks that pile up; --stats shows where"
        }
    }
}

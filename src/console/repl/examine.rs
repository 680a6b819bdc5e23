//! The commands that look at values and at how they are computed.

use super::{Outcome, Repl};
use crate::base::clock::Instant;
use crate::console::Text;
use crate::datum::printer;
use crate::eval::Job;
use crate::fault::Fault;
use crate::heap::Value;
use crate::inspect::Detail;
use crate::runtime::Profile;
use crate::runtime::Runtime;
use crate::session::TopLevelForm;

/// How many elements of an expansion are shown. A literal in it may be circular.
const EXPANSION_LIMIT: usize = 10_000;

pub fn peek(repl: &mut Repl, form: &TopLevelForm) -> Outcome {
    let session = &mut repl.console.session;
    let evaluated = session.evaluate_unforced(form).map_err(|it| it.within(form.span))?;
    repl.definitions.note(form, &evaluated, session, &repl.input);
    let limit = session.runtime.options.print_limit;
    let text = evaluated.value.with(|_, value| printer::peek(value, limit));
    repl.announce("value")?;
    repl.say(&text)
}

pub fn more(repl: &mut Repl) -> Outcome {
    let rest = repl.unprinted.as_ref().ok_or_else(|| Fault::general("No list has been printed"))?;
    let job = rest.with(Job::force);
    let rest = repl.console.session.run(job)?;
    if rest.with(|_, rest| rest == Value::NIL) {
        return repl.say("The list has no more elements.");
    }
    repl.show(rest.clone())?;
    if rest.with(|_, rest| rest.as_pair().is_none()) {
        // That was what follows the dot.
        repl.unprinted = Some(rest.with(|heap, _| heap.root(Value::NIL)));
    }
    Ok(())
}

pub fn expand(repl: &mut Repl, form: &TopLevelForm) -> Outcome {
    let Runtime { compiler, sources, limits, .. } = &mut repl.console.session.runtime;
    let text = form.datum.with(|heap, datum| {
        let core = compiler.expand(heap, datum, form.span, compiler.user(heap), sources, limits);
        core.map(|core| printer::peek(core, EXPANSION_LIMIT))
    })?;
    repl.say(&text)
}

pub fn reduce(repl: &mut Repl, form: &TopLevelForm) -> Outcome {
    let evaluated = repl.console.reduce(form)?;
    repl.conclude(form, evaluated)
}

/// Printing is timed too, as that is when a lazy list does its work.
pub fn time(repl: &mut Repl, form: &TopLevelForm) -> Outcome {
    let (start, steps) = (Instant::now(), repl.console.session.runtime.limits.steps());
    let collections = repl.console.session.runtime.memory.usage().collections;
    let answered = repl.answer(form);
    let seconds = start.elapsed().as_secs_f64();
    let steps = repl.console.session.runtime.limits.steps() - steps;
    let collections = repl.console.session.runtime.memory.usage().collections - collections;
    repl.recover(answered)?;
    repl.say(&format!("Time: {seconds:.3} s; steps: {steps}; collections: {collections}"))
}

pub fn profile(repl: &mut Repl, form: &TopLevelForm) -> Outcome {
    let earlier = repl.console.session.runtime.profile.replace(Profile::new());
    let answered = repl.answer(form);
    let own = std::mem::replace(&mut repl.console.session.runtime.profile, earlier);
    repl.recover(answered)?;
    repl.say(own.map(|profile| profile.report()).unwrap_or_default().trim_end())
}

pub fn compare(repl: &mut Repl, form: &TopLevelForm) -> Outcome {
    let text = Text::of_form(form, &repl.console.session);
    let table = repl.console.compare(&repl.definitions.texts(), &text)?;
    repl.say(&table)
}

pub fn trace(repl: &mut Repl, word: &str) -> Outcome {
    let (detail, state) = match word {
        "on" => (Some(Detail::Program), "on"),
        "all" => (Some(Detail::Library), "on, for the library too"),
        _ => (None, "off"),
    };
    repl.console.set_tracing(detail);
    repl.say(&format!("Tracing is {state}."))
}

/// Counting slows evaluation, so it starts only when it is first asked for.
pub fn statistics(repl: &mut Repl, word: &str) -> Outcome {
    match (word, repl.console.statistics()) {
        ("off", _) => {
            repl.console.stop_statistics();
            return repl.say("Counting is off.");
        }
        ("", Some(report)) => return repl.say(&report),
        ("", None) => {
            let (steps, usage) = (
                repl.console.session.runtime.limits.steps(),
                repl.console.session.runtime.memory.usage(),
            );
            let (collections, heap) = (usage.collections, megabytes(usage.bytes));
            repl.say(&format!("Steps so far: {steps}; collections: {collections}; heap: {heap}"))?;
        }
        _ => {}
    }
    repl.console.start_statistics();
    repl.say("Counting thunks and calls from now on: :stats shows them, and :stats off stops.")
}

pub fn megabytes(bytes: usize) -> String {
    format!("{:.1} MB", bytes as f64 / f64::from(1 << 20))
}

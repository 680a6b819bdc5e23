//! Finds the names of the variables that a thunk of the library's has captured, as it has no frame
//! to show them. Analysis leaves only slot numbers, but each use of a slot knows its text.

use crate::base::source::SourceMap;
use crate::heap::{Code, Lambda, NodeKind, Place, Slot, State, Thunk, Value};

/// How many expressions are searched.
const BUDGET: usize = 100;

/// For each slot of an activation, which of the captures in question it holds.
type Slots = Vec<Option<usize>>;

/// Variables, each with its name.
pub type Variables<'h> = Vec<(String, Value<'h>)>;

/// A thunk that has started to run no longer has any.
pub fn of_thunk<'h>(thunk: Thunk<'h>, sources: &SourceMap) -> Variables<'h> {
    let (State::Delayed(operand, held) | State::ByName(operand, held)) = thunk.state() else {
        return Vec::new();
    };
    named(search(operand.body, (0..held.len()).map(Some).collect(), held.len(), sources), held)
}

fn named<'h>(names: Vec<Option<String>>, held: &'h [Slot<'h>]) -> Variables<'h> {
    let contents = |value: Value<'h>| value.as_cell().map_or(value, Slot::get);
    names.into_iter().zip(held).filter_map(|(name, it)| Some((name?, contents(it.get())))).collect()
}

/// In a procedure's activation, its captures follow itself and its arguments.
fn after_arguments(lambda: &Lambda<'_>, captures: Slots) -> Slots {
    [vec![None; 1 + lambda.required.len() + usize::from(lambda.rest.is_some())], captures].concat()
}

fn search(body: Code<'_>, slots: Slots, count: usize, sources: &SourceMap) -> Vec<Option<String>> {
    let mut names = vec![None; count];
    let mut work = vec![(body, slots)];
    for _ in 0..BUDGET {
        let Some((code, slots)) = work.pop() else { break };
        let capture = |slot: &u32| slots.get(*slot as usize).copied().flatten();
        let inner = |captures: &[u32]| captures.iter().map(capture).collect::<Slots>();
        let mut name = |slot: &u32, name: &str| {
            // A variable that a macro made up has the span of the whole form.
            if let Some(index) =
                capture(slot).filter(|_| !name.is_empty() && !name.starts_with(['(', '[']))
            {
                names[index] = Some(name.to_owned());
            }
        };
        let mut parts = Vec::new();
        match &code.get().kind {
            NodeKind::Local(slot) => name(slot, sources.text(code.span)),
            NodeKind::Variable(Place::Cell { slot, name: symbol, .. }) => name(slot, symbol.name()),
            NodeKind::Lambda(lambda) => {
                work.push((lambda.body, after_arguments(lambda, inner(&lambda.captures))));
            }
            NodeKind::If { test, consequent, alternative } => {
                parts.extend([test, consequent, alternative])
            }
            NodeKind::Or { first, rest } | NodeKind::Sequence { first, rest, .. } => {
                parts.extend([first, rest])
            }
            NodeKind::Assign { value, .. } => parts.push(value),
            NodeKind::Bind { value, body, .. } => parts.extend([value, body]),
            NodeKind::Let { operand, body, .. } => {
                work.push((operand.body, inner(&operand.captures)));
                parts.push(body);
            }
            NodeKind::Delay { operand, .. } => work.push((operand.body, inner(&operand.captures))),
            NodeKind::Declare { body, .. } | NodeKind::Enclose { body, .. } => parts.push(body),
            NodeKind::Call(call) => {
                let operands = call.operands.iter().take(BUDGET);
                work.extend(operands.map(|operand| (operand.body, inner(&operand.captures))));
                parts.push(&call.operator);
            }
            _ => {}
        }
        work.extend(parts.into_iter().map(|part| (*part, slots.clone())));
    }
    names
}

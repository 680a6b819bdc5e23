//! Watches for the first assignment that runs inside a delayed operand. That is the usual reason
//! why a program for an ordinary Scheme goes wrong under the lazy default.

use crate::base::source::Span;
use crate::fault::Fault;
use crate::heap::{Control, Task};

/// The frames at each end of the stack that are searched, so that a deep one costs no more.
const SEARCHED: usize = 64;

const STRATEGY_ADVICE: &str =
    "run with --strict for an ordinary Scheme's order, or with --lazy to keep this one";

#[derive(Default, Clone, Copy, PartialEq, Eq)]
pub enum LateAssignment {
    #[default]
    Unwatched,
    Watched,
    Seen {
        assignment: Span,
        operand: Span,
    },
    Reported,
}

impl LateAssignment {
    #[inline]
    pub fn notice(&mut self, assignment: Span, control: &Control<'_>) {
        if *self == Self::Watched
            && assignment.is_user()
            && let Some(operand) = operand_under_way(control)
        {
            *self = Self::Seen { assignment, operand };
        }
    }

    /// A value that needs itself often comes of an operand that has waited past an assignment.
    pub fn advise_on(self, fault: &mut Fault) {
        if self != Self::Unwatched && fault.message.ends_with("depends on itself") {
            fault.help.iter_mut().for_each(|help| help.extend(["\n", STRATEGY_ADVICE]));
        }
    }

    /// Gives it only once.
    pub fn take_warning(&mut self) -> Option<Fault> {
        let Self::Seen { assignment, operand } = *self else { return None };
        *self = Self::Reported;
        let message = "This assignment ran inside a delayed operand, so it may have run later than in an ordinary Scheme";
        let warning = Fault::syntax(message, assignment).help(STRATEGY_ADVICE);
        let is_elsewhere = operand.is_user() && operand != assignment;
        Some(if is_elsewhere { warning.label(operand, "delayed here") } else { warning })
    }
}

/// The innermost thunk that is being forced. A promise's does not count, as it waits in any Scheme.
fn operand_under_way(control: &Control<'_>) -> Option<Span> {
    let depth = control.frames.len();
    let top = depth.saturating_sub(SEARCHED);
    (1..top.min(SEARCHED)).chain(top.max(1)..depth).rev().find_map(|position| {
        let Task::Update { thunk, .. } = control.frames[position].task else { return None };
        let is_promised = matches!(control.frames[position - 1].task, Task::Step(_))
            && control.activation_of(position - 1).iter().any(|it| it.as_promise().is_some());
        thunk.operand().filter(|_| !is_promised).map(|operand| operand.body.span)
    })
}

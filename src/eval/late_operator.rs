//! Under `--strict`, a computed operator is evaluated after its operands.

use super::{Machine, Next};
use crate::heap::{Call, Code, Task, Value};

/// Stands on the stack where the procedure will go.
pub const fn gap<'h>() -> Value<'h> {
    Value::UNASSIGNED
}

impl<'h> Machine<'_, 'h> {
    /// Once a parameter may be lazy, only the procedure can say which operands to evaluate.
    #[inline(always)]
    pub(super) fn puts_off_operator(&self, call: &Call<'h>) -> bool {
        call.operator_last && !self.runtime.has_lazy_parameters
    }

    /// The operator gets a copy of the activation, because the arguments lie where its own bindings
    /// would go.
    pub(super) fn eval_operator_last(&mut self, gap: usize, site: Code<'h>) -> Next<'h> {
        let Some(call) = site.get().kind.as_call() else {
            return self.impossible("a call was expected");
        };
        self.push_frame(Task::Operator(site));
        let variables = self.base..gap;
        self.base = self.control.values.len();
        self.control.values.extend_from_within(variables);
        Next::Eval(call.operator)
    }

    pub(super) fn continue_operator(&mut self, site: Code<'h>, procedure: Value<'h>) -> Next<'h> {
        let Some(call) = site.get().kind.as_call() else {
            return self.impossible("a call was expected");
        };
        let gap = self.control.values.len() - call.operands.len() - 1;
        self.control.values.set(gap, procedure);
        self.begin_activation_from(gap);
        Next::Invoke(site)
    }
}

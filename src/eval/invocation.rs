//! Calls a procedure of any kind on arguments that lie above it on the stack.

use super::late_operator::gap;
use super::{Halt, Machine, Next};

use crate::compile::{Compiler, usage};
use crate::datum::printer;
use crate::fault::{Fault, FaultKind};
use crate::heap::{Builtin, Closure, Code, Frame, Heap, Lambda, Passing, Shape, Task, Value};
use crate::options::Strategy;
use crate::runtime::{Arity, Behaviour, Context, Profile, Step, Stepper};

impl<'h> Machine<'_, 'h> {
    /// Calls the activation, whose arguments came from no operands and so may still need forcing.
    #[inline(never)]
    pub(super) fn invoke(&mut self, site: Code<'h>) -> Next<'h> {
        self.force_arguments(site, 0)
    }

    /// Forces the procedure, at position 0, and then each argument that it takes strictly.
    fn force_arguments(&mut self, site: Code<'h>, from: u32) -> Next<'h> {
        let lambda = self.local(0).as_closure().map(Closure::lambda);
        let is_strict = |position: u32| match lambda {
            Some(lambda) => lambda.passing(position as usize - 1) == Passing::Strict,
            None => position == 0 || self.local(0).is_procedure(),
        };
        let mut positions = from..self.activation().len() as u32;
        match positions.find(|&position| self.local(position).is_thunk() && is_strict(position)) {
            Some(position) => {
                self.push_frame(Task::Argument(position, site));
                Next::Return(self.local(position))
            }
            None => {
                self.callee = self.base;
                Next::Apply(site)
            }
        }
    }

    pub(super) fn continue_arguments(
        &mut self,
        site: Code<'h>,
        position: u32,
        value: Value<'h>,
    ) -> Next<'h> {
        self.control.values.set(self.base + position as usize, value);
        self.force_arguments(site, position + 1)
    }

    #[inline(always)]
    pub(super) fn apply_to_arguments(&mut self, start: usize, site: Code<'h>) -> Next<'h> {
        let procedure = self.control.values[start];
        if let Some(closure) = procedure.as_closure() {
            self.apply_compound_procedure(closure, start, site)
        } else if let Some(primitive) = procedure.as_primitive() {
            self.observe(|observer, scene| observer.applying(scene, site, start));
            match self.skip_call(primitive.operation, start) {
                Some(value) => Next::Return(value),
                None => self.apply_primitive_procedure(primitive, start, site),
            }
        } else {
            self.apply_other(procedure, start, site)
        }
    }

    #[inline(always)]
    fn apply_compound_procedure(
        &mut self,
        closure: Closure<'h>,
        start: usize,
        site: Code<'h>,
    ) -> Next<'h> {
        self.observe(|observer, scene| observer.applying(scene, site, start));
        let lambda = closure.lambda();
        let arguments = &self.control.values[start + 1..];
        match (lambda.shape, arguments) {
            (Shape::Ordinary, _) => {}
            (Shape::Constructor, [car, cdr]) => return Next::Return(self.heap.cons(*car, *cdr)),
            (Shape::Selector(half), [pair]) => match pair.as_pair() {
                Some(pair) => return Next::Return(pair.half(half).get()),
                // Any other closure may be a pair of the user's own making.
                None if pair.as_closure().is_some() => {}
                None => return self.refuse(not_a_pair(self.heap, &lambda, *pair), start, site),
            },
            _ => {}
        }
        if (arguments.len() != lambda.required.len() || lambda.rest.is_some())
            && let Err(fault) = self.gather_rest(&lambda, start)
        {
            return self.refuse(fault, start, site);
        }
        self.extend_environment(closure, start);
        if !lambda.span.is_user() && site.span.is_user() {
            self.enter_library(site);
        }
        self.step(Next::Procedure(lambda))
    }

    /// Makes an activation of the procedure at `start`, its arguments and what it has captured.
    #[inline(always)]
    fn extend_environment(&mut self, closure: Closure<'h>, start: usize) {
        self.begin_activation_from(start);
        self.push_captures(closure.captures());
    }

    /// Keeps the place of the call, so that an error in the library can point at the program. It
    /// replaces an earlier note, so tail calls through the library still take no stack.
    fn enter_library(&mut self, site: Code<'h>) {
        if let Task::Library(_) = self.top_frame().task {
            self.control.drop_frame();
        }
        let base = self.base as u32;
        self.control.frames.push(Frame { task: Task::Library(site), base, top: base });
    }

    /// Turns the surplus arguments into a list, or says why they do not fit.
    #[inline(never)]
    fn gather_rest(&mut self, lambda: &Lambda<'h>, start: usize) -> Result<(), Fault> {
        let (least, given) = (lambda.required.len(), self.control.values.len() - start - 1);
        let arity = Arity { least, most: if lambda.rest.is_some() { usize::MAX } else { least } };
        if !arity.allows(given) {
            let fault = wrong_count(&signature(lambda, &self.runtime.compiler), arity, given);
            return Err(match lambda.span.is_user() {
                true => fault.label(lambda.span, "defined here"),
                false => fault,
            });
        }
        let rest = self.heap.list(self.control.values[start + 1 + least..].iter().copied());
        self.control.values.truncate(start + 1 + least);
        self.push(rest);
        Ok(())
    }

    #[inline(never)]
    fn apply_primitive_procedure(
        &mut self,
        id: &Builtin<'h>,
        start: usize,
        site: Code<'h>,
    ) -> Next<'h> {
        let primitive = self.runtime.primitives[usize::from(id.index)];
        let given = self.control.values.len() - start - 1;
        if !primitive.arity.allows(given) {
            let signature = primitive.signature.replacen("(%", "(", 1);
            return self.refuse(wrong_count(&signature, primitive.arity, given), start, site);
        }
        let answer = match primitive.behaviour {
            // One call may take as long as many steps if it works on something large.
            Behaviour::Plain(run) if self.runtime.profile.is_some() && !self.is_ahead => {
                let answer = run(&mut self.context(start, site));
                let mut used = self.control.values[start..].iter().chain(&answer);
                if used.any(|value| value.is_large()) {
                    self.sample(Next::Eval(site));
                    self.runtime.profile.iter_mut().for_each(Profile::note_call);
                }
                answer
            }
            Behaviour::Plain(run) => run(&mut self.context(start, site)),
            Behaviour::Stepped { start: first_step, .. } => {
                self.begin_activation_from(start);
                return match self.take_step(first_step, site) {
                    Ok(next) => next,
                    Err(fault) => self.fail(fault, site, Next::Invoke(site)),
                };
            }
            Behaviour::Transfer(transfer) => {
                self.begin_activation_from(start);
                return self.transfer(transfer, site);
            }
        };
        match answer {
            Ok(value) => self.after_primitive(Next::Return(value)),
            Err(fault) => self.refuse(fault, start, site),
        }
    }

    pub(super) fn context(&mut self, start: usize, site: Code<'h>) -> Context<'_, 'h> {
        Context::new(self.heap, self.runtime, &mut self.control, start + 1, site.span)
    }

    /// One primitive can allocate as much as many steps, so it does not wait for the checkpoint.
    pub(super) fn after_primitive(&mut self, next: Next<'h>) -> Next<'h> {
        self.retrying = false;
        if self.runtime.limits.collection_due(self.control.bytes()) {
            self.fuel -= 1;
            return self.checkpoint(next);
        }
        self.step(next)
    }

    fn take_step(&mut self, stepper: Stepper, site: Code<'h>) -> Result<Next<'h>, Fault> {
        let next = match stepper(&mut self.context(self.base, site))? {
            Step::Done(value) => Next::Return(value),
            Step::CallHost => return self.call_host(site),
            Step::Force => self.await_step(site),
            Step::Invoke => {
                self.control.values.close_gap(self.base, self.base + 1);
                Next::Invoke(site)
            }
        };
        Ok(self.after_primitive(next))
    }

    /// Makes a stepped primitive wait for the actual value of the top of its state.
    fn await_step(&mut self, site: Code<'h>) -> Next<'h> {
        let Some(wanted) = self.context(self.base, site).pop() else {
            return self.impossible("a primitive asked to force nothing");
        };
        self.push_frame(Task::Step(site));
        Next::Return(wanted)
    }

    pub(super) fn continue_primitive(&mut self, site: Code<'h>, value: Value<'h>) -> Next<'h> {
        self.push(value);
        let primitive = self.local(0).as_primitive().map(|id| usize::from(id.index));
        let behaviour = primitive.map(|index| &self.runtime.primitives[index].behaviour);
        let Some(&Behaviour::Stepped { step, .. }) = behaviour else {
            return self.impossible("a step was taken for a primitive that has none");
        };
        self.take_step(step, site).unwrap_or_else(|fault| {
            let retry = self.await_step(site);
            self.fail(fault, site, retry)
        })
    }

    /// Applies what is neither a closure nor a primitive.
    #[inline(never)]
    fn apply_other(&mut self, procedure: Value<'h>, start: usize, site: Code<'h>) -> Next<'h> {
        if procedure == gap() {
            return self.eval_operator_last(start, site);
        }
        self.observe(|observer, scene| observer.applying(scene, site, start));
        self.begin_activation_from(start);
        let given = self.activation().len() - 1;
        let exactly = |count| Arity { least: count, most: count };
        let fault = if let Some(continuation) = procedure.downcast() {
            return self.throw(continuation, site);
        } else if let Some(pair) =
            procedure.as_pair().filter(|_| self.runtime.options.strategy != Strategy::Strict)
        {
            if given == 1 {
                return self.tail_call(self.local(1), &[pair.car(), pair.cdr()], site);
            }
            wrong_count("a pair", exactly(1), given)
                .help("a pair is a procedure that applies its argument to its two halves")
        } else if let Some(value) = self.context(self.base, site).parameter(procedure) {
            if given == 0 {
                return Next::Return(value);
            }
            wrong_count("a parameter", exactly(0), given)
        } else {
            Fault::general("Not a procedure:").about(self.heap, procedure)
        };
        self.signal(fault, site, Next::Invoke(site))
    }

    /// Fails the call that lies at `start`, leaving it ready to be tried again.
    #[cold]
    fn refuse(&mut self, fault: Fault, start: usize, site: Code<'h>) -> Next<'h> {
        self.begin_activation_from(start);
        self.fail(fault, site, Next::Invoke(site))
    }

    /// Signals a primitive's fault, unless it only lacks room that a collection might make.
    pub(super) fn fail(&mut self, fault: Fault, site: Code<'h>, retry: Next<'h>) -> Next<'h> {
        if fault.kind == FaultKind::MemoryLimit && !self.retrying {
            self.put_off(retry);
            return self.stop(Halt::Collect { retry: true });
        }
        self.signal(fault, site, retry)
    }
}

#[cold]
fn not_a_pair<'h>(heap: Heap<'h>, selector: &Lambda<'h>, value: Value<'h>) -> Fault {
    let place = selector.name.map(|name| format!(", in {name}")).unwrap_or_default();
    Fault::general(format!("Not a pair{place}:")).about(heap, value)
}

/// A procedure's name and parameter list, as a call would look.
fn signature(lambda: &Lambda<'_>, compiler: &Compiler) -> String {
    if lambda.span.is_user() {
        return header(lambda);
    }
    let plain = usage::without_declarations(&header(lambda));
    let documented = lambda.name.and_then(|name| {
        let (header, help) = compiler.help(name.name())?;
        (usage::without_declarations(&header) == plain)
            .then(|| usage::use_and_description(name.name(), &header, &help).0)
    });
    documented.unwrap_or(plain)
}

fn header(lambda: &Lambda<'_>) -> String {
    let parameters = printer::peek(lambda.parameters, 40);
    match (lambda.name, parameters.strip_prefix('(')) {
        (None, _) => format!("(lambda {parameters} ...)"),
        (Some(name), Some(")")) => format!("({name})"),
        (Some(name), Some(list)) => format!("({name} {list}"),
        (Some(name), None) => format!("({name} . {parameters})"),
    }
}

#[cold]
pub(super) fn wrong_count(procedure: &str, Arity { least, most }: Arity, given: usize) -> Fault {
    let trouble = if given < least { "few" } else { "many" };
    let takes = match most {
        usize::MAX => format!("at least {least}"),
        _ if most == least => least.to_string(),
        _ => format!("{least} to {most}"),
    };
    Fault::general(format!("Too {trouble} arguments: {procedure} takes {takes}, but got {given}"))
}

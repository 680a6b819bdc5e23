//! `apply`: calls of procedures that are known, guessed and unknown.

use cranelift_codegen::ir::{Block, InstBuilder};

use super::knowledge::Facts;
use super::{Item, Translator};
use crate::eval::gap;
use crate::heap::layout::*;
use crate::heap::{
    Call, Code, Frame, Lambda, NodeKind, Operation, Passing, Place, Ref, Shape, Signature, Task,
    Value,
};
use crate::native::Body;
use crate::native::emitter::{IN_REGISTERS, Word, field};
use crate::native::entry::{ENTER, Site};
use crate::native::surprises::{ANY_PROCEDURE, Reason, SAME_PROCEDURE};

/// The body of a procedure with no more expressions than this is written in place of its call.
const MOST_INLINED: usize = 56;
const DEEPEST_INLINING: usize = 5;

impl<'h> Translator<'_, '_, 'h> {
    pub(super) fn eval_application(
        &mut self,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Option<Item<'h>> {
        if call.operands.len() >= Signature::MOST_OPERANDS {
            return self.leave_before(site);
        }
        if call.operator_last && !self.runtime.has_lazy_parameters {
            return self.eval_operator_last(call, site);
        }
        let procedure = self.value(call.operator, true, site)?;
        let procedure = self.lasting(procedure);
        let procedure = self.guess(procedure, call, site);
        let start = self.values.len();
        match (procedure, self.known.of(procedure).lambda) {
            (_, Some(lambda)) => {
                if self.speculation.is_some()
                    && lambda.shape == Shape::Ordinary
                    && !self.is_worth_inlining(lambda)
                {
                    return self.leave_before(site);
                }
                self.push(procedure);
                self.list_of_arg_values(call, site, |position| lambda.passing(position))?;
                self.apply_compound_procedure(lambda, start, site)
            }
            (Item::Constant(value), _) if let Some(primitive) = value.as_primitive() => {
                if self.speculation.is_some() && primitive.operation == Operation::None {
                    return self.leave_before(site);
                }
                if let Some(record) = self.make_lazy_record(primitive, call, site) {
                    return record;
                }
                self.push(procedure);
                self.list_of_arg_values(call, site, |_| Passing::Strict)?;
                self.apply_primitive_procedure(primitive, start, site)
            }
            _ if self.speculation.is_some() => self.leave_before(site),
            _ if call.surprises.get() < ANY_PROCEDURE => self.apply_usual(procedure, call, site),
            _ => self.apply_any(procedure, call, site),
        }
    }

    /// A block in which the interpreter goes on with the call at `site`, whose operator has been evaluated.
    fn exit_after_operator(
        &mut self,
        procedure: Item<'h>,
        site: Code<'h>,
        reason: Reason,
    ) -> Block {
        self.waiting(Task::ActualValue(site), |this| this.exit_with(procedure, reason))
    }

    /// Takes the operator to be what it was when the body became hot, until that has proved wrong.
    fn guess(&mut self, procedure: Item<'h>, call: &Call<'h>, site: Code<'h>) -> Item<'h> {
        let facts = self.known.of(procedure);
        let is_open = matches!(procedure, Item::Variable(_)) && facts.lambda.is_none();
        let likely =
            facts.likely.filter(|it| it.as_closure().is_some() || it.as_primitive().is_some());
        let Some(likely) = likely.filter(|_| is_open && call.surprises.get() == SAME_PROCEDURE)
        else {
            return procedure;
        };
        let (word, wrong) =
            (self.word(procedure), self.exit_after_operator(procedure, site, Reason::Procedure));
        let Some(lambda) = likely.as_closure().map(|closure| closure.lambda()) else {
            let expected = self.word(Item::Constant(likely));
            let difference = self.out.ins().bxor(word, expected);
            self.out.divert(difference, wrong);
            return Item::Constant(likely);
        };
        let (found, expected) = (self.lambda_of(word, wrong), self.address(lambda));
        let difference = self.out.ins().bxor(found, expected);
        self.out.divert(difference, wrong);
        self.known.learn(procedure, |facts| facts.lambda = Some(lambda));
        procedure
    }

    fn lambda_of(&mut self, procedure: Word, otherwise: Block) -> Word {
        let is_other = self.out.lacks_tag(procedure, CLOSURE);
        self.out.divert(is_other, otherwise);
        self.out.load(procedure, -CLOSURE)
    }

    fn list_of_arg_values(
        &mut self,
        call: &Call<'h>,
        site: Code<'h>,
        passing: impl Fn(usize) -> Passing,
    ) -> Option<()> {
        for index in 0..call.operands.len() {
            let argument = self.argument(call, index, passing(call.position(index)), site)?;
            self.push(argument);
        }
        self.put_arguments_in_order(call);
        Some(())
    }

    fn put_arguments_in_order(&mut self, call: &Call<'h>) {
        if call.reversed {
            let first = self.values.len() - call.operands.len();
            self.values[first..].reverse();
        }
    }

    pub(super) fn argument(
        &mut self,
        call: &Call<'h>,
        index: usize,
        passing: Passing,
        site: Code<'h>,
    ) -> Option<Item<'h>> {
        let (operand, task) = (call.operands[index], Task::Operand(index as u32, site));
        match passing {
            Passing::Strict => self.waiting(task, |this| {
                this.begin_operand(&operand);
                this.actual_value(operand.body)
            }),
            _ if operand.captures.len() > MOST_SLOTS => {
                self.is_too_large = true;
                Some(Item::Constant(Value::UNSPECIFIED))
            }
            _ => Some(self.delay(operand, passing, task)),
        }
    }

    fn apply_compound_procedure(
        &mut self,
        lambda: Ref<'h, Lambda<'h>>,
        start: usize,
        site: Code<'h>,
    ) -> Option<Item<'h>> {
        let (required, given) = (lambda.required.len(), self.values.len() - start - 1);
        match (lambda.shape, &self.values[start + 1..]) {
            (Shape::Constructor, &[car, cdr]) => return Some(self.make_pair(car, cdr)),
            (Shape::Selector(half), &[pair]) => return self.select(pair, half, start, site),
            (Shape::Ordinary, _)
                if given == required || given > required && lambda.rest.is_some() => {}
            _ => return self.hand_over(start, site),
        }
        if lambda.rest.is_some() {
            let surplus = self.values.split_off(start + 1 + required);
            let rest = self.make_list(&surplus);
            self.push(rest);
        }
        self.begin_activation_from(start);
        if lambda.span.is_user() || !site.span.is_user() {
            return self.enter_procedure(lambda);
        }
        // As in the interpreter, a frame keeps the place of the program's call into the library.
        let note =
            Frame { task: Task::Library(site), base: self.base as u32, top: self.base as u32 };
        let Some(top) = self.frames.last_mut() else {
            self.note_library_call(site);
            return self.enter_procedure(lambda);
        };
        let replaced = matches!(top.task, Task::Library(_)).then(|| self.frames.pop()).flatten();
        self.frames.push(note);
        let result = self.enter_procedure(lambda);
        self.frames.pop();
        self.frames.extend(replaced);
        result
    }

    /// Pushes that frame on the real stack, in place of an earlier one.
    fn note_library_call(&mut self, site: Code<'h>) {
        let [replace, done] = [(); _].map(|()| self.out.block());
        let (frame, site) = (self.out.get(self.out.frame), self.address(site));
        let task = self.out.load_part(1, frame, 0);
        let is_note = self.out.equals(task, LIBRARY_TASK);
        self.out.divert(is_note, replace);
        self.out.push_frame(LIBRARY_TASK, site, &[]);
        self.out.jump(done);
        self.out.enter(replace);
        self.out.store(site, frame, FRAME_SUBJECT);
        self.out.jump(done);
        self.out.enter(done);
    }

    /// The current activation is a closure of `lambda` and its arguments.
    fn enter_procedure(&mut self, lambda: Ref<'h, Lambda<'h>>) -> Option<Item<'h>> {
        if self.is_worth_inlining(lambda) {
            return self.inline(lambda);
        }
        if self.speculation.is_some() {
            return self.leave_before(lambda.body);
        }
        let call = self.values[self.base..].to_vec();
        self.transfer(|this| {
            let arguments = this.words(&call);
            if this.body == Body::Procedure(lambda) {
                let in_registers = this.out.spill(&arguments, IN_REGISTERS);
                return this.out.jump_with(this.start, in_registers);
            }
            let lambda = this.address(lambda);
            this.out.go_to_entry(lambda, LAMBDA_ENTRY, &arguments);
        })
    }

    fn is_worth_inlining(&self, lambda: Ref<'h, Lambda<'h>>) -> bool {
        let is_open = self.inlined.contains(&lambda) || self.body == Body::Procedure(lambda);
        // A thunk that only goes on with a loop, as the tail of a list does, can take one round of it.
        let is_all_of_thunk = matches!(self.body, Body::Thunk(_))
            && self.inlined.is_empty()
            && self.speculation.is_none()
            && self.frames.is_empty();
        // The procedure itself is in the first slot.
        let calls_itself = lambda.body.reads & 1 != 0 && !is_all_of_thunk;
        if is_open
            || calls_itself
            || self.inlined.len() >= DEEPEST_INLINING
            || lambda.captures.len() > MOST_SLOTS
        {
            return false;
        }
        let mut waiting = vec![lambda.body];
        for _ in 0..=MOST_INLINED {
            let Some(code) = waiting.pop() else { return true };
            if let NodeKind::Variable(Place::Global(global)) = code.kind
                && !is_all_of_thunk
                && global.value().as_closure().is_some_and(|it| it.lambda() == lambda)
            {
                return false;
            }
            waiting.extend(code.kind.parts());
        }
        false
    }

    fn inline(&mut self, lambda: Ref<'h, Lambda<'h>>) -> Option<Item<'h>> {
        let closure = self.local(0);
        let likely = self
            .known
            .of(closure)
            .likely
            .and_then(Value::as_closure)
            .filter(|it| it.lambda() == lambda);
        for at in 0..lambda.captures.len() {
            let likely = likely.map(|closure| closure.captures()[at].get());
            let capture = match (closure, likely) {
                (Item::Constant(_), Some(value)) if lambda.selections.is_empty() => {
                    Item::Constant(value.shortened())
                }
                _ => {
                    let closure = self.word(closure);
                    let word = self.out.load(closure, (1 + at as i64) * WORD - CLOSURE);
                    self.item(word, Facts { likely, ..Facts::default() })
                }
            };
            self.push(capture);
        }
        self.made.kept.push(lambda.into());
        self.inlined.push(lambda);
        let result = self.eval(lambda.body);
        self.inlined.pop();
        result
    }

    /// A call of any procedure that takes just these operands, as the strategy usually does.
    fn apply_usual(
        &mut self,
        procedure: Item<'h>,
        call: &Call<'h>,
        site: Code<'h>,
    ) -> Option<Item<'h>> {
        let (start, passing) = (self.values.len(), self.runtime.options.strategy.passing());
        let (word, other) =
            (self.word(procedure), self.exit_after_operator(procedure, site, Reason::Procedure));
        let lambda = self.lambda_of(word, other);
        self.require_signature(
            lambda,
            Signature::usual(call.operands.len(), passing, site.span.is_user()),
            other,
        );
        self.push(procedure);
        self.list_of_arg_values(call, site, |_| passing)?;
        self.call_closure(start)
    }

    fn require_signature(
        &mut self,
        lambda: Word,
        (expected, compared): (u32, u32),
        otherwise: Block,
    ) {
        let signature = self.out.load_part(4, lambda, LAMBDA_SIGNATURE);
        let signature = self.out.mask(signature, compared.into());
        let fits = self.out.equals(signature, expected.into());
        self.out.require(fits, otherwise);
    }

    /// Calls the closure at `start`, which is known to take the arguments above it.
    fn call_closure(&mut self, start: usize) -> Option<Item<'h>> {
        let call = self.values[start..].to_vec();
        self.transfer(|this| {
            let arguments = this.words(&call);
            let lambda = this.out.load(arguments[0], -CLOSURE);
            this.out.go_to_entry(lambda, LAMBDA_ENTRY, &arguments);
        })
    }

    /// A call that asks the procedure how it takes each operand.
    fn apply_any(
        &mut self,
        procedure: Item<'h>,
        call: &Call<'h>,
        site: Code<'h>,
    ) -> Option<Item<'h>> {
        let (start, usual) = (self.values.len(), self.runtime.options.strategy.passing());
        let other = self.exit_after_operator(procedure, site, Reason::Uncommon);
        let signature = self.signature_of(procedure, other);
        let is_unusual = self.out.mask(signature, Signature::UNUSUAL.into());
        self.out.divert(is_unusual, other);
        self.push(procedure);
        for index in 0..call.operands.len() {
            let [mut strict, mut lazy, mut end] = [(); _].map(|()| self.label());
            let is_variable = matches!(call.operands[index].body.kind, NodeKind::Local(_));
            let is_ready = is_variable
                && self.known.of(self.local(call.operands[index].captures[0])).is_actual;
            if usual == Passing::Strict || is_ready {
                self.jump(&mut strict);
            } else {
                let signature = self.signature_of(procedure, other);
                let is_strict = self.out.mask(signature, 1 << call.position(index));
                self.branch(is_strict, &mut strict, &mut lazy);
            }
            for (label, passing) in [(strict, Passing::Strict), (lazy, usual)] {
                let argument =
                    self.on_branch(label, |this| this.argument(call, index, passing, site));
                self.bring(argument, &mut end);
            }
            let argument = self.join(end)?;
            self.push(argument);
        }
        self.put_arguments_in_order(call);
        self.apply_to_arguments(start, site)
    }

    /// That of a closure. A primitive's says that it takes every operand strictly.
    fn signature_of(&mut self, procedure: Item<'h>, otherwise: Block) -> Word {
        let [primitive, done] = [(); _].map(|()| self.out.block());
        let (word, signature) = (self.word(procedure), self.out.parameters(done, 1)[0]);
        let lambda = self.lambda_of(word, primitive);
        let own = self.out.load_part(4, lambda, LAMBDA_SIGNATURE);
        self.out.jump_with(done, &[own]);
        self.out.enter(primitive);
        self.require_kind(word, BUILTIN_KIND, otherwise);
        let all_strict = self.out.number((1 << Signature::MOST_OPERANDS) - 1);
        self.out.jump_with(done, &[all_strict]);
        self.out.enter(done);
        signature
    }

    /// Calls whatever lies at `start`, on arguments that are as it takes them.
    fn apply_to_arguments(&mut self, start: usize, site: Code<'h>) -> Option<Item<'h>> {
        let (mut end, known) = (self.label(), self.known.clone());
        let other = self.out.block();
        let procedure = self.word(self.values[start]);
        let lambda = self.lambda_of(procedure, other);
        let (expected, compared) =
            Signature::usual(self.values.len() - start - 1, Passing::Memoized, site.span.is_user());
        self.require_signature(
            lambda,
            (expected, compared >> Signature::COUNT_SHIFT << Signature::COUNT_SHIFT),
            other,
        );
        let result = self.call_closure(start);
        self.conclude(result, &mut end);

        self.out.enter(other);
        self.known = known;
        let result = self.call_back_or_hand_over(start, site, true);
        self.conclude(result, &mut end);
        self.join(end)
    }

    /// Calls back for the call at `start`, and failing that has the interpreter make it.
    pub(super) fn call_back_or_hand_over(
        &mut self,
        start: usize,
        site: Code<'h>,
        may_enter: bool,
    ) -> Option<Item<'h>> {
        let (mut end, known) = (self.label(), self.known.clone());
        let [entering, declined] = [(); _].map(|()| self.out.block());
        let call = self.values[start..].to_vec();
        let words = self.words(&call);
        let origin = match (may_enter, site.span.is_user()) {
            (false, _) => Site::Plain,
            (true, true) => Site::InProgram,
            (true, false) => Site::InLibrary,
        };
        // It may fill the nursery, so the code must look for room.
        self.words = self.words.max(1);
        let word = self.out.call_primitive(&words, origin, declined);
        if may_enter {
            let enters = self.out.equals(word, bits_of(ENTER));
            self.out.divert(enters, entering);
        }
        let result = self.item(word, Facts::default());
        self.bring(Some(result), &mut end);
        if may_enter {
            self.out.enter(entering);
            self.known = known.clone();
            let result = self.transfer(|this| {
                let fields = (0..IN_REGISTERS as i64).map(|at| field::ARGUMENTS + at * WORD);
                let arguments: Vec<_> = fields.map(|field| this.out.read(field)).collect();
                let lambda = this.out.load(arguments[0], -CLOSURE);
                this.out.go_to_entry(lambda, LAMBDA_ENTRY, &arguments);
            });
            self.bring(result, &mut end);
        }
        self.out.enter(declined);
        self.known = known;
        let result = self.hand_over(start, site);
        self.bring(result, &mut end);
        self.join(end)
    }

    /// Under `--strict`, a computed operator is evaluated after its operands.
    fn eval_operator_last(&mut self, call: &Call<'h>, site: Code<'h>) -> Option<Item<'h>> {
        if self.speculation.is_some() {
            return self.leave_before(site);
        }
        let (variables, start) = (self.values[self.base..].to_vec(), self.values.len());
        self.push(Item::Constant(gap()));
        self.list_of_arg_values(call, site, |_| Passing::Strict)?;
        let procedure = self.waiting(Task::Operator(site), |this| {
            this.base = this.values.len();
            this.values.extend(variables);
            this.actual_value(call.operator)
        })?;
        self.push(procedure);
        self.values.swap_remove(start);
        self.apply_to_arguments(start, site)
    }
}

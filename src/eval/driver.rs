//! Runs the machine to its end: collects garbage or calls the host when it halts for that, and
//! tidies up after a failure so that every thunk stays usable.

use super::cut_short::FRAMES_SAVED_AT_LIMIT;
use super::liveness::clear_dead_variables;

use super::{Failure, Halt, HostCall, Machine, Next, Observer};
use crate::base::source::Span;
use crate::early::{self, Chore};
use crate::fault::{Fault, FaultKind};
use crate::heap::{
    Code, Control, Frame, Heap, Node, NodeKind, Parked, ResultUse, Root, Scope, Task, Value,
};
use crate::native;
use crate::runtime::{Profile, Runtime};

/// Something for the machine to do. Its result is an actual value.
pub struct Job(Parked);

impl Job {
    /// Evaluates a top-level form.
    pub fn eval<'h>(heap: Heap<'h>, code: Code<'h>, usage: ResultUse) -> Self {
        Self::starting_with(heap, Self::bottom(heap, usage), Task::Eval(code), [])
    }

    pub fn force<'h>(heap: Heap<'h>, value: Value<'h>) -> Self {
        Self::starting_with(heap, Self::bottom(heap, ResultUse::Kept), Task::Return(value), [])
    }

    /// Applies the first value to the others.
    pub fn call<'h>(
        heap: Heap<'h>,
        call: impl IntoIterator<Item = Value<'h>>,
        usage: ResultUse,
    ) -> Self {
        Self::starting_with(heap, Self::bottom(heap, usage), Self::invocation(heap), call)
    }

    /// Like [`Self::call`], inside each `parameterize` that `outer` is inside.
    pub(super) fn callback<'h>(
        heap: Heap<'h>,
        call: impl IntoIterator<Item = Value<'h>>,
        outer: &Control<'h>,
        callback: u32,
    ) -> Self {
        let mut control = Self::bottom(heap, ResultUse::Kept);
        control.callback = callback;
        for binding in outer.extents.bindings() {
            let values = outer.activation_of(binding).iter().copied();
            push_frame(heap, &mut control, outer.frames[binding].task, values);
        }
        Self::starting_with(heap, control, Self::invocation(heap), call)
    }

    fn invocation(heap: Heap<'_>) -> Task<'_> {
        Task::Invoke(heap.object(Node::bare(NodeKind::Constant(Value::UNSPECIFIED), Span::NONE)))
    }

    fn bottom(heap: Heap<'_>, usage: ResultUse) -> Control<'_> {
        let mut control = Control::default();
        control.result_use = usage;
        push_frame(heap, &mut control, Task::Finish, []);
        control
    }

    fn starting_with<'h>(
        heap: Heap<'h>,
        mut control: Control<'h>,
        task: Task<'h>,
        values: impl IntoIterator<Item = Value<'h>>,
    ) -> Self {
        push_frame(heap, &mut control, task, values);
        Self(heap.park(control))
    }
}

fn push_frame<'h>(
    heap: Heap<'h>,
    control: &mut Control<'h>,
    task: Task<'h>,
    values: impl IntoIterator<Item = Value<'h>>,
) {
    let base = control.values.len() as u32;
    control.values.extend(values);
    control.push_any(heap, Frame { task, base, top: control.values.len() as u32 });
}

/// The caller must not be inside [`Memory::with`](crate::heap::Memory::with).
pub fn run(
    job: Job,
    runtime: &mut Runtime,
    observer: Option<&mut dyn Observer>,
) -> Result<Root, Failure> {
    if runtime.callbacks.is_empty() {
        runtime.profile.iter_mut().for_each(Profile::resume);
    }
    Driver { stack: Some(job.0), runtime, observer, frames_counted: 0 }.run()
}

struct Driver<'r, 'o> {
    stack: Option<Parked>,
    runtime: &'r mut Runtime,
    observer: Option<&'o mut dyn Observer>,
    /// For [`Machine::notice_depth`].
    frames_counted: usize,
}

impl Driver<'_, '_> {
    fn run(mut self) -> Result<Root, Failure> {
        let fault = match self.run_to_the_end() {
            Ok(value) => return Ok(value),
            Err(fault) if fault.kind == FaultKind::Internal => return Err(fault.into()),
            Err(fault) => fault,
        };
        let mut failure = self.with_machine(|machine| Failure::new(fault, &machine.control))?;
        failure.hold_sources(&self.runtime.sources);
        let mut kind = failure.fault.kind;
        self.with_machine(|machine| machine.cut_short(kind))?;
        // An error runs the `after` thunks on its way out. A limit cannot afford to.
        while kind.is_catchable() && self.with_machine(|machine| machine.begin_next_after())? {
            if let Err(later) = self.run_to_the_end() {
                kind = later.kind;
                self.with_machine(|machine| machine.cut_short(kind))?;
            }
        }
        if kind == FaultKind::MemoryLimit {
            self.stack = None;
            self.runtime.with_heap(|runtime, heap| runtime.compiler.reset_library_lists(heap));
            self.runtime.collect(Scope::Full).or_else(Fault::unless_memory_limit)?;
        }
        Err(failure)
    }

    fn run_to_the_end(&mut self) -> Result<Root, Fault> {
        let (mut retrying, mut host_answer) = (false, None);
        let mut schedule = early::Schedule::new(self.runtime);
        loop {
            let halt = self.with_machine(|machine| {
                machine.retrying = std::mem::take(&mut retrying);
                // Otherwise the top frame holds the step to start with.
                let answer = host_answer.take().map(|answer| machine.return_from_host(answer));
                machine.run(answer.unwrap_or(Next::Return(Value::UNSPECIFIED)));
                std::mem::replace(&mut machine.halt, Halt::Collect { retry: false })
            })?;
            self.runtime.limits.check_heap()?;
            match halt {
                Halt::Finished(value) => return Ok(value),
                Halt::Failed(fault) => return Err(fault),
                Halt::Pause => {}
                Halt::CallHost(function, arguments) => {
                    let call = HostCall { runtime: self.runtime, waiting: &mut self.stack };
                    host_answer = Some(function(call, &arguments));
                }
                Halt::Collect { retry } => {
                    // A few steps that each make something large take long.
                    self.runtime.limits.check_time()?;
                    retrying = retry;
                    self.collect(if retry {
                        Scope::Full
                    } else {
                        self.runtime.limits.next_scope()
                    })?;
                    match &self.observer {
                        None => self.clear_piles(&mut schedule)?,
                        Some(observer) if observer.asks_about_piles() => self.rehearse_piles()?,
                        Some(_) => {}
                    }
                }
            }
        }
    }

    /// Lets `early` work between collections, for as long as it asks for another.
    fn clear_piles(&mut self, schedule: &mut early::Schedule) -> Result<(), Fault> {
        let mut chore = Chore::default();
        while let Some(scope) = self.with_machine(|machine| chore.go_on(schedule, machine))? {
            self.collect(scope)?;
        }
        // Compiled code takes no step until there is room.
        if self.runtime.memory.wants_collection() {
            self.collect(self.runtime.limits.next_scope())?;
        }
        Ok(())
    }

    /// A tool must be able to show a pile, so it only hears what would become of it.
    fn rehearse_piles(&mut self) -> Result<(), Fault> {
        if self.with_machine(early::prepare_rehearsal)? {
            self.collect(Scope::Full)?;
        }
        self.with_machine(early::rehearse)
    }

    fn collect(&mut self, scope: Scope) -> Result<(), Fault> {
        let mut counted = self.frames_counted;
        self.with_machine(|machine| {
            native::drop_stale_code(machine);
            machine.notice_depth(&mut counted);
            machine.prepare_for_collection(scope)
        })??;
        self.frames_counted = counted;
        self.runtime.collect(scope)
    }

    /// A machine holds loose values, so it exists only between collections.
    fn with_machine<T>(
        &mut self,
        work: impl for<'h> FnOnce(&mut Machine<'_, 'h>) -> T,
    ) -> Result<T, Fault> {
        self.runtime.with_heap(|runtime, heap| {
            let control = self.stack.take().and_then(|stack| stack.resume(heap));
            let control = control.ok_or_else(|| Fault::internal("the control stack is missing"))?;
            let mut machine = Machine::new(heap, runtime, control);
            machine.takes_shortcuts &= self.observer.is_none();
            machine.observer = self.observer.as_mut().map(|observer| &mut **observer as _);
            let result = work(&mut machine);
            machine.runtime.limits.count((machine.stride - machine.fuel).into());
            self.stack = Some(heap.park(machine.control));
            Ok(result)
        })
    }
}

impl<'h> Machine<'_, 'h> {
    /// Runs until something halts it. Compiled code takes over wherever there is some.
    fn run(&mut self, mut next: Next<'h>) {
        let is_native = self.takes_shortcuts && native::is_wanted(self.runtime);
        // The moves come in their usual order, so that most need no jump through a table.
        loop {
            while let Next::Eval(exp) = next {
                next = self.eval(exp);
            }
            if let Next::Apply(site) = next {
                next = self.apply_to_arguments(self.callee, site);
            }
            if is_native && native::can_take(self, next) {
                next = native::take(self, next);
            }
            if let Next::Return(value) = next {
                next = self.resume(value);
                if is_native {
                    continue;
                }
            }
            next = match next {
                Next::Procedure(lambda) => Next::Eval(lambda.body),
                Next::Thunk(operand) => self.eval_thunk(operand),
                Next::Invoke(site) => self.invoke(site),
                Next::Halt => return,
                Next::Eval(_) | Next::Apply(_) | Next::Return(_) => next,
            };
        }
    }

    fn prepare_for_collection(&mut self, scope: Scope) -> Result<(), Fault> {
        // No collection shrinks the stack, and one under a stack this deep takes seconds.
        if !self.runtime.limits.leaves_room(self.control.bytes()) {
            return Err(self.runtime.limits.memory_fault());
        }
        if scope == Scope::Young {
            // The highest settled frame may share its variables with frames that have gone since.
            let floor = self.control.frames.settled().saturating_sub(1);
            clear_dead_variables(&mut self.control, floor);
            self.observe(|observer, scene| observer.collecting(scene));
            return Ok(());
        }
        clear_dead_variables(&mut self.control, 0);
        self.observe(|observer, scene| observer.collecting(scene));
        self.control.set_region(self.control.region().proposed_again());
        let recent = self.control.frames.len().saturating_sub(FRAMES_SAVED_AT_LIMIT);
        for frame in self.control.frames.tail_mut(recent) {
            if let Task::Update { age, .. } = &mut frame.task {
                *age = age.saturating_add(1);
            }
        }
        Ok(())
    }

    /// Leaves the innermost `dynamic-wind`, if there is one, and sets up a call of its `after`.
    fn begin_next_after(&mut self) -> bool {
        let Some(wind) = self.innermost_wind(0) else { return false };
        self.unwind_to(wind.position);
        self.push_frame(Task::Finish);
        self.push(wind.after);
        self.put_off(Next::Invoke(wind.site));
        true
    }
}

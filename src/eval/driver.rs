//! Runs the machine to its end: collects garbage when it halts for that, and tidies up after a
//! failure so that every thunk stays usable.

use super::cut_short::FRAMES_SAVED_AT_LIMIT;
use super::liveness::clear_dead_variables;
use super::{Failure, Halt, Machine, Next, Observer};
use crate::base::source::Span;
use crate::fault::{Fault, FaultKind};
use crate::heap::{Code, Control, Frame, Heap, Node, NodeKind, Parked, Pause, Root, Task, Value};
use crate::runtime::Runtime;

/// Something for the machine to do. Its result is an actual value.
pub struct Job(Parked);

impl Job {
    /// Evaluates a top-level form.
    pub fn eval(code: Code<'_>) -> Self {
        Self::starting_with(Task::Eval(code), Vec::new())
    }

    pub fn force(value: Value<'_>) -> Self {
        Self::starting_with(Task::Return(value), Vec::new())
    }

    /// Applies the first value to the others.
    pub fn call<'h>(heap: Heap<'h>, call: Vec<Value<'h>>) -> Self {
        let site = Node::bare(NodeKind::Constant(Value::UNSPECIFIED), Span::NONE);
        Self::starting_with(Task::Invoke(heap.object(site)), call)
    }

    fn starting_with<'h>(task: Task<'h>, values: Vec<Value<'h>>) -> Self {
        let finish = Frame { task: Task::Finish, base: 0, top: 0 };
        let frames = vec![finish, Frame { task, base: 0, top: values.len() as u32 }];
        Self(Parked::new(Control { values, frames, ..Control::default() }))
    }
}

/// The caller must hold no [`Pause`], or nothing can be collected.
pub fn run(
    job: Job,
    runtime: &mut Runtime,
    observer: Option<&mut dyn Observer>,
) -> Result<Root, Failure> {
    let pause = Pause::new();
    if observer.is_some() || !runtime.options.shortcuts {
        Driver::<true> { pause, stack: Some(job.0), runtime, observer }.run()
    } else {
        Driver::<false> { pause, stack: Some(job.0), runtime, observer }.run()
    }
}

struct Driver<'r, 'o, const PLAIN: bool> {
    pause: Pause,
    stack: Option<Parked>,
    runtime: &'r mut Runtime,
    observer: Option<&'o mut dyn Observer>,
}

impl<const PLAIN: bool> Driver<'_, '_, PLAIN> {
    fn run(mut self) -> Result<Root, Failure> {
        let fault = match self.run_and_collect() {
            Ok(value) => return Ok(value),
            Err(fault) => fault,
        };
        let failure = self.with_machine(|machine| Failure::new(fault, &machine.control));
        let mut kind = failure.fault.kind;
        self.with_machine(|machine| machine.cut_short(kind));
        // An error runs the `after` thunks on its way out. A limit cannot afford to.
        while kind.is_catchable() && self.with_machine(|machine| machine.begin_next_after()) {
            if let Err(later) = self.run_and_collect() {
                kind = later.kind;
                self.with_machine(|machine| machine.cut_short(kind));
            }
        }
        if kind == FaultKind::MemoryLimit {
            self.stack = None;
            self.runtime.compiler.reset_library_lists(self.pause.heap());
            self.pause.collect();
            self.runtime.limits.plan_collection(0);
        }
        Err(failure)
    }

    fn run_and_collect(&mut self) -> Result<Root, Fault> {
        let mut retrying = false;
        loop {
            let halt = self.with_machine(|machine| {
                machine.retrying = retrying;
                machine.run();
                std::mem::replace(&mut machine.halt, Halt::Collect { retry: false })
            });
            match halt {
                Halt::Finished(value) => return Ok(value),
                Halt::Failed(fault) => return Err(fault),
                Halt::Collect { retry } => retrying = retry,
            }
            let stack_bytes = self.with_machine(|machine| machine.control.bytes());
            // No collection shrinks the stack, and one under a stack this deep takes seconds.
            if !self.runtime.limits.leaves_room(stack_bytes) {
                return Err(self.runtime.limits.memory_fault());
            }
            self.with_machine(|machine| machine.prepare_for_collection());
            self.pause.collect();
            if !self.runtime.limits.plan_collection(stack_bytes) {
                return Err(self.runtime.limits.memory_fault());
            }
        }
    }

    /// A machine holds loose values, so it exists only between collections.
    fn with_machine<T>(&mut self, work: impl FnOnce(&mut Machine<'_, '_, PLAIN>) -> T) -> T {
        let heap = self.pause.heap();
        let control = self.stack.take().map(|stack| stack.resume(heap)).unwrap_or_default();
        let stride = self.runtime.limits.stride();
        let mut machine = Machine {
            heap,
            base: control.values.len(),
            control,
            fuel: stride,
            stride,
            retrying: false,
            halt: Halt::Collect { retry: false },
            runtime: self.runtime,
            observer: self.observer.as_mut().map(|observer| &mut **observer as _),
        };
        let result = work(&mut machine);
        machine.runtime.limits.count((machine.stride - machine.fuel).into());
        self.stack = Some(Parked::new(machine.control));
        result
    }
}

impl<const PLAIN: bool> Machine<'_, '_, PLAIN> {
    fn prepare_for_collection(&mut self) {
        self.observe(|observer, scene| observer.collecting(scene));
        clear_dead_variables(self.heap, &mut self.control, 0);
        for frame in self.control.frames.iter_mut().rev().take(FRAMES_SAVED_AT_LIMIT) {
            if let Task::Update { age, .. } = &mut frame.task {
                *age = age.saturating_add(1);
            }
        }
    }

    /// Leaves the innermost `dynamic-wind`, if there is one, and sets up a call of its `after`.
    fn begin_next_after(&mut self) -> bool {
        let Some((position, after)) = self.innermost_wind(0) else { return false };
        let Some(site) = self.control.frames[position].task.site() else { return false };
        self.unwind_to(position);
        self.push_frame(Task::Finish);
        self.push(after);
        self.put_off(Next::Invoke(site));
        true
    }
}

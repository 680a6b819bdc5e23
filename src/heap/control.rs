//! The explicit control stack, and saved pieces of it. The collector must see inside both.

use super::collector::Visitor;
use super::object::{Kind, Object};
use super::{Code, Extents, Heap, Lambda, Operand, Point, Ref, Region, Stack, Thunk, Value};

/// Everything that an evaluation has yet to do.
#[derive(Default)]
pub struct Control<'h> {
    /// Activations, each followed by the arguments that it has gathered for its next call.
    pub values: Stack<Value<'h>>,
    pub frames: Stack<Frame<'h>>,
    /// A saved copy of each of the lowest frames, which continuations share.
    saved: Vec<Ref<'h, Segment<'h>>>,
    pub extents: Extents,
    region: Region,
    /// With this many frames, forcings are nested too deep to have to start over. 0 if not known.
    deep_from: usize,
    /// With at least this many frames left, dropping one affects none of `saved`, `region` and `deep_from`.
    pub(super) watched: usize,
    /// The number of the call from a function of the host's that this evaluates, or 0.
    pub callback: u32,
    pub result_use: ResultUse,
}

/// What becomes of an evaluation's result.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum ResultUse {
    /// It is printed or dropped before anything else is evaluated.
    AtOnce,
    #[default]
    Kept,
}

/// A task that waits for a value, and the part of the value stack that it will go on with.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Frame<'h> {
    pub task: Task<'h>,
    pub base: u32,
    pub top: u32,
}

/// What to do with the value that comes back.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Task<'h> {
    // Compiled code reads and writes the first three: see `layout.rs`.
    /// Go on with compiled code, which knows the point by this number.
    #[allow(dead_code, reason = "only compiled code makes one")]
    Compiled(u32, Ref<'h, Point<'h>>),
    /// Remember it in the thunk.
    Update {
        /// Whether a continuation holds the frame too.
        shared: bool,
        /// The full collections that the frame has lived through.
        age: u8,
        /// Whether the forcing was cut short, and went on from where it stopped.
        resumed: bool,
        thunk: Thunk<'h>,
    },
    /// Pass it on. The frame records the program's call into the library, for error reports.
    Library(Code<'h>),
    /// Hand its actual value to whoever started the evaluation.
    Finish,
    /// Go on with this form, whose first subexpression gave it.
    Value(Code<'h>),
    /// The same, for a form that needs an actual value.
    ActualValue(Code<'h>),
    /// It is the operand at this position of the call.
    Operand(u32, Code<'h>),
    /// It is the operator of the call, whose arguments are already on the stack.
    Operator(Code<'h>),
    /// Tell the observer that a by-name thunk gave it.
    Report(Thunk<'h>),
    /// It is the argument at this position of a procedure that is about to be invoked.
    Argument(u32, Code<'h>),
    /// A primitive that works in steps asked for it.
    Step(Code<'h>),
    /// Force it and pass it on.
    Force(Code<'h>),

    // These five drop the value: they hold a step that was put off.
    Procedure(Ref<'h, Lambda<'h>>),
    Thunk(Ref<'h, Operand<'h>>),
    Eval(Code<'h>),
    Invoke(Code<'h>),
    Return(Value<'h>),
    /// Bring back more frames of a continuation for it: this one, and its [`Run`].
    Rest(Ref<'h, Segment<'h>>),
    /// The `before` thunk of a `dynamic-wind` has run, so start its body.
    Before(Code<'h>),
    /// A `before` thunk has run again, so go on putting saved frames back.
    Rewind(Code<'h>),
    /// An `after` thunk has run, so drop this many more frames and then call the activation.
    Unwind(u32, Code<'h>),
    /// It is the number of guards that have declined what is in the activation, so raise that to
    /// the next handler.
    Declined(Code<'h>),

    // The dynamic environment. The frame's slots hold the arguments of the call that made it.
    /// The body of a `dynamic-wind`.
    Wind(Code<'h>),
    /// The body of a `with-exception-handler`.
    Handler(Code<'h>),
    /// The body of a `guard`.
    Guard(Code<'h>),
    /// A handler is running, so the next to be asked lies below the one that it came from.
    Handling {
        continuable: bool,
        site: Code<'h>,
    },
    /// The body of a `parameterize`.
    Binding(Code<'h>),
}

/// Frames and their values, saved from the stack: a continuation, or the rest of a frozen thunk.
pub struct Segment<'h> {
    /// The frames that lie under these.
    pub below: Option<Ref<'h, Segment<'h>>>,
    pub frames: Box<[Frame<'h>]>,
    pub values: Box<[Value<'h>]>,
    /// Where the first value lay on the stack.
    pub start: u32,
    /// Where the frame lay, if this is one of [`Control::saved`].
    pub position: Option<u32>,
    /// The [`Control::callback`] that it was saved from.
    pub callback: u32,
    pub run: Run<'h>,
}

/// The [passive](Task::is_passive) frames of a continuation that end with some segment. They can be
/// brought back a few at a time.
#[derive(Clone, Copy, Default)]
pub struct Run<'h> {
    pub length: u32,
    pub below: Option<Ref<'h, Segment<'h>>>,
}

impl<'h> Task<'h> {
    /// The expression that the task belongs to.
    pub fn site(self) -> Option<Code<'h>> {
        match self {
            Task::Finish
            | Task::Update { .. }
            | Task::Report(_)
            | Task::Return(_)
            | Task::Compiled(..)
            | Task::Rest(_) => None,
            Task::Procedure(lambda) => Some(lambda.body),
            Task::Thunk(operand) => Some(operand.body),
            Task::Value(site)
            | Task::ActualValue(site)
            | Task::Before(site)
            | Task::Operand(_, site)
            | Task::Operator(site)
            | Task::Argument(_, site)
            | Task::Step(site)
            | Task::Library(site)
            | Task::Force(site)
            | Task::Eval(site)
            | Task::Invoke(site)
            | Task::Rewind(site)
            | Task::Unwind(_, site)
            | Task::Declined(site)
            | Task::Wind(site)
            | Task::Guard(site)
            | Task::Handler(site)
            | Task::Handling { site, .. }
            | Task::Binding(site) => Some(site),
        }
    }

    /// Whether a thunk that comes back must be forced first.
    #[inline(always)]
    pub fn forces(self) -> bool {
        let task = match self {
            Task::Compiled(_, point) => point.frames.last().map_or(self, |frame| frame.task),
            _ => self,
        };
        !matches!(task, Task::Value(_) | Task::Library(_) | Task::Rest(_))
    }

    /// The variables that it has yet to read, and how many values of a call lie above them all.
    #[inline(always)]
    fn needs(self) -> Option<(u64, usize)> {
        Some(match (self, self.site()?.get()) {
            (Task::Eval(_), exp) => (exp.reads, 0),
            // The procedure itself leads to its compiled code.
            (Task::Procedure(_), exp) => (exp.reads | 1, 0),
            (Task::Value(_) | Task::ActualValue(_), exp) => (exp.kind.reads_after_first(), 0),
            (Task::Operand(index, _), exp) => {
                (exp.kind.as_call()?.operands[index as usize].later_reads, index as usize + 1)
            }
            (Task::Operator(_), exp) => (0, exp.kind.as_call()?.operands.len() + 1),
            _ => return None,
        })
    }

    /// Whether nothing happens when its frame is left or entered, and nothing counts the frames under it.
    pub fn is_passive(self) -> bool {
        !self.is_dynamic()
            && !matches!(
                self,
                Task::Finish | Task::Update { .. } | Task::Report(_) | Task::Unwind(..)
            )
    }

    pub fn is_dynamic(self) -> bool {
        matches!(
            self,
            Task::Wind(_)
                | Task::Handler(_)
                | Task::Guard(_)
                | Task::Handling { .. }
                | Task::Binding(_)
        )
    }

    #[inline(always)]
    pub(super) fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        match self {
            Task::Compiled(_, point) => visitor.fixed(*point),
            Task::Update { thunk, age: _, shared: _, resumed: _ } | Task::Report(thunk) => {
                visitor.thunk(thunk)
            }
            Task::Return(value) => visitor.field(value),
            Task::Rest(segment) => visitor.fixed(*segment),
            Task::Procedure(lambda) => visitor.fixed(*lambda),
            Task::Thunk(operand) => visitor.fixed(*operand),
            _ => visitor.all_fixed(self.site()),
        }
    }
}

impl Frame<'_> {
    /// Gives `dead` the place of each variable that none of these frames will read again.
    pub fn for_each_dead(frames: &[Self], mut dead: impl FnMut(usize)) {
        let needs = |frame: &Self| {
            let (reads, arguments) = frame.task.needs()?;
            Some((frame.base as usize..frame.top as usize - arguments, reads))
        };
        let mut needs = frames.iter().rev().filter_map(needs).peekable();
        // Frames that share an activation lie together, and the highest sees the most of it.
        while let Some((variables, mut live)) = needs.next() {
            while let Some((_, reads)) = needs.next_if(|(lower, _)| lower.start == variables.start)
            {
                live |= reads;
            }
            variables
                .zip(0..64)
                .filter(|(_, slot)| live >> slot & 1 == 0)
                .for_each(|it| dead(it.0));
        }
    }
}

impl<'h> Control<'h> {
    /// The memory in use, which counts towards the limit.
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values)
            + size_of_val(&*self.frames)
            + size_of_val(&*self.saved)
            + self.extents.bytes()
    }

    pub fn saved(&self) -> &[Ref<'h, Segment<'h>>] {
        &self.saved
    }

    /// Notes the saved copy of the lowest frame that has none.
    pub fn add_saved(&mut self, segment: Ref<'h, Segment<'h>>) {
        self.saved.push(segment);
        self.watched = self.watched.max(self.saved.len());
    }

    #[inline(always)]
    pub fn region(&self) -> Region {
        self.region
    }

    #[inline(always)]
    pub fn set_region(&mut self, region: Region) {
        self.region = region;
        self.watched = self.saved.len().max(region.height()).max(self.deep_from);
    }

    #[inline(always)]
    pub fn is_deep(&self) -> bool {
        self.deep_from > 0
    }

    pub fn deep_from(&self) -> Option<usize> {
        self.is_deep().then_some(self.deep_from)
    }

    pub fn set_deep_from(&mut self, frames: usize) {
        self.deep_from = frames;
        self.watched = self.watched.max(frames);
    }

    /// Whether `thunk` may outlive the region, though what is being made now does not.
    #[inline(always)]
    pub fn is_outlived_by(&self, thunk: Thunk<'h>) -> bool {
        thunk.outlives(self.region.lifespan())
    }

    /// Notes that the top frame is the update frame of such a thunk.
    #[inline(always)]
    pub fn enter_lasting(&mut self) {
        self.set_region(self.region.under_lasting(self.frames.len()));
    }

    /// Drops the top frame. If it is part of the dynamic environment, `extents` must be told.
    #[inline(always)]
    pub fn drop_frame(&mut self) {
        self.frames.pop();
        if self.watched > self.frames.len() {
            std::hint::cold_path();
            self.forget_frames_from(self.frames.len());
        }
    }

    /// Drops every frame but the lowest `depth`.
    pub fn drop_frames(&mut self, depth: usize) {
        self.frames.truncate(depth);
        self.extents.leave(depth);
        self.forget_frames_from(self.frames.len());
    }

    /// For when the frames from `depth` up have been dropped, or are about to be.
    #[inline(never)]
    pub(super) fn forget_frames_from(&mut self, depth: usize) {
        self.saved.truncate(depth);
        if depth < self.deep_from {
            self.deep_from = 0;
        }
        self.set_region(self.region.cut_to(depth));
    }

    /// Pushes a frame of any kind, whose values are in place.
    pub fn push_any(&mut self, heap: Heap<'h>, frame: Frame<'h>) {
        if frame.task.is_dynamic() {
            let parameter = match frame.task {
                Task::Binding(_) => heap.identity(self.values[frame.base as usize + 1]),
                _ => None,
            };
            self.extents.enter(self.frames.len(), frame.task, parameter);
        }
        self.frames.push(frame);
    }

    /// The values that the frame at `position` will go on with.
    pub fn activation_of(&self, position: usize) -> &[Value<'h>] {
        let Frame { base, top, .. } = self.frames[position];
        &self.values[base as usize..top as usize]
    }

    pub(super) fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        let Self {
            values,
            frames,
            saved,
            extents: _,
            region: _,
            deep_from: _,
            watched: _,
            callback: _,
            result_use: _,
        } = self;
        visitor.stack(values, |visitor, value| visitor.field(value));
        visitor.stack(frames, |visitor, frame| frame.task.trace(visitor));
        visitor.all_fixed(saved.iter().copied());
    }
}

impl<'h> Object<'h> for Segment<'h> {
    const KIND: Kind = Kind::Segment;
    type Stored = Segment<'static>;

    fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        let Self { below, frames, values, start: _, position: _, callback: _, run } = self;
        visitor.all_fixed(*below);
        visitor.all_fixed(run.below);
        values.iter_mut().for_each(|value| visitor.field(value));
        frames.iter_mut().for_each(|frame| frame.task.trace(visitor));
    }

    fn owned_bytes(&self) -> usize {
        size_of_val(&*self.frames) + size_of_val(&*self.values)
    }
}

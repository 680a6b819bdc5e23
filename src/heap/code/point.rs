//! What a frame of compiled code stands for: the frames that the interpreter would have there.
//! Whatever reads the stack sees those, and the interpreter can take over at any such point.

use std::cell::Cell;

use crate::heap::collector::Visitor;
use crate::heap::object::{Kind, Object};
use crate::heap::{Control, Frame, Ref, Segment, Task, Value};

/// How the compiled code of a procedure or an operand is reached.
#[derive(Clone, Default)]
pub struct Entry {
    /// Where the code starts, counted from the first compiled code. 0 if there is none.
    pub offset: Cell<usize>,
    /// How often the body has been interpreted.
    pub heat: Cell<u32>,
}

/// A place in compiled code where it waits for a value, or hands over to the interpreter.
pub struct Point<'h> {
    /// Like [`Entry::offset`], for the code that goes on from here.
    pub offset: Cell<usize>,
    /// The lambda or the operand whose code it is part of.
    pub owner: Value<'h>,
    /// Lowest first. Their `base` and `top` count in `sources`.
    pub frames: Box<[Frame<'h>]>,
    pub sources: Box<[Source<'h>]>,
}

/// Where one of the interpreter's values is to be found.
#[derive(Clone, Copy)]
pub enum Source<'h> {
    /// At this place among the values of the compiled frame.
    Saved(u32),
    Constant(Value<'h>),
}

impl<'h> Source<'h> {
    fn value(self, saved: &[Value<'h>]) -> Value<'h> {
        match self {
            Source::Saved(place) => saved[place as usize],
            Source::Constant(value) => value,
        }
    }
}

/// One of the interpreter's frames, or one that a compiled frame stands for.
#[derive(Clone, Copy)]
pub struct Waiting<'a, 'h> {
    pub task: Task<'h>,
    /// That of the frame on the stack.
    pub position: usize,
    saved: &'a [Value<'h>],
    sources: Option<&'h [Source<'h>]>,
}

impl<'h> Waiting<'_, 'h> {
    /// The values that it will go on with.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = Value<'h>> {
        let count = self.sources.map_or(self.saved.len(), <[_]>::len);
        (0..count)
            .map(|at| self.sources.map_or_else(|| self.saved[at], |it| it[at].value(self.saved)))
    }

    /// The procedure that the value is to be an argument of.
    pub fn callee(&self) -> Option<Value<'h>> {
        match self.task {
            Task::Operand(index, _) => self.values().nth_back(index as usize),
            Task::Argument(..) | Task::Step(_) => self.values().next(),
            _ => None,
        }
    }
}

/// The saved frames that a [`Task::Rest`] has yet to bring back, highest first. Of their values, each
/// has only those that the next does not share.
#[derive(Clone)]
struct Behind<'h>(Vec<Ref<'h, Segment<'h>>>);

impl<'h> Iterator for Behind<'h> {
    type Item = Ref<'h, Segment<'h>>;

    fn next(&mut self) -> Option<Self::Item> {
        let segment = self.0.pop()?;
        self.0.extend(segment.below.filter(|_| segment.run.length > 1));
        if let Task::Rest(inner) = segment.frames[0].task {
            self.0.push(inner);
        }
        Some(segment)
    }
}

impl<'h> Control<'h> {
    /// What waits in the lowest `depth` frames, highest first.
    pub fn waiting(&self, depth: usize) -> impl Iterator<Item = Waiting<'_, 'h>> + Clone {
        let on_stack = (0..depth)
            .rev()
            .map(|position| (self.frames[position].task, position, self.activation_of(position)));
        let all = on_stack.flat_map(|(task, position, saved)| {
            let behind =
                Behind(if let Task::Rest(segment) = task { vec![segment] } else { Vec::new() });
            let behind = behind
                .map(move |segment| (segment.frames[0].task, position, &*segment.get().values));
            std::iter::once((task, position, saved)).chain(behind)
        });
        all.flat_map(|(task, position, saved)| {
            let point = if let Task::Compiled(_, point) = task { Some(point.get()) } else { None };
            (0..point.map_or(1, |point| point.frames.len())).rev().map(move |at| match point {
                Some(Point { frames, sources, .. }) => {
                    let Frame { task, base, top } = frames[at];
                    let sources = Some(&sources[base as usize..top as usize]);
                    Waiting { task, position, saved, sources }
                }
                None => Waiting { task, position, saved, sources: None },
            })
        })
    }

    /// If the top frame is a compiled one, puts the frames that it stands for in its place.
    pub fn expand_top_frame(&mut self) {
        let Some(&Frame { task: Task::Compiled(_, point), base: start, top }) = self.frames.last()
        else {
            return;
        };
        let (first, end) = (start as usize, top as usize);
        self.drop_frame();
        self.values.truncate(end);
        for source in &point.sources {
            self.values.push(source.value(&self.values[first..end]));
        }
        self.values.close_gap(first, end);
        for &Frame { task, base, top } in &point.frames {
            self.frames.push(Frame { task, base: start + base, top: start + top });
        }
    }
}

impl<'h> Object<'h> for Point<'h> {
    const KIND: Kind = Kind::Point;
    type Stored = Point<'static>;

    fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        let Self { offset: _, owner, frames, sources } = self;
        visitor.field(owner);
        frames.iter_mut().for_each(|frame| frame.task.trace(visitor));
        for source in sources {
            if let Source::Constant(value) = source {
                visitor.field(value);
            }
        }
    }

    fn owned_bytes(&self) -> usize {
        size_of_val(&*self.frames) + size_of_val(&*self.sources)
    }
}

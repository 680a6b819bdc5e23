//! Ports as objects: their kinds, closing them, and those that live in memory.

use std::cell::RefCell;
use std::rc::Rc;

use crate::base::port::{InputPort, OutputPort};
use crate::fault::Fault;
use crate::heap::{Heap, Root, Value};
use crate::runtime::effects::{CALCULATES, USES_WORLD};
use crate::runtime::{Answer, Context, Input, Output, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(port? x)", "Whether x is a port.", CALCULATES, |c| {
        Ok(is_textual(c.argument(0)).is_some().into())
    }),
    Primitive::plain("(input-port? x)", "Whether x is a port to read from.", CALCULATES, |c| {
        Ok(c.argument(0).as_native::<Input>().is_some().into())
    }),
    Primitive::plain("(output-port? x)", "Whether x is a port to write to.", CALCULATES, |c| {
        Ok(c.argument(0).as_native::<Output>().is_some().into())
    }),
    Primitive::plain("(textual-port? x)", "Whether x is a port for characters.", CALCULATES, |c| {
        Ok((is_textual(c.argument(0)) == Some(true)).into())
    }),
    Primitive::plain("(binary-port? x)", "Whether x is a port for bytes.", CALCULATES, |c| {
        Ok((is_textual(c.argument(0)) == Some(false)).into())
    }),
    Primitive::plain(
        "(input-port-open? port)",
        "Whether port can still be read from.",
        USES_WORLD,
        |c| {
            let input = any_port(c)?.as_native::<Input>();
            Ok(input
                .is_some_and(|it| !it.hold.is_closed.get() && it.port.borrow().is_open())
                .into())
        },
    ),
    Primitive::plain(
        "(output-port-open? port)",
        "Whether port can still be written to.",
        USES_WORLD,
        |c| {
            let output = any_port(c)?.as_native::<Output>();
            Ok(output
                .is_some_and(|Output(port, hold)| !hold.is_closed.get() && port.borrow().is_open())
                .into())
        },
    ),
    Primitive::plain(
        "(close-port port)",
        "Closes port, after writing out what it holds.",
        USES_WORLD,
        close,
    ),
    Primitive::plain("(close-input-port port)", "Closes an input port.", USES_WORLD, |c| {
        c.input(0).and_then(|_| close(c))
    }),
    Primitive::plain(
        "(close-output-port port)",
        "Closes an output port, after writing out what it holds.",
        USES_WORLD,
        |c| c.output(0).and_then(|_| close(c)),
    ),
    Primitive::plain(
        "(open-input-string string)",
        "A port that reads the characters of string.",
        USES_WORLD,
        |c| {
            c.reserve(c.text(0)?.0.borrow().len())?;
            Ok(new_input(c.heap, InputPort::from_string(c.string(0)?)))
        },
    ),
    Primitive::plain(
        "(open-input-bytevector bytes)",
        "A port that reads the bytes.",
        USES_WORLD,
        |c| {
            let bytes = c.slice(1, &c.bytes(0)?.0.borrow())?.to_vec();
            Ok(new_input(c.heap, InputPort::from_bytes(bytes)))
        },
    ),
    Primitive::plain(
        "(open-output-string)",
        "A port that gathers text for get-output-string.",
        USES_WORLD,
        |c| Ok(new_output(c.heap, OutputPort::string())),
    ),
    Primitive::plain(
        "(open-output-bytevector)",
        "A port that gathers bytes for get-output-bytevector.",
        USES_WORLD,
        |c| Ok(new_output(c.heap, OutputPort::bytevector())),
    ),
    Primitive::plain(
        "(get-output-string port)",
        "All that has been written to a string port.",
        USES_WORLD,
        gathered_text,
    ),
    Primitive::plain(
        "(get-output-bytevector port)",
        "All that has been written to a bytevector port.",
        USES_WORLD,
        gathered_bytes,
    ),
    Primitive::plain(
        "(eof-object)",
        "What a read gives at the end of the input.",
        CALCULATES,
        |_| Ok(Value::EOF),
    ),
    Primitive::plain("(eof-object? x)", "Whether x marks the end of the input.", CALCULATES, |c| {
        Ok((c.argument(0) == Value::EOF).into())
    }),
];

impl<'h> Context<'_, 'h> {
    fn port_or_current(&self, at: usize, current: &Root) -> Value<'h> {
        self.optional(at).or_else(|| self.parameter(current.get(self.heap))).unwrap_or(Value::FALSE)
    }

    /// The input port at `at`, or else the current one.
    pub(super) fn input(&self, at: usize) -> Result<&'h Input, Fault> {
        let port = self.port_or_current(at, &self.runtime.system.current_input);
        port.as_native().ok_or_else(|| self.complaint("Not an input port", port))
    }

    /// The output port at `at`, or else the current one, with the value that holds it.
    pub(super) fn output(&self, at: usize) -> Result<(&'h Output, Value<'h>), Fault> {
        let port = self.port_or_current(at, &self.runtime.system.current_output);
        Ok((port.as_native().ok_or_else(|| self.complaint("Not an output port", port))?, port))
    }
}

pub fn new_input(heap: Heap<'_>, port: InputPort) -> Value<'_> {
    heap.native(Input::new(Rc::new(RefCell::new(port))))
}

fn new_output(heap: Heap<'_>, port: OutputPort) -> Value<'_> {
    heap.native(Output::new(Rc::new(RefCell::new(port))))
}

/// `None` for what is no port.
fn is_textual(value: Value<'_>) -> Option<bool> {
    let input = value.as_native::<Input>().map(|input| input.port.borrow().is_textual());
    input.or_else(|| Some(value.as_native::<Output>()?.0.borrow().is_textual()))
}

fn any_port<'h>(c: &Context<'_, 'h>) -> Answer<'h> {
    c.typed(0, "Not a port", |value| is_textual(value).map(|_| value))
}

fn close<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (port, system) = (any_port(c)?, &c.runtime.system);
    // The REPL shares the standard ports, so only the program's hold on one is closed.
    if let Some(Output(output, hold)) = port.as_native() {
        hold.is_closed.set(true);
        let is_standard = Rc::ptr_eq(output, &system.output) || Rc::ptr_eq(output, &system.errors);
        system.write(output, if is_standard { OutputPort::flush } else { OutputPort::close })?;
    } else if let Some(Input { port, hold, .. }) = port.as_native() {
        hold.is_closed.set(true);
        if !Rc::ptr_eq(port, &system.input) {
            port.borrow_mut().close();
        }
    }
    Ok(Value::UNSPECIFIED)
}

fn gathered_text<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let port = c.output(0)?.0.0.borrow();
    let bytes =
        c.typed(0, "Not a string port", |_| port.contents().filter(|_| port.is_textual()))?;
    c.new_text(&String::from_utf8_lossy(bytes))
}

fn gathered_bytes<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let port = c.output(0)?.0.0.borrow();
    let bytes =
        c.typed(0, "Not a bytevector port", |_| port.contents().filter(|_| !port.is_textual()))?;
    c.reserve(bytes.len())?;
    Ok(c.heap.bytes(bytes.into()))
}

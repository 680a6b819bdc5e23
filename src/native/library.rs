//! The machine code of one interpreter, and what it keeps alive.

use std::mem::ManuallyDrop;

use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use super::emitter::{Convention, Emitter};
use super::entry::Executable;
use super::stubs::{self, Stubs};
use super::{Body, HOT, NEVER, translate};
use crate::base::source::quote;
use crate::base::tally::Charge;
use crate::eval::Machine;
use crate::heap::{Heap, Point, Root, Value};
use crate::runtime::Runtime;

/// The address space for code. When three quarters of it, or an eighth of the memory limit, are
/// taken, all is dropped and what is still hot is compiled again.
const ARENA_BYTES: usize = 32 << 20;
/// Each body starts on a new page.
const PAGE_BYTES: usize = 4 << 10;

/// How much of its source is shown with a body.
const TITLE_WIDTH: usize = 2000;

pub struct Library {
    assembler: Assembler,
    pub stubs: Stubs,
    /// For each body, a vector of itself, its points and all else that its code refers to.
    kept: Vec<Root>,
    bytes: usize,
    counted: Vec<Charge>,
}

/// Turns functions into machine code.
pub struct Assembler {
    module: Executable,
    context: cranelift_codegen::Context,
    scratch: FunctionBuilderContext,
    /// The size of the last function, and where in its page the next is to start.
    bytes: usize,
    stagger: usize,
}

impl Assembler {
    fn new() -> Option<Self> {
        let mut flags = settings::builder();
        let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
        for (name, value) in [
            ("opt_level", "none"),
            ("enable_verifier", verifies),
            ("enable_pinned_reg", "true"),
            ("preserve_frame_pointers", "true"),
            ("unwind_info", "false"),
            ("enable_table_access_spectre_mitigation", "false"),
        ] {
            // A setting that another version lacks is one that it does not need.
            _ = flags.set(name, value);
        }
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        let mut builder = JITBuilder::with_isa(isa, default_libcall_names());
        builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(ARENA_BYTES).ok()?));
        let module = JITModule::new(builder);
        let (context, scratch) = (module.make_context(), FunctionBuilderContext::new());
        Some(Self {
            module: Executable(ManuallyDrop::new(module)),
            context,
            scratch,
            bytes: 0,
            stagger: 0,
        })
    }

    /// Gives the address of the function that `write` makes. With a `title`, also prints it.
    pub fn assemble(
        &mut self,
        convention: Convention,
        title: Option<String>,
        write: impl FnOnce(Emitter<'_>) -> Option<Emitter<'_>>,
    ) -> Option<usize> {
        let Self { module: Executable(module), context, scratch, bytes, stagger } = self;
        module.clear_context(context);
        let emitter = Emitter::new(&mut context.func, scratch, convention, module.target_config());
        let Some(()) = write(emitter).map(Emitter::finish) else {
            *scratch = FunctionBuilderContext::new();
            return None;
        };
        context.set_disasm(title.is_some());
        // Functions that all began at the start of a page would compete for a few places in the caches.
        let padding = module.declare_anonymous_function(&context.func.signature).ok()?;
        module
            .define_function_bytes(padding, 1, &[0; PAGE_BYTES][..(*stagger).max(1)], &[])
            .ok()?;
        let id = module.declare_anonymous_function(&context.func.signature).ok()?;
        let defined = module.define_function(id, context);
        debug_assert!(defined.is_ok(), "{defined:?}\n{}", context.func);
        defined.ok()?;
        let code = context.compiled_code()?;
        if let Some(title) = title {
            eprintln!(
                ";;; {title}\n{}\n{}",
                context.func,
                code.vcode.as_deref().unwrap_or_default()
            );
        }
        let end = *stagger + code.code_buffer().len().next_multiple_of(64) + 64;
        (*bytes, *stagger) = (end.next_multiple_of(PAGE_BYTES), end % PAGE_BYTES);
        module.finalize_definitions().ok()?;
        Some(module.get_finalized_function(id).expose_provenance())
    }
}

impl Library {
    fn new() -> Option<Self> {
        let mut assembler = Assembler::new()?;
        let stubs = stubs::assemble(&mut assembler)?;
        Some(Self { assembler, stubs, kept: Vec::new(), bytes: 0, counted: Vec::new() })
    }

    /// Has every body compiled again at its next call. The frames that wait go on with the old code.
    pub fn supersede(&self, heap: Heap<'_>) {
        self.for_each_kept(heap, |part| {
            if let Some(entry) = Body::of(part).map(Body::entry).filter(|it| it.offset.get() != 0) {
                entry.offset.set(0);
                entry.heat.set(HOT);
            }
        });
    }

    /// Makes sure that nothing leads into the code any more, and frees it.
    pub fn withdraw(self, heap: Heap<'_>) {
        self.supersede(heap);
        self.for_each_kept(heap, |part| {
            part.downcast::<Point>().inspect(|point| point.offset.set(0));
        });
    }

    fn for_each_kept<'h>(&self, heap: Heap<'h>, mut visit: impl FnMut(Value<'h>)) {
        self.kept.iter().for_each(|kept| kept.get(heap).for_each_part(&mut visit));
    }

    fn add<'h>(&mut self, machine: &Machine<'_, 'h>, body: Body<'h>) -> Option<()> {
        let Runtime { options, sources, memory, .. } = &*machine.runtime;
        let title = options.shows_native.then(|| quote(body.code().span, sources, TITLE_WIDTH));
        let (serial, stubs, mut made) = (self.kept.len() as u32, self.stubs, None);
        let address = self.assembler.assemble(Convention::Body, title, |emitter| {
            let (emitter, translation) = translate::body(emitter, machine, body, stubs, serial)?;
            made = Some(translation);
            Some(emitter)
        })?;
        let (translate::Translation { kept, resumable }, offset) =
            (made?, address.wrapping_sub(stubs.leave));
        resumable.iter().for_each(|point| point.offset.set(offset));
        body.entry().offset.set(offset);
        body.entry().heat.set(serial);
        self.kept.push(machine.heap.root(machine.heap.vector(kept)));
        self.bytes += self.assembler.bytes;
        self.counted.push(memory.outside().charge(self.assembler.bytes));
        if self.bytes > (ARENA_BYTES / 4 * 3).min(options.max_memory / 8) {
            machine.heap.make_code_stale();
        }
        Some(())
    }
}

/// Gives `body` its code, if it can have any. The current activation is one for it.
#[inline(never)]
pub fn compile<'h>(machine: &mut Machine<'_, 'h>, body: Body<'h>) {
    let state = &mut machine.runtime.native;
    let library =
        state.library.take().or_else(|| (!state.is_refused).then(Library::new)?.map(Box::new));
    state.is_refused = library.is_none();
    let Some(mut library) = library else { return body.entry().heat.set(NEVER) };
    if library.add(machine, body).is_none() {
        body.entry().heat.set(NEVER);
    }
    machine.runtime.native.library = Some(library);
}

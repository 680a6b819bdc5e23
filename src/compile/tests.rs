//! Tests of linking and of names across forms. Nothing here is evaluated.

use super::*;
use crate::datum::reader::Reader;
use crate::heap::{NodeKind, Pause};

struct Session<'h> {
    heap: Heap<'h>,
    compiler: Compiler,
    sources: SourceMap,
    options: Options,
}

impl<'h> Session<'h> {
    fn new(heap: Heap<'h>) -> Self {
        let options = Options::default();
        Self { heap, compiler: Compiler::new(&options), sources: SourceMap::default(), options }
    }

    fn compile(&mut self, text: &str) -> Result<Compiled<'h>, Fault> {
        let Self { heap, compiler, sources, options } = self;
        let (datum, span) = Reader::new(text, 0, false).read(*heap)?.unwrap();
        let limits = &mut Limits::new(options);
        compiler.compile(*heap, datum, span, NamespaceId::USER, sources, limits)
    }

    fn user(&mut self, name: &str) -> &'h Global {
        let Self { heap, compiler, sources, .. } = self;
        compiler.user_global(*heap, Symbol::new(name), sources).unwrap().get()
    }

    fn library(&mut self, name: &str) -> Value<'h> {
        let Self { heap, compiler, sources, .. } = self;
        let global = compiler.namespaces.global(*heap, NamespaceId::LIBRARY, Symbol::new(name));
        compiler.link(*heap, sources).unwrap();
        global.get().get()
    }
}

#[test]
fn a_program_has_its_own_variable_for_a_built_in() {
    let pause = Pause::new();
    let mut session = Session::new(pause.heap());
    assert!(session.compile("(map (if))").is_err());
    assert_eq!(session.user("map").get(), session.library("map"));
    session.user("map").set(Value::NIL);
    assert!(session.library("map").is_procedure());
    assert_eq!(session.compiler.user_definitions(pause.heap()), [Symbol::new("map")]);
    assert!(session.user("%catch").get().is_missing());
}

#[test]
fn a_failed_definition_shadows_nothing() {
    let pause = Pause::new();
    let mut session = Session::new(pause.heap());
    assert!(session.compile("(define (when) (if))").is_err());
    assert!(session.compiler.is_keyword(Symbol::new("when")));
}

#[test]
fn defining_a_keyword_revises_earlier_procedures() {
    let pause = Pause::new();
    let mut session = Session::new(pause.heap());
    let code = session.compile("(define (f a) (unless a 1 2))").unwrap().code;
    let NodeKind::Assign { value, .. } = code.kind else { panic!("no definition") };
    let NodeKind::Lambda(lambda) = value.kind else { panic!("no lambda") };
    let closure = pause.heap().closure(lambda, &[]);
    session.user("f").set(closure);
    session.compile("(define (unless a b c) c)").unwrap();
    assert!(matches!(closure.as_closure().unwrap().lambda().body.kind, NodeKind::Call(_)));
}

#[test]
fn resetting_gives_every_holder_a_fresh_list() {
    let pause = Pause::new();
    let mut session = Session::new(pause.heap());
    let old = session.user("integers").get();
    session.compiler.reset_library_lists(pause.heap());
    assert_ne!(session.user("integers").get(), old);
    assert_eq!(session.user("integers").get(), session.library("integers"));
}

#[test]
fn every_documented_name_has_help_and_links() {
    let pause = Pause::new();
    let mut session = Session::new(pause.heap());
    for name in session.compiler.documented().into_iter().flat_map(|(_, names)| names) {
        let (signature, text) = session.compiler.help(name).unwrap();
        assert!(signature.contains(name) && !text.is_empty(), "{name}");
        session.user(name);
    }
}

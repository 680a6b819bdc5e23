//! Tests of linking and of names across forms. Nothing here is evaluated.

use super::*;
use crate::datum::reader::Reader;
use crate::heap::{NodeKind, scratch};

struct Session<'h> {
    heap: Heap<'h>,
    compiler: Compiler,
    sources: SourceMap,
    options: Options,
}

impl<'h> Session<'h> {
    fn new(heap: Heap<'h>) -> Self {
        let options = Options::default();
        let built_ins = BuiltIns::new(library::Index::new(true), std::iter::empty());
        Self {
            heap,
            compiler: Compiler::new(heap, &options, built_ins.into()),
            sources: SourceMap::default(),
            options,
        }
    }

    fn compile(&mut self, text: &str) -> Result<Compiled<'h>, Fault> {
        let Self { heap, compiler, sources, options } = self;
        let (datum, span) = Reader::new(text, 0, false).read(*heap)?.unwrap();
        let limits = &mut Limits::new(options, heap.memory());
        compiler.compile(*heap, datum, span, compiler.user(*heap), sources, limits)
    }

    fn user(&mut self, name: &str) -> &'h Global<'h> {
        let Self { heap, compiler, sources, .. } = self;
        compiler.user_global(*heap, heap.symbol(name), sources).unwrap().get()
    }

    fn library(&mut self, name: &str) -> Value<'h> {
        let Self { heap, compiler, sources, .. } = self;
        let library = compiler.namespaces.library(*heap);
        let global = compiler.namespaces.global(*heap, library, heap.symbol(name));
        compiler.link(*heap, sources).unwrap();
        global.value()
    }
}

#[test]
fn a_program_has_its_own_variable_for_a_built_in() {
    scratch(|heap| {
        let mut session = Session::new(heap);
        assert!(session.compile("(map (if))").is_err());
        assert_eq!(session.user("map").value(), session.library("map"));
        session.user("map").set(heap, Value::NIL);
        assert!(session.library("map").is_procedure());
        assert_eq!(session.compiler.user_definitions(), ["map"]);
        assert!(session.user("%catch").value().is_missing());
    });
}

#[test]
fn a_failed_definition_shadows_nothing() {
    scratch(|heap| {
        let mut session = Session::new(heap);
        assert!(session.compile("(define (when) (if))").is_err());
        assert!(session.compiler.is_keyword("when"));
    });
}

#[test]
fn defining_a_keyword_revises_earlier_procedures() {
    scratch(|heap| {
        let mut session = Session::new(heap);
        let code = session.compile("(define (f a) (unless a 1 2))").unwrap().code;
        let NodeKind::Assign { value, .. } = code.kind else { panic!("no definition") };
        let NodeKind::Lambda(lambda) = value.kind else { panic!("no lambda") };
        let closure = heap.closure(lambda, &[]);
        session.user("f").set(heap, closure);
        session.compile("(define (unless a b c) c)").unwrap();
        assert!(matches!(closure.as_closure().unwrap().lambda().body.kind, NodeKind::Call(_)));
    });
}

#[test]
fn resetting_gives_every_holder_a_fresh_list() {
    scratch(|heap| {
        let mut session = Session::new(heap);
        let old = session.user("integers").value();
        session.compiler.reset_library_lists(heap);
        assert_ne!(session.user("integers").value(), old);
        assert_eq!(session.user("integers").value(), session.library("integers"));
    });
}

#[test]
fn every_documented_name_has_help_and_links() {
    scratch(|heap| {
        let mut session = Session::new(heap);
        for name in session.compiler.documented().into_iter().flat_map(|(_, names)| names) {
            let (signature, text) = session.compiler.help(name).unwrap();
            assert!(signature.contains(name) && !text.is_empty(), "{name}");
            session.user(name);
        }
    });
}

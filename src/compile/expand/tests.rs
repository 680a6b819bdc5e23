//! Tests of the expander, by what it makes of a text.

use super::core::Kind;
use super::*;
use crate::base::source::SourceMap;
use crate::compile::library::Index;
use crate::datum::reader::Reader;
use crate::fault::{Fault, FaultKind};
use crate::heap::{Heap, RecordKind, Value, View, scratch};
use crate::limits::Limits;
use crate::options::Options;

fn namespaces(heap: Heap<'_>, lazy_pairs: bool) -> Namespaces {
    let built_ins = BuiltIns::new(Index::new(lazy_pairs), std::iter::empty());
    Namespaces::new(heap, built_ins.into(), Options::default().exercise)
}

/// Expands each form in turn, and gives the last.
fn expand<'h>(heap: Heap<'h>, text: &str, options: &Options) -> Result<Expansion<'h>, Fault> {
    let (mut sources, mut limits) = (SourceMap::default(), Limits::new(options, heap.memory()));
    let mut names = namespaces(heap, true);
    let source = sources.add("test", text.to_owned(), None, 1).unwrap();
    let mut reader = Reader::new(&source.text, source.start, false);
    let mut last = None;
    while let Some((datum, span)) = reader.read(heap)? {
        let user = names.user(heap);
        let expander = Expander::new(heap, &mut names, user, options, &mut sources, &mut limits);
        last = Some(expander.expand(datum, span)?);
        names.commit(heap);
    }
    Ok(last.unwrap())
}

fn show(value: Value<'_>) -> String {
    match value.view() {
        View::Pair(_) | View::Nil => {
            let (parts, tail) = datum::Syntax::new(value, Default::default()).spine().unwrap();
            let parts: Vec<_> = parts.iter().map(|part| show(part.value)).collect();
            let tail =
                if tail.is_nil() { String::new() } else { format!(" . {}", show(tail.value)) };
            format!("({}{tail})", parts.join(" "))
        }
        View::Record(record) if record.kind == RecordKind::Vector => {
            let parts: Vec<_> = record.slots.iter().map(|slot| show(slot.get())).collect();
            format!("#({})", parts.join(" "))
        }
        View::Symbol(name) => name.to_string(),
        View::Fixnum(number) => number.to_string(),
        View::Boolean(truth) => truth.to_string(),
        View::Text(text) => format!("<{}>", text.string()),
        _ => "?".into(),
    }
}

fn shown(text: &str) -> String {
    scratch(|heap| {
        let expansion = expand(heap, text, &Options::default()).unwrap();
        show(core_to_datum(heap, &expansion.core, expansion.root))
    })
}

fn fault(text: &str) -> Fault {
    scratch(|heap| expand(heap, text, &Options::default()).err().unwrap())
}

/// The expansion of a use of the macro `m`, which has the given rules.
fn by_rules(rules: &str, form: &str) -> String {
    shown(&format!("(define-syntax m (syntax-rules {rules})) {form}"))
}

#[test]
fn derived_forms_become_core_forms() {
    for (text, core) in [
        ("(if a b)", "(if a b false)"),
        ("(or a b)", "(or a b)"),
        ("(and a b c)", "(if a (if b c false) false)"),
        ("(let* ((a b) (c a)) c)", "((lambda (a) ((lambda (c) c) a)) b)"),
        ("(cond (a => f) (b c))", "((lambda (value) (if value (f value) (if b c false))) a)"),
        ("(case a ((1) b))", "((lambda ((key strict)) (if (eq? key 1) b false)) a)"),
        ("(define ((f a) . b) a)", "(define f (lambda (a) (lambda b a)))"),
        ("(let f ((a f)) f)", "((lambda () (define f.2 (lambda (a) f.2)) (f.2 f)))"),
        ("(letrec ((a (b))) a)", "((lambda () (define a ((lambda (a.2) a.2) (b))) a))"),
        ("`(1 ,a ,@b . ,c)", "(append (list 1 a) b c)"),
        ("`#(,a (b))", "(list->vector (list a (quote (b))))"),
        ("``,,a", "(list (quote quasiquote) (list (quote unquote) a))"),
        ("(cond-expand ((and r7rs (not (library (no)))) 1) (else 2))", "1"),
        ("(let ((else 1)) (cond (else 2)))", "((lambda (else) (if else 2 false)) 1)"),
    ] {
        assert_eq!(shown(text), core);
    }
}

#[test]
fn a_definition_scopes_over_its_whole_body() {
    assert_eq!(
        shown("(lambda (a) (f a) (if t (define a 1)))"),
        "(lambda (a) (f a.2) (if t (define a.2 1) false))"
    );
    assert_eq!(
        shown("(lambda () (when 1 2) (define when f))"),
        "(lambda () (when 1 2) (define when f))"
    );
    assert_eq!(
        by_rules("() ((_ n) (define n 1))", "(lambda (a) a (m a))"),
        "(lambda (a) a.2 (define a.2 1))"
    );
}

#[test]
fn macros_are_hygienic() {
    assert_eq!(
        by_rules("() ((_ e) (let ((t 1)) (f t e)))", "(lambda (t f let) (m t))"),
        "(lambda (t f.2 let) ((lambda (t.2) (f t.2 t)) 1))"
    );
    assert_eq!(
        shown("(lambda (x) (let-syntax ((m (syntax-rules () ((_) x)))) (lambda (x) (m))))"),
        "(lambda (x) (lambda (x.2) x))"
    );
    assert_eq!(
        by_rules("(to) ((_ to) 1) ((_ x) 2)", "(f (m to) (lambda (to) (m to)))"),
        "(f 1 (lambda (to) 2))"
    );
}

#[test]
fn patterns_and_templates_repeat() {
    for (rules, form, datum) in [
        (
            "() ((_ (a b ...) ...) '((a b) ... ... z))",
            "(m (1 2 3) (4) (5 6))",
            "((1 2) (1 3) (5 6) z)",
        ),
        ("() ((_ (a ...) (b ...)) '((a b ...) ...))", "(m (1 2) (3 4))", "((1 3 4) (2 3 4))"),
        ("() ((_ a ... b . c) '(b c a ...))", "(m 1 2 3 . 4)", "(3 4 1 2)"),
        ("() ((_ #(_ a ...)) '(#(a ... z) (... ...)))", "(m #(1 2))", "(#(2 z) ...)"),
        ("::: () ((_ a :::) '(a ::: ...))", "(m 1 2)", "(1 2 ...)"),
    ] {
        assert_eq!(by_rules(rules, form), format!("(quote {datum})"));
    }
}

#[test]
fn malformed_forms_say_what_is_wrong() {
    for (text, words) in [
        ("(cond (else 1) (a 2))", "else clause must be the last"),
        ("(lambda (a a) a)", "duplicate name a"),
        ("(let ((a)) a)", "a binding is"),
        ("(lambda () (when (if) 1))", "Malformed if"),
        ("(delay)", "Malformed delay"),
        ("#0=(f . #0#)", "Circular code"),
        ("#0=(f #0#)", "10000 levels"),
        ("(import (only (scheme base) nothing))", "does not export nothing"),
        ("(import (no such))", "Unknown library (no such)"),
        ("(define-library (a) (export b))", "b is exported but not defined"),
        ("(define-syntax m (syntax-rules () ((_ a ...) a)))", "needs an ellipsis"),
    ] {
        let fault = fault(text);
        assert!(fault.message.contains(words), "{text}: {}", fault.message);
        assert!(fault.kind == FaultKind::Syntax && fault.span.is_user(), "{text}");
    }
}

#[test]
fn a_misused_keyword_in_a_procedure_fails_only_when_it_runs() {
    assert!(shown("(lambda () (for a b))").starts_with("(lambda () (error <Malformed for"));
}

#[test]
fn endless_expansion_meets_a_limit() {
    for rule in
        ["((_ a) (m a))", "((_ a) (m (a a)))", "((_ a) (f (m a)))", "((_ a ...) (m a ... a ...))"]
    {
        let text = format!("(define-syntax m (syntax-rules () {rule})) (m 1)");
        let options = Options { max_memory: 64 << 20, ..Options::default() };
        let message = scratch(|heap| expand(heap, &text, &options).err().unwrap().message.clone());
        assert!(message.contains("the limit is") && message.contains("macro m"), "{message}");
    }
}

#[test]
fn shared_and_circular_data_lose_their_aliases() {
    let rules = "(define-syntax m (syntax-rules () ((_ () a) 'a) ((_ (n) a) (m n (z a . a)))))";
    let text = format!("{rules} (m {}{} #0=(1 . #0#))", "(".repeat(80), ")".repeat(80));
    scratch(|heap| {
        let expansion = expand(heap, &text, &Options::default()).unwrap();
        let Kind::Constant(datum) = expansion.core[expansion.root].kind else {
            panic!("no constant")
        };
        assert_eq!(show(datum.as_pair().unwrap().car()), "z");
    });
}

#[test]
fn wide_forms_are_not_deep() {
    let many = |each: fn(usize) -> String| (0..20_000).map(each).collect::<String>();
    for text in [
        format!("(cond {})", many(|n| format!("((f {n}) 1)"))),
        format!("(let* ({}) a)", many(|_| "(a (f a))".into())),
        format!("(lambda () {})", many(|n| format!("(if t (define a{n} a{}))", n + 1))),
    ] {
        assert!(scratch(|heap| expand(heap, &text, &Options::default()).is_ok()));
    }
}

#[test]
fn libraries_keep_their_own_names() {
    let library = "(define-library (a) (export (rename m n)) (import (scheme base))
                     (begin (define-syntax m (syntax-rules () ((_ e) (when e 1))))))";
    let text = format!("{library} (import (prefix (a) a:)) (define when 2) (a:n when)");
    assert_eq!(shown(&text), "(if when 1 ?)");
    assert_eq!(shown("(import (prefix (scheme base) s:)) (s:cond (s:else 1))"), "1");
}

#[test]
fn the_embedded_evaluators_can_be_included() {
    assert!(shown("(include \"plain.scm\")").starts_with("(begin"));
    let options = Options { sandbox: true, ..Options::default() };
    let refusal = scratch(|heap| expand(heap, "(include \"plain.scm\")", &options).err().unwrap());
    assert!(refusal.message.contains("--sandbox"));
}

#[test]
fn consing_onto_the_assigned_variable_warns() {
    let warnings = |text, strict_pairs| {
        let options = Options { strict_pairs, ..Options::default() };
        scratch(|heap| expand(heap, text, &options).unwrap().warnings.len())
    };
    assert_eq!(warnings("(lambda (xs) (set! xs (cons 1 (cdr xs))))", false), 1);
    assert_eq!(warnings("(set! xs (cons 1 xs))", true), 0);
    assert_eq!(warnings("(set! xs (cons (lambda () xs) old))", false), 0);
}

#[test]
fn every_library_definition_and_macro_expands() {
    scratch(|heap| {
        let (options, mut sources) = (Options::default(), SourceMap::default());
        for lazy_pairs in [true, false] {
            let (mut names, limits) =
                (namespaces(heap, lazy_pairs), &mut Limits::new(&options, heap.memory()));
            for definition in Index::new(lazy_pairs).definitions() {
                let (datum, span) = definition.read(heap, &mut sources).unwrap();
                let library = names.library(heap);
                let expander =
                    Expander::new(heap, &mut names, library, &options, &mut sources, limits);
                assert!(expander.expand(datum, span).unwrap().is_definition, "{}", definition.name);
                names.roll_back(heap);
            }
        }
        for (text, call) in [
            ("(guard (e (a 1)) 2)", "(%decline way-back)"),
            ("(parameterize ((a 1) (b 2)) 3)", "(%parameterize"),
            ("(case-lambda ((a) 1) (b 2))", "(%accepts? (quote b)"),
            ("(let*-values (((a b) c) (d e)) 1)", "(%values->list e)"),
            ("(define-values (a . b) c)", "(%values->list c)"),
            (
                "(define-record-type p (make x) p? (x px set-px!))",
                "(%record type #(0) (%field-list x))",
            ),
        ] {
            assert!(shown(text).contains(call), "{}", shown(text));
        }
    });
}

//! Tokens to data. What is still open waits on an explicit stack, so any depth can be read.

use rustc_hash::FxHashMap;

use super::lexer::{Bracket, Lexer, Token};
use crate::base::source::{BAD_BYTE, SAVE_AS_UTF8, Span};
use crate::fault::{Fault, FaultKind};
use crate::heap::{Half, Heap, RecordKind, Slot, Value};

/// A datum and where it was written.
type Item<'h> = (Value<'h>, Span);

/// Gives the data of a text in turn. It holds no value between calls.
pub struct Reader<'a> {
    lexer: Lexer<'a>,
    text: &'a str,
    base: u32,
}

impl<'a> Reader<'a> {
    /// `base` is the offset of the text's first byte. With 0, no span is recorded.
    pub fn new(text: &'a str, base: u32, fold_case: bool) -> Self {
        Self { lexer: Lexer::new(text, base, fold_case), text, base }
    }

    /// How many bytes of the text have been read.
    pub fn position(&self) -> usize {
        self.lexer.position()
    }

    /// Whether names are folded, after the directives read so far.
    pub fn fold_case(&self) -> bool {
        self.lexer.fold_case()
    }

    /// Whether braces are brackets, after the `#lang` lines read so far.
    pub fn has_braces(&self) -> bool {
        self.lexer.has_braces
    }

    pub fn with_braces(mut self, has_braces: bool) -> Self {
        self.lexer.has_braces = has_braces;
        self
    }

    /// Like [`Self::read`], for the text of a program. There `#lang NAME` is `(#%lang "NAME")`.
    pub fn read_form<'h>(&mut self, heap: Heap<'h>) -> Result<Option<(Value<'h>, Span)>, Fault> {
        let Some((name, span)) = self.lexer.language() else { return self.read(heap) };
        Ok(Some((heap.list([heap.symbol("#%lang").into(), heap.text(name)]), self.recorded(span))))
    }

    /// The next datum, or `None` at the end of the text.
    pub fn read<'h>(&mut self, heap: Heap<'h>) -> Result<Option<(Value<'h>, Span)>, Fault> {
        let mut builder = Builder::new(heap);
        // An opening in the first column, inside another: it was probably meant to be outermost.
        let mut suspect = None;
        loop {
            let next = self.lexer.next_token();
            if builder.comments == 0 {
                self.check_encoding()?;
            }
            let next = next.map_err(|bad| error(bad.message, self.recorded(bad.span)))?;
            let Some((token, span)) = next else {
                return builder.unfinished(suspect).map_or(Ok(None), Err);
            };
            if matches!(token, Token::Open(_)) && !builder.open.is_empty() && self.starts_line(span)
            {
                suspect = suspect.or(Some(self.recorded(span)));
            }
            if let Some(datum) = builder.take(token, self.recorded(span))? {
                builder.tie_cycles();
                return Ok(Some(datum));
            }
        }
    }

    /// Comes before any other complaint about the last token, as bad bytes may be its cause.
    fn check_encoding(&self) -> Result<(), Fault> {
        let Some(span) = self.lexer.find_in_token(BAD_BYTE) else { return Ok(()) };
        Err(error(format!("This text is not UTF-8: {SAVE_AS_UTF8}"), self.recorded(span)))
    }

    fn recorded(&self, span: Span) -> Span {
        if self.base == 0 { Span::NONE } else { span }
    }

    fn starts_line(&self, span: Span) -> bool {
        let before = self.text.get(..(span.start - self.base) as usize);
        before.is_some_and(|before| before.ends_with('\n'))
    }
}

/// Something that has begun and needs more data.
#[derive(Clone, Copy)]
enum Opening {
    /// `dot` is how many elements came before the dot, and where it is.
    List {
        bracket: Bracket,
        dot: Option<(usize, Span)>,
    },
    Vector,
    Bytevector,
    Abbreviation(&'static str),
    Comment,
    Label(u32),
}

impl Opening {
    fn bracket(self) -> Option<Bracket> {
        match self {
            Opening::List { bracket, .. } => Some(bracket),
            Opening::Vector | Opening::Bytevector => Some(Bracket::Round),
            Opening::Abbreviation(_) | Opening::Comment | Opening::Label(_) => None,
        }
    }
}

#[derive(Clone, Copy)]
struct Open {
    opening: Opening,
    span: Span,
    /// Where its elements start among the builder's items.
    first: usize,
}

/// One datum under construction.
struct Builder<'h> {
    heap: Heap<'h>,
    open: Vec<Open>,
    items: Vec<Item<'h>>,
    /// A label stands for a cell until its datum is complete.
    labels: FxHashMap<u32, Value<'h>>,
    /// The slots that hold such a cell.
    loose_ends: Vec<&'h Slot<'h>>,
    /// How many `#;` comments are open.
    comments: usize,
}

impl<'h> Builder<'h> {
    fn new(heap: Heap<'h>) -> Self {
        let labels = FxHashMap::default();
        Self {
            heap,
            open: Vec::new(),
            items: Vec::new(),
            labels,
            loose_ends: Vec::new(),
            comments: 0,
        }
    }

    /// Takes one token, and gives the outermost datum if that completes it.
    fn take(&mut self, token: Token<'_>, span: Span) -> Result<Option<Item<'h>>, Fault> {
        let value = match token {
            Token::Open(bracket) => return self.begin(Opening::List { bracket, dot: None }, span),
            Token::VectorOpen => return self.begin(Opening::Vector, span),
            Token::BytevectorOpen => return self.begin(Opening::Bytevector, span),
            Token::Quote => return self.begin(Opening::Abbreviation("quote"), span),
            Token::Quasiquote => return self.begin(Opening::Abbreviation("quasiquote"), span),
            Token::Unquote => return self.begin(Opening::Abbreviation("unquote"), span),
            Token::UnquoteSplicing => {
                return self.begin(Opening::Abbreviation("unquote-splicing"), span);
            }
            Token::Pattern { is_px } => {
                return self
                    .begin(Opening::Abbreviation(if is_px { "pregexp" } else { "regexp" }), span);
            }
            Token::DatumComment => return self.begin(Opening::Comment, span),
            Token::Label(label) => return self.begin(Opening::Label(label), span),
            Token::Dot => return self.dot(span).map(|()| None),
            Token::Close(bracket) => {
                let closed = self.close(bracket, span)?;
                return self.deliver(closed);
            }
            Token::LabelReference(label) => *self.labels.get(&label).ok_or_else(|| {
                error(format!("Unknown datum label: no #{label}= comes before #{label}#"), span)
            })?,
            Token::Boolean(truth) => truth.into(),
            Token::Number(number) => self.heap.number(number),
            Token::Character(character) => character.into(),
            Token::String(text) => self.heap.text(&text),
            Token::Symbol(name) => self.heap.symbol(&name).into(),
        };
        self.deliver((value, span))
    }

    fn begin(&mut self, opening: Opening, span: Span) -> Result<Option<Item<'h>>, Fault> {
        if let Opening::Label(label) = opening {
            if self.labels.get(&label).is_some_and(|known| known.as_cell().is_some()) {
                return Err(error(format!("The datum label #{label}= is already in use"), span));
            }
            self.labels.insert(label, self.heap.cell(Value::NIL));
        }
        self.comments += usize::from(matches!(opening, Opening::Comment));
        self.open.push(Open { opening, span, first: self.items.len() });
        Ok(None)
    }

    fn dot(&mut self, span: Span) -> Result<(), Fault> {
        match self.open.last_mut() {
            Some(Open { opening: Opening::List { dot: dot @ None, .. }, first, .. })
                if self.items.len() > *first =>
            {
                *dot = Some((self.items.len() - *first, span));
                Ok(())
            }
            _ => Err(bad_dot(span)),
        }
    }

    /// Hands a complete datum to whatever is waiting for it.
    fn deliver(&mut self, (mut value, mut span): Item<'h>) -> Result<Option<Item<'h>>, Fault> {
        while let Some(&open) = self.open.last() {
            match open.opening {
                Opening::Abbreviation(name) => {
                    let operand = self.cons((value, span), Value::NIL);
                    value = self.cons((self.heap.symbol(name).into(), open.span), operand);
                }
                Opening::Label(label) => match self.labels.insert(label, value) {
                    Some(stand_in) if stand_in != value => {
                        stand_in.as_cell().inspect(|cell| cell.set(self.heap, value));
                    }
                    _ => return Err(error("This datum label names only itself", open.span)),
                },
                Opening::Comment => {
                    self.comments -= 1;
                    self.open.pop();
                    return Ok(None);
                }
                Opening::List { .. } | Opening::Vector | Opening::Bytevector => {
                    self.items.push((value, span));
                    return Ok(None);
                }
            }
            span = open.span.to(span);
            self.open.pop();
        }
        Ok(Some((value, span)))
    }

    fn close(&mut self, bracket: Bracket, span: Span) -> Result<Item<'h>, Fault> {
        let (noun, closer) = (noun(bracket), bracket.closing());
        let Some(open) = self.open.pop() else {
            return Err(error(format!("Unexpected closing {noun}: nothing is open here"), span));
        };
        let Some(opened) = open.opening.bracket() else {
            return Err(error(format!("Unexpected closing {noun}: a datum must come first"), span)
                .label(open.span, "this needs a datum after it"));
        };
        if opened != bracket {
            let message = format!("Mismatched {noun}: {closer} cannot close {}", opened.opening());
            return Err(error(message, span).label(open.span, "opened here"));
        }
        let mut items = self.items.split_off(open.first);
        let value = match open.opening {
            Opening::List { dot, .. } => {
                let tail = match dot {
                    Some((before, dot)) if items.len() != before + 1 => return Err(bad_dot(dot)),
                    Some(_) => items.pop().map_or(Value::NIL, |(tail, _)| tail),
                    None => Value::NIL,
                };
                items.into_iter().rfold(tail, |rest, item| self.cons(item, rest))
            }
            Opening::Bytevector => {
                self.heap.bytes(items.into_iter().map(byte).collect::<Result<_, _>>()?)
            }
            _ => {
                let vector = self.heap.vector(items.into_iter().map(|(element, _)| element));
                self.watch(
                    vector.as_record(RecordKind::Vector).into_iter().flat_map(|v| &*v.slots),
                );
                vector
            }
        };
        Ok((value, open.span.to(span)))
    }

    fn cons(&mut self, (car, span): Item<'h>, cdr: Value<'h>) -> Value<'h> {
        let value = self.heap.cons_at(car, span, cdr);
        self.watch(
            value.as_pair().into_iter().flat_map(|p| [p.half(Half::Car), p.half(Half::Cdr)]),
        );
        value
    }

    fn watch(&mut self, slots: impl Iterator<Item = &'h Slot<'h>>) {
        if !self.labels.is_empty() {
            self.loose_ends.extend(slots.filter(|slot| slot.get().as_cell().is_some()));
        }
    }

    fn tie_cycles(&self) {
        for slot in &self.loose_ends {
            while let Some(cell) = slot.get().as_cell() {
                slot.set(self.heap, cell.get());
            }
        }
    }

    /// The error for a text that ends here, if something is open.
    fn unfinished(&self, suspect: Option<Span>) -> Option<Fault> {
        let outermost =
            self.open.iter().find_map(|open| Some((open.opening.bracket()?, open.span)));
        let Some((bracket, span)) = outermost else {
            return Some(error("The text ends where a datum must follow", self.open.last()?.span));
        };
        let missing = self.open.iter().filter(|open| open.opening.bracket().is_some()).count();
        let message =
            format!("Unclosed {}: this {} is never closed", noun(bracket), bracket.opening());
        let fault = error(message, span).help(format!("the text ends with {missing} still open"));
        Some(match suspect.filter(|suspect| suspect.start > span.start) {
            Some(next) => fault.label(next, "it should probably close before this"),
            None => fault,
        })
    }
}

fn byte((value, span): Item<'_>) -> Result<u8, Fault> {
    let byte = value.as_fixnum().and_then(|integer| u8::try_from(integer).ok());
    byte.ok_or_else(|| error("A bytevector holds only exact integers from 0 to 255", span))
}

fn noun(bracket: Bracket) -> &'static str {
    match bracket {
        Bracket::Round => "parenthesis",
        Bracket::Square => "bracket",
        Bracket::Curly => "brace",
    }
}

fn bad_dot(span: Span) -> Fault {
    error("Misplaced dot: one datum goes between it and the closing parenthesis", span)
        .help("a dotted list looks like (a b . c)")
}

fn error(message: impl Into<String>, span: Span) -> Fault {
    Fault::new(FaultKind::Read, message).at(span)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heap::scratch;

    fn read<'h>(heap: Heap<'h>, text: &str) -> Result<Value<'h>, Fault> {
        Ok(Reader::new(text, 1, false).read(heap)?.unwrap().0)
    }

    #[test]
    fn each_pair_has_the_span_of_its_car() {
        scratch(|heap| {
            let first = read(heap, "(a #;b 'cd . 7)").unwrap().as_pair().unwrap();
            let second = first.cdr().as_pair().unwrap();
            assert_eq!(first.span(), Span { start: 2, end: 3 });
            assert_eq!(second.span(), Span { start: 8, end: 11 });
            assert_eq!(second.cdr().as_fixnum(), Some(7));
        });
    }

    #[test]
    fn labels_make_cycles() {
        scratch(|heap| {
            let ring = read(heap, "#0=(#(#0#) . #0#)").unwrap();
            let pair = ring.as_pair().unwrap();
            assert_eq!(pair.cdr(), ring);
            assert_eq!(pair.car().as_record(RecordKind::Vector).unwrap().slots[0].get(), ring);
        });
    }

    #[test]
    fn a_million_deep_is_read() {
        scratch(|heap| {
            let text = "(".repeat(1_000_000) + &")".repeat(1_000_000);
            let outermost = read(heap, &text).unwrap().as_pair();
            assert_eq!(
                std::iter::successors(outermost, |pair| pair.car().as_pair()).count(),
                999_999
            );
        });
    }

    #[test]
    fn errors_name_their_cause_and_place() {
        scratch(|heap| {
            for (text, words, start) in [
                (" (a (b)", "Unclosed parenthesis", 2),
                (")", "Unexpected closing parenthesis", 1),
                ("(a]", "Mismatched bracket", 3),
                ("(a . b c)", "Misplaced dot", 4),
                ("(. a)", "Misplaced dot", 2),
                ("(')", "a datum must come first", 3),
                ("#u8(256)", "0 to 255", 5),
                ("#0=#0#", "only itself", 1),
                ("'", "must follow", 1),
            ] {
                let fault = read(heap, text).unwrap_err();
                assert!(fault.message.contains(words), "{text}: {}", fault.message);
                assert_eq!(fault.span.start, start, "{text}");
            }
            let fault = read(heap, "(a\n (b)\n(c)").unwrap_err();
            assert_eq!(fault.labels[0].0.start, 9);
        });
    }
}

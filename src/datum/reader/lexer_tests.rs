//! Tests of the lexer.

use super::*;

fn lex(text: &str) -> Result<Vec<Token<'_>>, ReadError> {
    let mut lexer = Lexer::new(text, 100, false);
    std::iter::from_fn(|| lexer.next_token().transpose()).map(|item| Ok(item?.0)).collect()
}

fn symbol(name: &str) -> Token<'_> {
    Token::Symbol(name.into())
}

#[test]
fn punctuation() {
    use Token::*;
    assert_eq!(
        lex("([#(#u8('`,,@ . #;#1=#1#])").unwrap(),
        [
            Open(Bracket::Round),
            Open(Bracket::Square),
            VectorOpen,
            BytevectorOpen,
            Quote,
            Quasiquote,
            Unquote,
            UnquoteSplicing,
            Dot,
            DatumComment,
            Label(1),
            LabelReference(1),
            Close(Bracket::Square),
            Close(Bracket::Round)
        ]
    );
}

#[test]
fn atoms() {
    assert_eq!(lex("#true #F").unwrap(), [true, false].map(Token::Boolean));
    assert_eq!(lex("-16 #x-10").unwrap(), [-16, -16].map(|n: i64| Token::Number(n.into())));
    assert_eq!(lex(r"1+ -1+ ... |a \|b|").unwrap(), ["1+", "-1+", "...", "a |b"].map(symbol));
    assert_eq!(
        lex(r"#\a #\( #\space #\x #\x3bb #\’ #\ﬁ #\;").unwrap(),
        ['a', '(', ' ', 'x', 'λ', '’', 'ﬁ', ';'].map(Token::Character)
    );
    assert_eq!(
        lex("\"a\\n\\x3bb;\\\"\\  \n  b“ﬁ”\"").unwrap(),
        [Token::String("a\nλ\"b“ﬁ”".into())]
    );
}

#[test]
fn comments_and_directives() {
    let text = "#!/bin/leval\n#lang sicp\nA ; b\n#| #| c |# |# #!fold-case D |E| #!no-fold-case F";
    assert_eq!(lex(text).unwrap(), ["A", "d", "E", "F"].map(symbol));
}

#[test]
fn typeset_code_reads_as_typed() {
    assert_eq!(
        lex("\u{feff}(deﬁ\u{ad}ne\u{a0}x’\u{c}‘a ’b “c” −1 (– \u{200b}#t\u{200b} #\\a\u{200b}))")
            .unwrap(),
        lex("(define x' 'a 'b \"c\" -1 (- #t #\\a))").unwrap()
    );
}

#[test]
fn errors_point_at_their_cause() {
    for (text, message, start, end, incomplete) in [
        ("a \"bc", "Unterminated string", 102, 103, true),
        ("#| #| |#", "Unterminated comment", 100, 102, true),
        ("|a", "Unterminated symbol", 100, 101, true),
        (r#""a\qb""#, "Unknown escape", 102, 104, false),
        (" +1/0i", "Division by zero", 101, 106, false),
        (r"#\xd800", "Unknown character", 100, 107, false),
        ("#what", "Unknown syntax", 100, 105, false),
    ] {
        let error = lex(text).unwrap_err();
        assert!(error.message.starts_with(message), "{error}");
        assert_eq!((error.span, error.incomplete), (Span { start, end }, incomplete));
    }
}

#[test]
fn any_text_is_read_to_its_end() {
    let alphabet: Vec<char> = "#\\|\"“;!()x1e./+-i@=u8 \n\0λ\u{200b}ﬁ’".chars().collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..50_000 {
        let text: String = (0..8).filter_map(|_| random.choice(&alphabet)).collect();
        let mut lexer = Lexer::new(&text, 1, false);
        assert!((0..9).any(|_| lexer.next_token() == Ok(None)), "{text:?}");
    }
}

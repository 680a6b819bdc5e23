//! Turns a library definition's header and comment into the use that a reader should see.
//!
//! A header such as `(make-list (count strict) . options)` says how the procedure is written, which
//! is no concern of its caller.

/// How each kind of declared parameter ends.
const DECLARATIONS: [&str; 3] = [" strict)", " lazy)", " lazy-memo)"];

/// The use of `name` and its description. A comment that starts like `(name x [y]): ` gives the use
/// itself, and the header serves for any other.
pub fn use_and_description(name: &str, header: &str, comment: &str) -> (String, String) {
    match comment.split_once(": ") {
        Some((usage, rest)) if is_use_of(name, usage) => (usage.into(), as_sentence(rest, usage)),
        _ => (with_ellipsis(without_declarations(header)), comment.into()),
    }
}

fn is_use_of(name: &str, text: &str) -> bool {
    let after_name = text.strip_prefix('(').and_then(|text| text.strip_prefix(name));
    after_name.is_some_and(|rest| rest.starts_with([' ', ')']) && rest.ends_with(')'))
}

/// `(length (items strict))` becomes `(length items)`.
pub fn without_declarations(header: &str) -> String {
    let mut plain = header.to_owned();
    for declaration in DECLARATIONS {
        while let Some((before, after)) = plain.split_once(declaration)
            && let Some((start, parameter)) = before.rsplit_once(" (")
            && !parameter.contains(' ')
        {
            plain = format!("{start} {parameter}{after}");
        }
    }
    plain
}

/// `(append . lists)` becomes `(append lists ...)`, as a primitive's use is written.
fn with_ellipsis(header: String) -> String {
    match header.strip_suffix(')').and_then(|inside| inside.rsplit_once(" . ")) {
        Some((start, rest)) if !rest.contains([' ', ')']) => format!("{start} {rest} ...)"),
        _ => header,
    }
}

/// Starts `text` with a capital, unless its first word is a parameter in `usage`.
fn as_sentence(text: &str, usage: &str) -> String {
    let first_word = text.split([' ', ',']).next();
    let mut sentence = text.to_owned();
    if !usage.split([' ', '(', ')', '[', ']']).any(|word| Some(word) == first_word)
        && let Some(initial) = sentence.get_mut(..1)
    {
        initial.make_ascii_uppercase();
    }
    sentence
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_is_shown_as_a_call() {
        for (header, usage) in [
            ("(f (items strict))", "(f items)"),
            ("(f (a lazy-memo) b (c strict) (d lazy) (e strict))", "(f a b c d e)"),
            ("(f (a strict) . more)", "(f a more ...)"),
            ("(f strict lazy)", "(f strict lazy)"),
            ("(f (name value) strict)", "(f (name value) strict)"),
            ("(f ((name value) ...) body ...)", "(f ((name value) ...) body ...)"),
            ("f", "f"),
        ] {
            assert_eq!(use_and_description("f", header, "Text."), (usage.into(), "Text.".into()));
        }
    }

    #[test]
    fn a_use_at_the_start_of_a_comment_replaces_the_header() {
        for (comment, usage, description) in [
            ("(f n [fill]): a list: a long one.", "(f n [fill])", "A list: a long one."),
            ("(f a b) or (f b a): the sum.", "(f a b) or (f b a)", "The sum."),
            ("(f [g]): g of each element.", "(f [g])", "g of each element."),
            ("(fold a b): not a use of f.", "(f n)", "(fold a b): not a use of f."),
            ("(f 1) is one: no more.", "(f n)", "(f 1) is one: no more."),
        ] {
            let shown = use_and_description("f", "(f (n strict))", comment);
            assert_eq!(shown, (usage.into(), description.into()));
        }
    }
}

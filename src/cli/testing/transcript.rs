//! Reads a transcript: inputs for the REPL, each with the replies that it must get.

use super::directives::Leniency;
use super::expectation::Expected;
use super::protocol::Reply;
use crate::base::source::spelling::is_blank;
use crate::base::source::{BAD_BYTE, SAVE_AS_UTF8};
use crate::datum::reader::completeness::Scanner;
use crate::datum::reader::lexer::{Lexer, Token};

/// How other programs mark a value. They are refused, so that none is taken for a plain comment.
const NEAR_MISSES: [&str; 6] = ["->", "-->", "→", "= >", "=<", "Value:"];

/// What is wrong with a case, and on which line.
pub struct Flaw {
    pub line: usize,
    pub message: String,
}

impl Flaw {
    pub fn new(line: usize, message: impl Into<String>) -> Self {
        Self { line, message: message.into() }
    }

    pub fn not_utf8(line: usize, what: &str) -> Self {
        Self::new(line, format!("{what} is not UTF-8; {SAVE_AS_UTF8}"))
    }
}

pub struct Exchange {
    pub first_line: usize,
    pub last_line: usize,
    pub input: String,
    pub replies: Vec<ReplyLine>,
    pub leniency: Leniency,
}

pub struct ReplyLine {
    pub line: usize,
    /// What stands before its semicolon: the end of the input, or only white space.
    pub before: String,
    /// Such as `;=>` or `;; =>`.
    pub marker: String,
    /// The runs that it is for, or none if it is for all.
    pub runs: Vec<String>,
    pub expected: Expected,
}

impl Exchange {
    fn reply_in(&self, run: &str) -> Option<&ReplyLine> {
        self.replies.iter().rfind(|it| it.runs.is_empty() || it.runs.iter().any(|name| name == run))
    }

    pub fn has_reply_in(&self, run: &str) -> bool {
        self.reply_in(run).is_some()
    }

    pub fn expected(&self, run: &str) -> Expected {
        self.reply_in(run).map_or(Expected::NoError, |reply| reply.expected.clone())
    }

    /// Such an input fails whatever the code under test does, and so would pass for an error.
    fn line_of_bad_byte(&self) -> Option<usize> {
        self.input.find(BAD_BYTE)?;
        let mut lexer = Lexer::new(&self.input, 0, false);
        let tokens = std::iter::from_fn(|| lexer.next_token().ok()?);
        // Only the reader can tell where the datum after `#;` ends.
        let mut spans = tokens.take_while(|(token, _)| *token != Token::DatumComment);
        let at = spans.find_map(|(_, span)| {
            let start = span.start as usize;
            Some(start + self.input.get(start..span.end as usize)?.find(BAD_BYTE)?)
        })?;
        Some(self.first_line + self.input[..at].matches('\n').count())
    }

    pub fn accepts(&self, run: &str, reply: &Reply) -> bool {
        self.expected(run).accepts(reply, self.leniency.within)
    }

    /// Finds any reply that no run would compare, and any input that cannot be read.
    fn check(&self, runs: &[&str]) -> Result<(), Flaw> {
        if let Some(line) = self.line_of_bad_byte() {
            return Err(Flaw::not_utf8(line, "this input"));
        }
        for reply in &self.replies {
            if let Some(name) = reply.runs.iter().find(|name| !runs.contains(&name.as_str())) {
                let message =
                    format!("`{name}` is not among the runs; add it to a `;; runs:` line");
                return Err(Flaw::new(reply.line, message));
            }
            if !runs.iter().any(|run| self.reply_in(run).is_some_and(|it| it.line == reply.line)) {
                let message = "a later reply replaces this one in every run; write a reply on one \
                               line, and put the one for all runs first";
                return Err(Flaw::new(reply.line, message));
            }
        }
        Ok(())
    }
}

/// A line, less any comment that marks a reply.
struct Line<'t> {
    number: usize,
    code: &'t str,
    /// The marker, and what follows it.
    reply: Option<(&'t str, &'t str)>,
    /// Whether no datum is open at its start, and at its end.
    starts_between_data: bool,
    ends_between_data: bool,
    /// Whether it starts inside a string or a block comment.
    starts_inside_token: bool,
}

/// Also gives the first line of any datum that the text leaves open.
fn lines(text: &str) -> (Vec<Line<'_>>, Option<usize>) {
    let (mut scanner, mut lines, mut open_since) = (Scanner::default(), Vec::new(), 1);
    for (number, whole) in (1..).zip(text.lines()) {
        let starts_between_data = scanner.is_between_data();
        if starts_between_data {
            open_since = number;
        }
        let (reply, starts_inside_token) = (find_reply(whole, &scanner), scanner.is_inside_token());
        let code = reply.map_or(whole, |(at, _)| &whole[..at]);
        scanner.feed(&format!("{code}\n"));
        let (reply, ends_between_data) = (reply.map(|(_, it)| it), scanner.is_between_data());
        lines.push(Line {
            number,
            code,
            reply,
            starts_between_data,
            ends_between_data,
            starts_inside_token,
        });
    }
    (lines, (!scanner.is_between_data()).then_some(open_since))
}

/// `scanner` has seen the lines before this one.
fn find_reply<'t>(line: &'t str, scanner: &Scanner) -> Option<(usize, (&'t str, &'t str))> {
    let mut semicolons = line.match_indices(';').map(|(at, _)| at);
    let comment = semicolons.find(|&at| {
        let mut scanner = scanner.clone();
        scanner.feed(&format!("{}\n", &line[..at]));
        !scanner.is_inside_token() && !line[..at].ends_with("#\\") && !line[..at].ends_with('#')
    })?;
    // After an input, a remark may come first. On a line of its own that is a check put aside.
    let has_code = !line[..comment].trim_matches(is_blank).is_empty();
    let starts = std::iter::once(comment).chain(semicolons.filter(|_| has_code));
    starts.into_iter().find_map(|at| Some((at, split_marker(&line[at..])?)))
}

fn split_marker(comment: &str) -> Option<(&str, &str)> {
    let words = comment.trim_start_matches(|c| c == ';' || is_blank(c));
    let arrow = words.strip_prefix('=').and_then(|it| it.trim_start_matches('=').strip_prefix('>'));
    let near_miss = || NEAR_MISSES.iter().find_map(|it| words.strip_prefix(it));
    let rest = arrow.or(words.strip_prefix('⇒')).or_else(near_miss)?;
    Some(comment.split_at(comment.len() - rest.len()))
}

/// The lines that hold only a comment, each with its number.
pub fn comment_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let outside = lines(text).0.into_iter().filter(|line| !line.starts_inside_token);
    let trimmed = outside.map(|line| (line.number, line.code.trim_start_matches(is_blank)));
    trimmed.filter(|(_, code)| code.starts_with(';'))
}

/// The line of the first reply in a text, if it has one.
pub fn first_reply(text: &str) -> Option<usize> {
    let is_reply = |line: &Line<'_>| line.reply.is_some_and(|(marker, _)| !is_near_miss(marker));
    lines(text).0.into_iter().find(is_reply).map(|line| line.number)
}

fn is_near_miss(marker: &str) -> bool {
    NEAR_MISSES.iter().any(|it| marker.ends_with(it))
}

pub fn parse(text: &str, runs: &[&str]) -> Result<Vec<Exchange>, Flaw> {
    let (lines, open_since) = lines(text);
    if let Some(line) = open_since {
        return Err(Flaw::new(
            line,
            "a bracket, a string or a comment that starts here never ends",
        ));
    }
    let mut exchanges: Vec<Exchange> = Vec::new();
    for line in &lines {
        add_code(&mut exchanges, line);
        let Some((marker, written)) = line.reply else { continue };
        let flaw = |message: String| Err(Flaw::new(line.number, message));
        if is_near_miss(marker) {
            return flaw(format!("write a reply after `;=>`, not after `{marker}`"));
        }
        if written.contains(BAD_BYTE) {
            return Err(Flaw::not_utf8(line.number, "this reply"));
        }
        let Some(exchange) = exchanges.last_mut() else {
            return flaw("this reply belongs to no input".into());
        };
        if !line.ends_between_data {
            let first = exchange.first_line;
            return flaw(format!("this reply stands inside the input that starts on line {first}"));
        }
        let (runs, written) = split_runs(written.trim_matches(is_blank));
        exchange.replies.push(ReplyLine {
            line: line.number,
            before: line.code.into(),
            marker: marker.into(),
            runs,
            expected: Expected::parse(written),
        });
    }
    exchanges.iter().try_for_each(|exchange| exchange.check(runs))?;
    Ok(exchanges)
}

/// An input goes on while a bracket is open, and then on indented lines until it has a reply.
fn add_code(exchanges: &mut Vec<Exchange>, line: &Line<'_>) {
    let start = line.code.trim_start_matches(is_blank);
    if line.starts_between_data && (start.is_empty() || start.starts_with(';')) {
        return;
    }
    let is_indented = start.len() < line.code.len();
    match exchanges.last_mut() {
        Some(last) if !line.starts_between_data || is_indented && last.replies.is_empty() => {
            last.input.extend([&"\n".repeat(line.number - last.last_line - 1), line.code, "\n"]);
            last.last_line = line.number;
        }
        _ => exchanges.push(Exchange {
            first_line: line.number,
            last_line: line.number,
            input: format!("{}\n", line.code),
            replies: Vec::new(),
            leniency: Leniency::default(),
        }),
    }
}

/// Splits `[strict by-name] 7` into the runs that it names, if any, and the reply.
pub fn split_runs(written: &str) -> (Vec<String>, &str) {
    let is_name = |name: &String| {
        name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "+-=.".contains(c))
    };
    let tagged = written.strip_prefix('[').and_then(|rest| rest.split_once(']'));
    let tagged = tagged.map(|(names, rest)| (names_in(names), rest));
    let tagged = tagged.filter(|(names, _)| !names.is_empty() && names.iter().all(is_name));
    tagged.unwrap_or((Vec::new(), written))
}

pub fn names_in(list: &str) -> Vec<String> {
    list.split(|c| c == ',' || is_blank(c)).filter(|it| !it.is_empty()).map(Into::into).collect()
}

//! Racket's two syntaxes of regular expression, translated into that of `fancy_regex`.

use std::cell::RefCell;
use std::rc::Rc;

use fancy_regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use crate::fault::Fault;
use crate::heap::Value;
use crate::runtime::primitives::arguments::PAIR_BYTES;
use crate::runtime::{Answer, Context};

/// How often the search for one match may go back to try another way.
const MOST_BACKTRACKING: usize = 10_000_000;
const MOST_REMEMBERED: usize = 32;
/// The crate's own `\b` needs its tables of Unicode. Racket's knows only ASCII.
const WORD_EDGE: &str = "(?<=[[:word:]])(?![[:word:]])|(?<![[:word:]])(?=[[:word:]])";

thread_local! {
    /// A literal is evaluated each time that it is reached, and compiling is the costly part.
    static COMPILED: RefCell<FxHashMap<(String, bool), Rc<Regex>>> = RefCell::default();
}

fn compiled(source: String, is_px: bool) -> Result<Rc<Regex>, String> {
    COMPILED.with_borrow_mut(|known| {
        let key = (source, is_px);
        if let Some(regex) = known.get(&key) {
            return Ok(regex.clone());
        }
        let translated = translate(&key.0, is_px)?;
        let regex = RegexBuilder::new(&translated).backtrack_limit(MOST_BACKTRACKING).build();
        let regex = Rc::new(regex.map_err(|error| match error {
            fancy_regex::Error::ParseError(_, problem) => problem.to_string(),
            other => other.to_string(),
        })?);
        if known.len() == MOST_REMEMBERED {
            known.clear();
        }
        known.insert(key, regex.clone());
        Ok(regex)
    })
}

pub fn places<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (heap, source) = (c.heap, c.argument(0));
    let regex = compiled(c.string(0)?, c.argument(1).is_true()).map_err(|problem| {
        Fault::general(format!("Malformed regular expression ({problem}):")).about(heap, source)
    })?;
    let (text, most) = (c.string(2)?, c.size(3)?);
    let (mut matches, mut from) = (Vec::new(), 0);
    // Places are counted in characters, from the last one that was asked for.
    let (mut last_offset, mut last_index) = (0, 0);
    let mut index_of = |offset: usize| {
        match offset >= last_offset {
            true => last_index += text[last_offset..offset].chars().count(),
            false => last_index -= text[offset..last_offset].chars().count(),
        }
        last_offset = offset;
        heap.count(last_index)
    };
    while matches.len() < most && from <= text.len() {
        let found = regex.captures_from_pos(text.as_str(), from).map_err(|_| {
            let message = "This regular expression has too many ways to try on this text:";
            Fault::general(message).about(heap, source)
        })?;
        let Some(groups) = found else { break };
        let Some(whole) = groups.get(0) else { break };
        let next_character = text[whole.end()..].chars().next().map_or(1, char::len_utf8);
        from = whole.end() + if whole.range().is_empty() { next_character } else { 0 };
        c.runtime.limits.spend(0)?;
        c.reserve_each(2 * groups.len() + 1, PAIR_BYTES)?;
        let places = groups.iter().map(|group| {
            group.map_or(Value::FALSE, |it| heap.cons(index_of(it.start()), index_of(it.end())))
        });
        matches.push(heap.list(places.collect::<Vec<_>>()));
    }
    c.new_list(matches.into_iter())
}

#[derive(Clone, Copy, Default)]
struct Mode {
    ignores_case: bool,
    /// Whether `^` and `$` match at each line, and `.` matches no end of line.
    by_lines: bool,
}

fn translate(source: &str, is_px: bool) -> Result<String, &'static str> {
    let (mut rest, mut result) = (source, String::new());
    let (mut mode, mut outer_modes) = (Mode::default(), Vec::new());
    while let Some(character) = take(&mut rest) {
        match character {
            '(' => {
                outer_modes.push(mode);
                result += opening(&mut rest, &mut mode)?;
            }
            ')' => {
                mode = outer_modes.pop().ok_or("a closing parenthesis has no partner")?;
                result.push(')');
            }
            '[' => result += &class(&mut rest, is_px, mode)?,
            '.' => result += if mode.by_lines { r"[^\n]" } else { "(?s:.)" },
            '^' => result += if mode.by_lines { "(?m:^)" } else { r"\A" },
            '$' => result += if mode.by_lines { "(?m:$)" } else { r"\z" },
            '*' | '+' | '?' | '|' => result.push(character),
            '{' if is_px => {
                let (counts, after) = rest.split_once('}').ok_or("a brace is not closed")?;
                if !counts.chars().all(|it| it.is_ascii_digit() || it == ',') {
                    return Err("braces hold one count or two");
                }
                let least = if counts.starts_with(',') { "0" } else { "" };
                result += &format!("{{{least}{}}}", if counts.is_empty() { "0," } else { counts });
                rest = after;
            }
            '\\' => result += &escape(&mut rest, is_px, mode)?,
            _ => result += &format!("[{}]", range(character, character, mode)),
        }
    }
    if outer_modes.is_empty() { Ok(result) } else { Err("a parenthesis is not closed") }
}

fn take(rest: &mut &str) -> Option<char> {
    let character = rest.chars().next()?;
    *rest = &rest[character.len_utf8()..];
    Some(character)
}

fn skip(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

/// What follows an opening parenthesis.
fn opening(rest: &mut &str, mode: &mut Mode) -> Result<&'static str, &'static str> {
    if let Some(known) =
        ["(?=", "(?!", "(?<=", "(?<!", "(?>"].into_iter().find(|it| skip(rest, &it[1..]))
    {
        return Ok(known);
    }
    if !skip(rest, "?") {
        return Ok("(");
    }
    loop {
        let is_on = !skip(rest, "-");
        match take(rest) {
            Some(':') => return Ok("(?:"),
            Some('i') => mode.ignores_case = is_on,
            Some('m') => mode.by_lines = is_on,
            Some('s') => mode.by_lines = !is_on,
            _ => return Err("leval does not know this kind of (? group"),
        }
    }
}

/// What follows a backslash outside brackets.
fn escape(rest: &mut &str, is_px: bool, mode: Mode) -> Result<String, &'static str> {
    let digits = rest.len() - rest.trim_start_matches(|it: char| it.is_ascii_digit()).len();
    if is_px && digits > 0 {
        let (number, after) = rest.split_at(digits);
        *rest = after;
        return Ok(format!(r"(?:\{number})"));
    }
    Ok(match take(rest).ok_or("it ends in a backslash")? {
        'b' if is_px => format!("(?:{WORD_EDGE})"),
        'B' if is_px => format!("(?!{WORD_EDGE})"),
        letter if is_px && letter.is_ascii_alphabetic() => format!("[{}]", named_class(letter)?),
        other => format!("[{}]", range(other, other, mode)),
    })
}

/// The members of a class such as `\d`.
fn named_class(letter: char) -> Result<&'static str, &'static str> {
    Ok(match letter {
        'd' => "[:digit:]",
        'D' => "[:^digit:]",
        'w' => "[:word:]",
        'W' => "[:^word:]",
        's' => "[:space:]",
        'S' => "[:^space:]",
        'p' | 'P' => return Err(r"leval leaves out \p, the classes of Unicode"),
        _ => return Err("this letter means nothing after a backslash"),
    })
}

/// What follows an opening bracket.
fn class(rest: &mut &str, is_px: bool, mode: Mode) -> Result<String, &'static str> {
    const UNCLOSED: &str = "a bracket is not closed";
    let (negation, mut members) = (if skip(rest, "^") { "^" } else { "" }, String::new());
    loop {
        let mut first = take(rest).ok_or(UNCLOSED)?;
        match first {
            ']' if !members.is_empty() => return Ok(format!("[{negation}{members}]")),
            '[' if is_px && rest.starts_with(':') => {
                let (name, after) = rest.split_once(":]").ok_or(UNCLOSED)?;
                members += &format!("[{name}:]");
                *rest = after;
                continue;
            }
            '\\' if is_px => {
                first = take(rest).ok_or(UNCLOSED)?;
                if first.is_ascii_alphabetic() {
                    members += named_class(first)?;
                    continue;
                }
            }
            _ => {}
        }
        let is_range = !rest.starts_with("-]") && skip(rest, "-");
        let last = if is_range { take(rest).ok_or(UNCLOSED)? } else { first };
        members += &range(first, last, mode);
    }
}

/// Members of a class. Case is dealt with here, because the crate's tables for it slow every start.
fn range(first: char, last: char, mode: Mode) -> String {
    let code = |character: char| format!(r"\x{{{:x}}}", u32::from(character));
    let mut members = format!("{}-{}", code(first), code(last));
    if mode.ignores_case {
        let others = (first..=last).flat_map(|it| {
            let (upper, lower) = (it.to_uppercase(), it.to_lowercase());
            let is_single = (upper.len() == 1, lower.len() == 1);
            upper.filter(move |_| is_single.0).chain(lower.filter(move |_| is_single.1))
        });
        members.extend(others.filter(|it| !(first..=last).contains(it)).map(code));
    }
    members
}

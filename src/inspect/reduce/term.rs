//! An expression as `--reduce` shows it, and its text.

use std::rc::Rc;

use crate::base::native_stack::with_stack;
use crate::datum::printer::{self, Style};

/// An index into the names that the variables would like to have.
pub type Variable = usize;

#[derive(Clone)]
pub enum Term {
    /// A literal.
    Text(String),
    /// A keyword or a top-level name, which no variable may hide.
    Name(Rc<str>),
    Bound(Variable),
    List(Vec<Term>),
    /// A form that binds these variables.
    Scope(Vec<Variable>, Box<Term>),
    /// One copy of the thunk with this number.
    Copy(usize, Box<Term>),
    Changing(Box<Term>),
    /// What cannot be shown.
    Gap,
    /// A definition that has moved to the head of the whole expression.
    Moved,
}

impl Term {
    pub fn form(keyword: &str, parts: impl IntoIterator<Item = Term>) -> Self {
        Self::List(std::iter::once(Self::Name(keyword.into())).chain(parts).collect())
    }

    pub fn binding(self, variables: Vec<Variable>) -> Self {
        if variables.is_empty() { self } else { Self::Scope(variables, self.into()) }
    }

    fn parts(&self) -> &[Term] {
        match self {
            Self::List(parts) => parts,
            Self::Scope(_, inner) | Self::Copy(_, inner) | Self::Changing(inner) => {
                std::slice::from_ref(inner)
            }
            _ => &[],
        }
    }

    /// Itself and all that is inside it, from left to right.
    pub fn all(&self) -> impl Iterator<Item = &Term> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            waiting.pop().inspect(|term| waiting.extend(term.parts().iter().rev()))
        })
    }

    fn is_compound(&self) -> bool {
        self.all().any(|term| matches!(term, Self::List(_)))
    }
}

/// A term as text.
#[derive(Default)]
pub struct Written {
    /// Plain text and changing text by turns.
    pub pieces: Vec<String>,
    /// The text of each thunk that is shown more than once, and how often.
    pub shared: Vec<(String, usize)>,
}

impl Written {
    pub fn of(term: &Term, wishes: &[Rc<str>]) -> Self {
        let mut writer = Writer {
            names: wishes.to_vec(),
            pieces: vec![String::new()],
            text: String::new(),
            copies: Vec::new(),
            inside: Vec::new(),
            in_scope: Vec::new(),
        };
        writer.write(term);
        let count = |thunk| writer.copies.iter().filter(|it| it.thunk == thunk).count();
        let mut shared: Vec<(String, usize)> = Vec::new();
        // What lies inside a shared thunk is shared along with it, which needs no word.
        for copy in writer.copies.iter().filter(|it| count(it.thunk) > it.within.map_or(1, count)) {
            match shared.iter_mut().find(|(text, _)| *text == copy.text) {
                Some((_, most)) => *most = count(copy.thunk).max(*most),
                None => shared.push((copy.text.clone(), count(copy.thunk))),
            }
        }
        Self { pieces: writer.pieces, shared }
    }

    pub fn text(&self) -> String {
        self.pieces.concat()
    }

    pub fn shows_a_change(&self) -> bool {
        self.pieces.len() > 1
    }
}

struct ThunkCopy {
    thunk: usize,
    within: Option<usize>,
    text: String,
}

struct Writer {
    names: Vec<Rc<str>>,
    pieces: Vec<String>,
    /// All the pieces together.
    text: String,
    copies: Vec<ThunkCopy>,
    /// The thunks that are being written.
    inside: Vec<usize>,
    /// A definition that has moved may mention a variable that it has left behind.
    in_scope: Vec<Variable>,
}

impl Writer {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
        self.pieces.last_mut().into_iter().for_each(|piece| piece.push_str(text));
    }

    fn put_name(&mut self, name: &str) {
        let mut text = String::new();
        printer::symbol(&mut text, name, Style::Write);
        self.put(&text);
    }

    fn write(&mut self, term: &Term) {
        with_stack(|| match term {
            Term::Text(text) => self.put(text),
            Term::Name(name) => self.put_name(name),
            Term::Bound(variable) if !self.in_scope.contains(variable) => self.put("..."),
            Term::Bound(variable) => self.put_name(&self.names[*variable].clone()),
            Term::Gap => self.put("..."),
            Term::Moved => self.put("'ok"),
            Term::List(parts) => {
                self.put("(");
                for (index, part) in parts.iter().enumerate() {
                    self.put(if index > 0 { " " } else { "" });
                    self.write(part);
                }
                self.put(")");
            }
            Term::Scope(variables, inner) => {
                self.choose_names(variables, inner);
                self.in_scope.extend(variables);
                self.write(inner);
                self.in_scope.truncate(self.in_scope.len() - variables.len());
            }
            Term::Changing(inner) => {
                self.pieces.push(String::new());
                self.write(inner);
                self.pieces.push(String::new());
            }
            Term::Copy(thunk, inner) => {
                let (start, within) = (self.text.len(), self.inside.last().copied());
                self.inside.push(*thunk);
                self.write(inner);
                self.inside.pop();
                if inner.is_compound() {
                    self.copies.push(ThunkCopy {
                        thunk: *thunk,
                        within,
                        text: self.text[start..].into(),
                    });
                }
            }
        });
    }

    /// Adds a number to a name that would hide another which `form` uses.
    fn choose_names(&mut self, variables: &[Variable], form: &Term) {
        let scopes = form.all().filter_map(|term| match term {
            Term::Scope(inner, _) => Some(inner),
            _ => None,
        });
        let own: Vec<_> = scopes.flatten().chain(variables).collect();
        let used = form.all().filter_map(|term| match term {
            Term::Name(name) => Some(name.clone()),
            Term::Bound(other) if !own.contains(&other) => Some(self.names[*other].clone()),
            _ => None,
        });
        let mut taken: Vec<_> = used.collect();
        for &variable in variables {
            let wish = self.names[variable].clone();
            let others = (2..).map(|number: usize| Rc::from(format!("{wish}.{number}")));
            let name = std::iter::once(wish.clone()).chain(others).find(|it| !taken.contains(it));
            self.names[variable] = name.unwrap_or(wish);
            taken.push(self.names[variable].clone());
        }
    }
}

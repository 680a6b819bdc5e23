//! What the Scheme code of the dialects cannot say for itself.

mod regexps;

use rustc_hash::FxHashMap;

use crate::compile::{Namespace, expand::Origin};
use crate::datum::printer::{huge_number, racket};
use crate::heap::{Kinds, RecordKind, Slot, Value};
use crate::runtime::effects::{CALCULATES, READS_TEXT, USES_WORLD, reads, selects};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain(
        "(compound-procedure? x)",
        "Whether x is a procedure that the program made.",
        CALCULATES,
        |c| Ok(is_compound(c.argument(0)).into()),
    ),
    Primitive::plain(
        "(primitive-procedure? x)",
        "Whether x is a built-in procedure.",
        CALCULATES,
        |c| {
            let x = c.argument(0);
            Ok((x.as_primitive().is_some() || (x.as_closure().is_some() && !is_compound(x))).into())
        },
    ),
    Primitive::plain(
        "(environment-bound? environment name)",
        "Whether name, a symbol, is defined in environment.",
        USES_WORLD,
        is_bound,
    ),
    Primitive::plain(
        "(%least-arguments procedure)",
        "How many arguments it needs.",
        CALCULATES,
        |c| {
            let of_primitive = |index: u16| c.runtime.primitives[usize::from(index)].arity.least;
            let compound = c.argument(0).as_closure().map(|it| it.lambda().required.len());
            let primitive = c.argument(0).as_primitive().map(|it| of_primitive(it.index));
            Ok(c.heap.count(compound.or(primitive).unwrap_or_default()))
        },
    ),
    Primitive::plain(
        "(%racket-text x write?)",
        "How Racket shows a value that has no parts.",
        READS_TEXT,
        |c| match huge_number(c.argument(0)) {
            Some(huge) => c.new_text(&c.calculate(true, [huge], |[x]| racket::number(x))?),
            None => c.new_text(&racket::atom(c.argument(0), c.argument(1).is_true())),
        },
    ),
    Primitive::plain(
        "(%extent x)",
        "Whether x is finite, cyclic or unfinished, as a symbol.",
        USES_WORLD,
        extent,
    ),
    Primitive::plain("(%random-seed seed)", "Restarts the random numbers.", USES_WORLD, |c| {
        let seed = c.size(0)?;
        c.runtime.system.random.seed(seed as u64);
        Ok(Value::UNSPECIFIED)
    }),
    Primitive::plain(
        "(%print-limit)",
        "How many elements a top-level value shows.",
        USES_WORLD,
        |c| Ok(c.heap.count(c.runtime.options.print_limit)),
    ),
    Primitive::plain(
        "(%user-place)",
        "The file, line and column that the program has reached.",
        USES_WORLD,
        |c| {
            let place = c.runtime.sources.locate(c.user_site());
            c.new_text(&place.map_or("unknown".into(), |place| place.to_string()))
        },
    ),
    Primitive::plain(
        "(%directly-inside? parameter)",
        "Whether the caller's result is that of a parameterize of it.",
        USES_WORLD,
        |c| Ok(c.is_directly_inside(c.argument(0)).into()),
    ),
    Primitive::plain(
        "(%own-failure? x)",
        "Whether x is an error that leval itself signalled.",
        CALCULATES,
        |c| {
            let condition = c.argument(0).as_record(RecordKind::Condition);
            Ok(condition.is_some_and(|it| it.slots.len() > 3).into())
        },
    ),
    Primitive::plain(
        "(%unforced-vector list)",
        "A vector of the elements of a list whose spine is forced.",
        selects(Kinds::PAIRS).deeply(),
        |c| c.new_vector(elements(c.argument(0)).into_iter()),
    ),
    Primitive::plain(
        "(%unforced-values list)",
        "The elements of a list whose spine is forced, as values.",
        selects(Kinds::PAIRS).deeply(),
        |c| {
            Ok(match elements(c.argument(0))[..] {
                [only] => only,
                ref several => c.heap.record(RecordKind::Values, several.iter().copied()),
            })
        },
    ),
    Primitive::plain("(%procedure-name x)", "The name of a procedure, or #f.", CALCULATES, |c| {
        let of_closure = c.argument(0).as_closure().and_then(|it| it.lambda().name);
        let name = of_closure.or(c.argument(0).as_primitive().map(|it| it.name));
        Ok(name.map_or(Value::FALSE, |it| c.heap.symbol(it.name().trim_start_matches('%')).into()))
    }),
    Primitive::plain(
        "(%beside-source path)",
        "The path, taken from the folder of the file that the program has reached.",
        reads(Kinds::ALL),
        |c| {
            let source = c.runtime.sources.source_of(c.user_site());
            let folder = source.and_then(|it| it.path.as_ref()?.parent()).unwrap_or("".as_ref());
            c.new_text(&folder.join(c.string(0)?).to_string_lossy())
        },
    ),
    Primitive::plain("(%record-type? x)", "Whether x is a record type.", CALCULATES, |c| {
        Ok(c.argument(0).as_record(RecordKind::Type).is_some().into())
    }),
    Primitive::plain(
        "(%regexp-places source px? text most)",
        "Up to most matches, each a list of a (start . end) or #f for the whole and for each group.",
        reads(Kinds::TEXT).unbounded(),
        regexps::places,
    ),
];

fn is_compound(value: Value<'_>) -> bool {
    value.as_closure().is_some_and(|closure| !closure.lambda().span.is_library())
}

fn is_bound<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (namespace, name) = (c.typed(0, "Not an environment", Namespace::of)?, c.symbol(1)?);
    let binding = c.runtime.compiler.binding(c.heap, namespace, name);
    let has_value =
        binding.global.map_or(binding.origin != Origin::Unknown, |it| !it.value().is_missing());
    Ok((has_value || binding.keyword.is_some()).into())
}

fn elements(list: Value<'_>) -> Vec<Value<'_>> {
    let pairs = std::iter::successors(list.as_pair(), |pair| pair.cdr().shortened().as_pair());
    pairs.map(|pair| pair.car()).collect()
}

/// Looks at what printing would, and forces nothing. Where pairs are lazy a cycle is just one more
/// infinite list, and so unfinished.
fn extent<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let answer = |word| Ok(c.heap.symbol(word).into());
    // An object is open from when it is entered until it comes off the list a second time.
    let (mut waiting, mut is_open) = (vec![(c.argument(0), false)], FxHashMap::default());
    while let Some((value, is_leaving)) = waiting.pop() {
        let Some(value) = value.computed() else { return answer("unfinished") };
        let (pair, record) =
            (value.as_pair(), value.as_record(RecordKind::Vector).or(value.as_transparent()));
        if pair.is_none() && record.is_none() {
            continue;
        }
        match is_open.get(&value) {
            _ if is_leaving => drop(is_open.insert(value, false)),
            Some(true) if c.runtime.options.lazy_pairs() => return answer("unfinished"),
            Some(true) => return answer("cyclic"),
            Some(false) => {}
            None => {
                is_open.insert(value, true);
                waiting.push((value, true));
                let halves = pair.into_iter().flat_map(|pair| [pair.cdr(), pair.car()]);
                let slots = record.into_iter().flat_map(|it| it.slots.iter().map(Slot::get));
                waiting.extend(halves.chain(slots).map(|part| (part, false)));
            }
        }
    }
    answer("finite")
}

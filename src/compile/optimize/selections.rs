//! Finds the variables of which a closure reads only the `car`, or only the `cdr`. A predicate that
//! looks at the head of a stream then need not keep all the rest of it alive.

use crate::heap::{Code, Global, Lambda, NodeKind, Operand, Ref, Selection, slot_bit};

/// The most expressions that are looked at for one variable. This bounds the native recursion too.
const MOST_EXPRESSIONS: u32 = 32;

pub fn selections<'h>(lambda: &Lambda<'h>) -> Box<[Selection<'h>]> {
    let selection = |capture: usize| {
        let mut search = Search { selector: None, expressions_left: MOST_EXPRESSIONS };
        search.in_code(lambda.body, first_capture(lambda) + capture)?;
        Some(Selection { capture, selector: search.selector? })
    };
    (0..lambda.captures.len()).filter_map(selection).collect()
}

fn first_capture(lambda: &Lambda<'_>) -> usize {
    1 + lambda.required.len() + usize::from(lambda.rest.is_some())
}

/// Each method gives `None` if the variable in `slot` may have any other use than that by `selector`.
struct Search<'h> {
    selector: Option<Ref<'h, Global<'h>>>,
    expressions_left: u32,
}

impl<'h> Search<'h> {
    fn in_code(&mut self, code: Code<'h>, slot: usize) -> Option<()> {
        let bit = Some(slot_bit(slot.try_into().ok()?)).filter(|bit| *bit != 0)?;
        if code.reads & bit == 0 {
            return Some(());
        }
        self.expressions_left = self.expressions_left.checked_sub(1)?;
        match &code.get().kind {
            NodeKind::Call(call) => match (call.global(), &*call.operands) {
                (Some(selector), [only])
                    if selector.operation().is_selector()
                        && matches!(only.body.kind, NodeKind::Local(_)) =>
                {
                    (*self.selector.get_or_insert(selector) == selector).then_some(())
                }
                (_, operands) => {
                    self.in_code(call.operator, slot)?;
                    operands.iter().try_for_each(|operand| self.in_operand(operand, slot))
                }
            },
            NodeKind::If { test, consequent, alternative } => {
                [test, consequent, alternative].iter().try_for_each(|it| self.in_code(**it, slot))
            }
            NodeKind::Or { first, rest }
            | NodeKind::Sequence { first, rest, .. }
            | NodeKind::Bind { value: first, body: rest, .. } => {
                self.in_code(*first, slot)?;
                self.in_code(*rest, slot)
            }
            NodeKind::Let { operand, body, .. } => {
                self.in_operand(operand, slot)?;
                self.in_code(*body, slot)
            }
            NodeKind::Delay { operand, .. } => self.in_operand(operand, slot),
            NodeKind::Lambda(lambda) => {
                self.in_code(lambda.body, first_capture(lambda) + place_of(slot, &lambda.captures)?)
            }
            _ => None,
        }
    }

    fn in_operand(&mut self, operand: &Operand<'h>, slot: usize) -> Option<()> {
        place_of(slot, &operand.captures).map_or(Some(()), |own| self.in_code(operand.body, own))
    }
}

fn place_of(slot: usize, captures: &[u32]) -> Option<usize> {
    captures.iter().position(|capture| *capture as usize == slot)
}

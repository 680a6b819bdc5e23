//! `define-record-type`, as definitions of small procedures over the record primitives.

use rustc_hash::FxHashMap;

use super::procedure::generated;
use super::{Special, SpecialForm};
use crate::compile::expand::core::{ExpressionId, Parameter, VariableId};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::fault::Fault;
use crate::heap::Value;
use crate::options::Strategy;

pub const FORMS: &[Special] = &[Special {
    name: "define-record-type",
    usage: "(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)",
    help: "Defines a type with named fields. Its constructor delays them, as cons does.",
    expand: define_record_type,
}];

fn define_record_type<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [name, constructor, predicate, specifications @ ..] = &form.operands[..] else {
        return Err(form.malformed());
    };
    // The procedures hold the type itself, so its name is free to be defined again.
    let holder = expander.temporary("type");
    let mut record = Definer {
        form,
        holder: holder.variable,
        fields: Vec::new(),
        positions: FxHashMap::default(),
        definitions: Vec::new(),
    };
    let value = expander.local(holder.variable, name.span);
    record.define(expander, *name, value)?;
    for specification in specifications {
        record.field(expander, *specification)?;
    }
    if constructor.value != Value::FALSE {
        record.constructor(expander, *constructor)?;
    }
    if predicate.value != Value::FALSE {
        record.predicate(expander, *predicate)?;
    }
    let fields = expander.heap.vector(record.fields.iter().map(|field| field.value));
    let operands = vec![expander.quoted(*name), expander.quoted(Syntax::new(fields, form.span))];
    let made = expander.call_library("%make-record-type", operands, form.span);
    record.definitions.push(expander.declared(form.span));
    let body = expander.join(record.definitions, form.span);
    Ok(expander.let_one((holder, made), body, form.span))
}

struct Definer<'a, 'h> {
    form: &'a SpecialForm<'h>,
    /// The variable that holds the type.
    holder: VariableId,
    fields: Vec<Syntax<'h>>,
    positions: FxHashMap<Value<'h>, Value<'h>>,
    definitions: Vec<ExpressionId>,
}

impl<'h> Definer<'_, 'h> {
    fn define(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        name: Syntax<'h>,
        value: ExpressionId,
    ) -> Result<(), Fault> {
        let target = expander.declare(name.value, self.form.name(name)?);
        self.definitions.push(expander.define(target, value, name.span));
        Ok(())
    }

    fn field(&mut self, expander: &mut Expander<'_, 'h>, written: Syntax<'h>) -> Result<(), Fault> {
        let parts =
            if written.name().is_some() { vec![written] } else { self.form.list(written)? };
        let (1..=3, Some(&field)) = (parts.len(), parts.first()) else {
            return Err(self
                .form
                .error(written, "expected a field, its accessor and its modifier"));
        };
        let (name, position) = (self.form.name(field)?, expander.heap.count(self.fields.len()));
        if self.positions.insert(field.value, position).is_some() {
            return Err(self.form.error(field, &format!("duplicate field {name}")));
        }
        self.fields.push(field);
        let accessor = if parts.len() == 3 { "%record-ref" } else { "%fixed-field" };
        for (&procedure, primitive) in parts[1..].iter().zip([accessor, "%record-set!"]) {
            let span = procedure.span;
            let (mut parameters, mut operands) = self.about_record(expander, "record", procedure);
            operands.push(expander.constant(position, span));
            if primitive == "%record-set!" {
                let value = expander.temporary("value");
                parameters.push(value);
                operands.push(expander.local(value.variable, span));
            }
            operands.push(expander.quoted(procedure));
            let body = expander.call_library(primitive, operands, span);
            let lambda = generated(expander, parameters, body, span);
            self.define(expander, procedure, lambda)?;
        }
        Ok(())
    }

    fn predicate(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        name: Syntax<'h>,
    ) -> Result<(), Fault> {
        let (parameters, operands) = self.about_record(expander, "object", name);
        let body = expander.call_library("%record?", operands, name.span);
        let lambda = generated(expander, parameters, body, name.span);
        self.define(expander, name, lambda)
    }

    /// The first parameter of a procedure on records, and the first operands of its primitive.
    fn about_record(
        &self,
        expander: &mut Expander<'_, 'h>,
        parameter: &str,
        procedure: Syntax<'h>,
    ) -> (Vec<Parameter>, Vec<ExpressionId>) {
        let record = expander.temporary(parameter);
        let operands = [record.variable, self.holder].map(|it| expander.local(it, procedure.span));
        (vec![record], operands.into())
    }

    /// A bare name takes every field, in order.
    fn constructor(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        written: Syntax<'h>,
    ) -> Result<(), Fault> {
        let (name, fields) = match written.split() {
            Some((name, fields)) => (name, self.form.list(fields)?),
            None => (written, self.fields.clone()),
        };
        let (mut parameters, mut positions, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for field in fields {
            let variable = expander.variable(self.form.name(field)?);
            let unknown = || self.form.error(field, "this is no field, or is given twice");
            positions.push(self.positions.remove(&field.value).ok_or_else(unknown)?);
            parameters.push(Parameter { variable, declared: None });
            values.push(expander.local(variable, field.span));
        }
        let span = written.span;
        let its_type = expander.local(self.holder, span);
        let in_order = (0..self.fields.len()).map(|position| expander.heap.count(position));
        // A primitive forces its operands, which only a strict constructor may do.
        let body =
            if expander.options.strategy == Strategy::Strict && in_order.eq(positions.clone()) {
                values.insert(0, its_type);
                expander.call_library("%instance", values, span)
            } else {
                let operands = vec![
                    its_type,
                    expander.constant(expander.heap.vector(positions), span),
                    expander.call_library("%field-list", values, span),
                ];
                expander.call_library("%record", operands, span)
            };
        let lambda = generated(expander, parameters, body, span);
        self.define(expander, name, lambda)
    }
}

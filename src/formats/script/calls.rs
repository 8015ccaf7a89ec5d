//! Names in an expression, and the calls that only wrap or arrange numbers.

use super::expression::{Evaluator, NO_TRANSPOSE, Value};
use super::names::{Type, constant, type_named};
use crate::formats::arrays::Array;
use crate::formats::error::{Result, quoted};
use crate::formats::number::{Entry, is_entry};
use crate::formats::scanner::Scanner;
use crate::{Number, Semiring};

/// The functions that are no types.
#[rustfmt::skip]
const FUNCTIONS: [&str; 8] = [
    "c", "rbind", "cbind", "sparse", "zero", "one", "TropicalSemiring", "tropical_semiring",
];

/// The arguments of a call, sorted by what they say.
#[derive(Default)]
struct Arguments<'a> {
    data: Vec<(Scanner<'a>, Value<'a>)>,
    kind: Option<Type>,
    /// The rows and the columns.
    sizes: [Option<u64>; 2],
    is_by_row: Option<bool>,
    is_min: Option<bool>,
}

impl<'a> Evaluator<'a, '_, '_> {
    /// A variable, a constant, a type, or a call.
    pub(super) fn named(&mut self, depth: usize) -> Result<Value<'a>> {
        let start = self.scanner;
        let name = if self.scanner.eat_text("#") {
            "#"
        } else {
            self.scanner.name()
        };
        if name.is_empty() {
            return Err(start.unexpected("a weight"));
        }
        let (root, method) = name.rsplit_once('.').unwrap_or(("", name));
        let is_call = self.scanner.rest().starts_with('(');
        let mut value = match (
            self.variables
                .get(root)
                .and_then(|root| root.value.as_ref()),
            method,
        ) {
            (Some(&Value::Type(kind)), "zero" | "one" | "infinity")
                if self.scanner.eat_text("()") =>
            {
                neutral(method, kind)
            }
            (Some(Value::Stored(_)), "T") => return Err(start.error(NO_TRANSPOSE)),
            _ => match self.variables.get_mut(name) {
                Some(variable) => {
                    variable.is_used = true;
                    if let Some(Value::Number(Some(number), _)) = &variable.value {
                        self.context
                            .charge(number, 1)
                            .map_err(|cause| start.error(cause))?;
                    }
                    variable.value.clone().ok_or_else(|| start.error(format!(
                        "{} is computed or changed by the script, which is not run; write its value", quoted(name)
                    )))?
                }
                None => match (constant(name), type_named(name)) {
                    (Some((entry, kind)), _) if !is_call || self.scanner.eat_text("()") => {
                        Value::Number(entry, kind)
                    }
                    (_, Some(kind)) if !(is_call && matches!(method, "max" | "min")) => {
                        Value::Type(kind)
                    }
                    _ if is_call => self.call(method, None, start, depth)?,
                    _ => {
                        return Err(start.error(match self.context.entry(name) {
                            Err(cause) if is_entry(name) => cause,
                            _ => format!(
                                "{} is not a number, or a constant that the file defines",
                                quoted(name)
                            ),
                        }));
                    }
                },
            },
        };
        if let Value::Type(kind) = &mut value {
            // Julia's `Matrix{Tropical{Int}}` is tropical.
            if self.scanner.rest().starts_with('{') {
                let line = self.scanner.line();
                let inside = &line[..line.find(['(', '[']).unwrap_or(line.len())];
                let inside = &inside[..inside.rfind('}').map_or(0, |end| end + 1)];
                let mut kinds = inside.split(['{', '}', ',', ' ']).filter_map(type_named);
                *kind = kinds
                    .find(|inner| *kind == Type::Real && matches!(inner, Type::Tropical(_)))
                    .unwrap_or(*kind);
                self.scanner.eat_text(inside);
            }
            let kind = *kind;
            if self.scanner.rest().starts_with('[') {
                let list = self.list(depth)?;
                value = self.converted(list, kind, start)?;
            } else if self.scanner.rest().starts_with('(')
                || (self.scanner.rest().starts_with(".(") && self.scanner.eat_text("."))
            {
                value = self.call(method, Some(kind), start, depth)?;
            }
        }
        if let Value::Number(_, kind) = value {
            self.meet(kind, start)?;
        }
        Ok(value)
    }

    /// Records the semiring of a type.
    pub(super) fn meet(&mut self, kind: Type, place: Scanner<'_>) -> Result<()> {
        match kind {
            Type::Tropical(Some(semiring))
                if *self.semiring.get_or_insert(semiring) != semiring =>
            {
                Err(place.error("this statement mixes max-plus and min-plus numbers"))
            }
            _ => Ok(()),
        }
    }

    /// A value as one of this type, if that leaves it as it is.
    fn converted(&mut self, value: Value<'a>, kind: Type, place: Scanner<'_>) -> Result<Value<'a>> {
        self.meet(kind, place)?;
        let is_kept = |entry: &Entry| {
            kind != Type::Integer
                || entry
                    .as_ref()
                    .is_none_or(|number| number.is_integer() || !number.is_finite())
        };
        let are_kept = |array: &Array<'_>| {
            kind != Type::Integer || array.cells.iter().all(|(_, entry)| is_kept(entry))
        };
        match value {
            Value::Text(text) => {
                let entry = self
                    .context
                    .entry(&text)
                    .map_err(|cause| place.error(cause))?;
                self.converted(Value::Number(entry, Type::Real), kind, place)
            }
            Value::Number(entry, own) if is_kept(&entry) => Ok(Value::Number(
                entry,
                if kind == Type::Real { own } else { kind },
            )),
            Value::Array(array) if are_kept(&array) => Ok(Value::Array(array)),
            Value::Stored(index) if are_kept(&self.arrays[index]) => Ok(value),
            _ => {
                Err(place.error("this type would change the weights; write them as they should be"))
            }
        }
    }

    /// Reads one argument of the function `name`.
    fn argument(&mut self, name: &str, all: &mut Arguments<'a>, depth: usize) -> Result<()> {
        let (start, mut ahead) = (self.scanner, self.scanner);
        let key = Some(ahead.name()).filter(|key| !key.is_empty() && ahead.eat(b'='));
        self.scanner = if key.is_some() { ahead } else { start };
        self.peek();
        let truth = match { self.scanner }.name() {
            "TRUE" | "True" | "T" => Some(true),
            "FALSE" | "False" | "F" => Some(false),
            _ => None,
        };
        let flag = match key {
            Some("use_min") => Some(&mut all.is_min),
            // R takes any start of a name.
            Some("byrow" | "byro" | "byr" | "by") => Some(&mut all.is_by_row),
            None if all.sizes[1].is_some() => Some(&mut all.is_by_row),
            _ => None,
        };
        if let Some(flag) = flag.filter(|_| truth.is_some()) {
            *flag = truth;
            self.scanner.name();
            return Ok(());
        } else if matches!(key, Some("dimnames" | ".Dimnames")) {
            self.context
                .notes
                .push("`dimnames` is passed over, so the nodes are numbered".into());
            return self.skip_argument();
        }
        // A size that is no count fits no list.
        let size = |entry: &Entry| Some(entry.as_ref().and_then(Number::as_count).unwrap_or(0));
        let refused = || start.error("this argument could change the matrix; delete it");
        match (key, self.expression(depth, false)?) {
            (None | Some("dtype"), Value::Type(_))
                if matches!(all.kind, Some(Type::Tropical(_))) => {}
            (None | Some("dtype"), Value::Type(kind)) => all.kind = Some(kind),
            (Some("dtype"), Value::Text(text)) => {
                all.kind = Some(type_named(&text).ok_or_else(refused)?)
            }
            (Some("dim" | ".Dim"), Value::Array(list)) if list.cells.len() == 2 => {
                all.sizes = [size(&list.cells[0].1), size(&list.cells[1].1)]
            }
            (Some("nrow"), Value::Number(rows, _)) => all.sizes[0] = size(&rows),
            (Some("ncol"), Value::Number(columns, _)) => all.sizes[1] = size(&columns),
            (None, Value::Number(count, _))
                if name.ends_with("atrix") && all.sizes[1].is_none() =>
            {
                // Sage and SymPy put the sizes first and fill by row. R and Scilab do neither.
                all.is_by_row = all.is_by_row.or(all.data.is_empty().then_some(true));
                all.sizes[usize::from(all.sizes[0].is_some())] = size(&count);
            }
            (None | Some("data"), value) => all.data.push((start, value)),
            (Some(_), value) if name.ends_with("bind") => all.data.push((start, value)),
            _ => return Err(refused()),
        }
        Ok(())
    }

    /// A call of a type, or of one of the few functions that arrange numbers.
    fn call(
        &mut self,
        name: &str,
        kind: Option<Type>,
        start: Scanner<'a>,
        depth: usize,
    ) -> Result<Value<'a>> {
        let unknown = || match name {
            "t" | "transpose" => start.error(NO_TRANSPOSE),
            _ => start.error(format!(
                "{} is not worked out here: a matrix holds numbers, not formulas",
                quoted(name)
            )),
        };
        if kind.is_none() && !FUNCTIONS.contains(&name) {
            return Err(unknown());
        }
        let mut arguments = Arguments {
            kind,
            ..Arguments::default()
        };
        self.scanner.eat(b'(');
        while self.peek() != Some(b')') {
            self.argument(name, &mut arguments, depth)?;
            if self.peek() != Some(b')') {
                self.scanner.expect(b',', "`,` or `)`")?;
            }
        }
        self.scanner.eat(b')');
        let Arguments {
            mut data,
            kind,
            sizes,
            is_by_row,
            is_min,
        } = arguments;
        let mut array = Array::at(start.offset());
        let value = match (name, &data[..], kind) {
            ("zero" | "one", [], Some(kind)) => return Ok(neutral(name, kind)),
            ("tropical_semiring", [], Some(kind @ Type::Tropical(_))) => {
                return Ok(Value::Type(kind));
            }
            ("TropicalSemiring" | "tropical_semiring", [], _) => {
                let semiring = if is_min == Some(false) {
                    Semiring::MaxPlus
                } else {
                    Semiring::MinPlus
                };
                return Ok(Value::Type(Type::Tropical(Some(semiring))));
            }
            (
                "Fraction" | "Rational" | "QQ",
                [
                    (_, Value::Number(Some(top), _)),
                    (_, Value::Number(Some(bottom), _)),
                ],
                _,
            ) => self
                .arithmetic(top, '/', bottom)
                .map_err(|cause| start.error(cause))?,
            ("c", ..) => {
                data.into_iter()
                    .try_for_each(|(place, value)| self.push(&mut array, value, place))?;
                array.end_row();
                Value::Array(Box::new(array))
            }
            ("rbind" | "cbind", [_, ..], _) | ("matrix", [_, _, ..], _) => {
                data.into_iter()
                    .try_for_each(|(place, value)| self.push(&mut array, value, place))?;
                if name == "cbind" && array.ragged.is_none() && array.rows > 0 {
                    array.reshape(array.columns, true);
                }
                array.is_nested = false;
                Value::Array(Box::new(array))
            }
            // A sparse matrix of ordinary numbers would lose its zeros.
            ("sparse", [_], _) if self.semiring.is_some() => data.swap_remove(0).1,
            (_, [_], Some(_)) => data.swap_remove(0).1,
            _ => return Err(unknown()),
        };
        let value = match (value, sizes) {
            (value, [None, None]) => value,
            (Value::Array(list), _) => self.filled(*list, sizes, is_by_row, start)?,
            (Value::Stored(index), _) if !self.arrays[index].is_square() => {
                let list = std::mem::take(&mut self.arrays[index]);
                self.filled(list, sizes, is_by_row, start)?
            }
            _ => return Err(unknown()),
        };
        self.converted(value, kind.unwrap_or(Type::Real), start)
    }

    /// A list as a matrix with these numbers of rows and columns, of which one may be left out.
    fn filled(
        &mut self,
        mut list: Array<'a>,
        sizes: [Option<u64>; 2],
        is_by_row: Option<bool>,
        start: Scanner<'_>,
    ) -> Result<Value<'a>> {
        let count = list.cells.len() as u64;
        let other = |side: usize| {
            sizes[side]
                .or_else(|| count.checked_div(sizes[1 - side]?))
                .unwrap_or(0)
        };
        let is_list = list.is_vector()
            || (is_by_row == Some(true) && list.rows as u64 == other(0) && list.ragged.is_none());
        if count == 0 || other(0).checked_mul(other(1)) != Some(count) || !is_list {
            return Err(start.error(format!(
                "a list of {count} numbers does not fill these rows and columns"
            )));
        }
        list.reshape(other(0) as usize, is_by_row != Some(true));
        if is_by_row != Some(true) {
            self.context.description = "a matrix in a script, filled by column".into();
        }
        Ok(Value::Array(Box::new(list)))
    }

    fn skip_argument(&mut self) -> Result<()> {
        let mut depth = 0;
        while depth > 0 || !matches!(self.peek(), Some(b',' | b')')) {
            depth += i32::from(self.peek() == Some(b'(')) - i32::from(self.peek() == Some(b')'));
            if !self.scanner.skip_string() && !self.scanner.skip_letter() {
                return Err(self.scanner.unexpected("`)`"));
            }
        }
        Ok(())
    }
}

/// The `zero` or `one` of a type.
fn neutral<'a>(name: &str, kind: Type) -> Value<'a> {
    let entry = match (name == "one", kind) {
        (true, Type::Tropical(_)) | (false, Type::Real | Type::Integer) => Some(Number::ZERO),
        (true, _) => Some(Number::ONE),
        (false, _) => None,
    };
    Value::Number(entry, kind)
}

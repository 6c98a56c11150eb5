//! A unit's `arguments`, and what is said of it as a predicate.

use serde::Deserialize;

use super::line::JsonUnit;
use super::object::{Object, push_objects};
use crate::sentence::{Argument, Case, Filler, Referent};
use crate::term::Traits;

/// Those of words are read from DEPS instead.
#[derive(Deserialize)]
pub struct JsonArgument {
    #[serde(default)]
    case: String,
    unit: Option<usize>,
    referent: Option<Referent>,
}

/// `key` is what the label of an argument is called.
pub fn add_predicate(
    unit: &mut Object<'_>,
    traits: Traits,
    key: &'static str,
    own: &[Argument<'_>],
) {
    for (key, value) in traits.named() {
        value.inspect(|value| unit.text(key, value));
    }
    let own = own.iter().filter(|own| own.is_of_predicate());
    push_objects(unit.key("arguments"), own, |object, argument| {
        object.text(key, &argument.label);
        object.value("unit", argument.unit());
        if let Filler::Unspoken(referent) = argument.filler {
            object.text("referent", referent.name());
        }
    });
}

pub fn of_bunsetsu(units: &[JsonUnit]) -> Result<Vec<Argument<'static>>, &'static str> {
    let argument = |(predicate, own): (usize, &JsonArgument)| {
        let filler = match own.unit {
            Some(unit) => (unit < units.len() && unit != predicate).then_some(Filler::Unit(unit)),
            None => own.referent.map(Filler::Unspoken),
        };
        Some(Argument { predicate, label: Case::named(&own.case)?.name().into(), filler: filler? })
    };
    let listed = units.iter().enumerate();
    let listed =
        listed.flat_map(|(at, unit)| unit.arguments.iter().flatten().map(move |own| (at, own)));
    listed.map(argument).collect::<Option<_>>().ok_or(
        "each of `arguments` needs a `case` such as ガ, and another `unit` of its sentence or a `referent`",
    )
}

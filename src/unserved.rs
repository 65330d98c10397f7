//! Explains a call that the platform cannot serve. The library leaves such a call to a symbol that
//! nothing defines, so only a program that really makes it fails to link.

use std::collections::VecDeque;
use std::iter;

use crosspas_ir::{Callee, FunctionId, Module, Op, Place, PlaceId};
use crosspas_linker::LinkError;
use crosspas_rtlib::Platform;

use crate::Error;

const PREFIX: &str = "__unserved.";

pub fn explain(error: LinkError, module: &Module, platform: &Platform) -> Error {
    let LinkError::Undefined(uses) = &error else { return error.into() };
    let mut symbols = uses.iter().map(|(symbol, _)| symbol);
    let Some(symbol) = symbols.find(|symbol| symbol.starts_with(PREFIX)) else {
        return error.into();
    };
    let place = nearest_use(module, symbol)
        .map(|place| format!("{}:{}: ", module.files[place.file], place.line));
    Error::Unfit(format!(
        "{}the program needs {}, which {} does not have",
        place.unwrap_or_default(),
        symbol[PREFIX.len()..].replace('_', " "),
        platform.target()
    ))
}

/// The line of the program from which the fewest calls lead to a routine of the library.
fn nearest_use<'m>(module: &'m Module, symbol: &str) -> Option<&'m Place> {
    let (routine, _) = module.functions.iter().find(|(_, function)| function.name == symbol)?;
    let (mut pending, mut seen) = (VecDeque::from([routine]), module.functions.table(false));
    while let Some(callee) = pending.pop_front() {
        for (caller, site) in calls_of(module, callee) {
            let inlined = iter::successors(site, |&place| module.places[place].caller);
            if let Some(place) = inlined.map(|it| &module.places[it]).find(|it| !it.library) {
                return Some(place);
            }
            if !std::mem::replace(&mut seen[caller], true) {
                pending.push_back(caller);
            }
        }
    }
    None
}

fn calls_of(module: &Module, wanted: FunctionId) -> Vec<(FunctionId, Option<PlaceId>)> {
    let mut calls = Vec::new();
    for (caller, function) in module.functions.iter() {
        let Some(body) = &function.body else { continue };
        for &value in body.blocks.items().iter().flat_map(|block| &block.operations) {
            if matches!(body[value].op, Op::Call { callee: Callee::Direct(it), .. } if it == wanted)
            {
                calls.push((caller, body[value].place));
            }
        }
    }
    calls
}

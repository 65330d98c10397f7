//! The IR that travels in objects. It suits any company, and serves when a transcript does not.

use std::collections::BTreeSet;
use std::mem;

use crosspas_backends::generator;
use crosspas_ir::{Linkage, Module};
use crosspas_linker::{Cpu, Object};

use super::{Passport, migration, transcript};
use crate::Inputs;

const ATTACHMENT: &str = "ir";

/// Starts the attachment. The number changes whenever old text would be read with a new meaning.
const HEADING: &str = "crosspas ir 2\n";

const FIRST_HEADING: &str = "crosspas ir 1\n";

/// The module is as it was lowered, since legalising would hide what it means.
pub fn attach(module: &Module, object: &mut Object) {
    object.attachments.insert(ATTACHMENT.to_owned(), format!("{HEADING}{module}"));
}

pub fn read(object: &Object, cpu: Cpu) -> Option<Module> {
    let text = object.attachments.get(ATTACHMENT).filter(|_| object.cpu == cpu)?;
    let first = text.strip_prefix(FIRST_HEADING);
    let text = first.or(text.strip_prefix(HEADING))?;
    let mut module = crosspas_ir::parse(text, generator::target(cpu)).ok()?;
    crosspas_ir::verify(&module).ok()?;
    if first.is_some() {
        migration::distrust_pointers(&mut module);
    }
    Some(module)
}

/// Makes the linker take an object's own code, and not generate it again.
pub fn keep_code(object: &mut Object) {
    object.attachments.remove(ATTACHMENT);
    object.attachments.remove(transcript::ATTACHMENT);
}

fn symbols(module: &Module, wanted: Linkage) -> impl Iterator<Item = String> {
    let functions = module.functions.items().iter().map(|it| (&it.name, it.linkage));
    let globals = module.globals.items().iter().map(|it| (&it.name, it.linkage));
    let chosen = functions.chain(globals).filter(move |&(_, linkage)| linkage == wanted);
    chosen.map(|(name, _)| name.clone())
}

/// Moves to the objects those members of the library that the linker would take for them and for
/// `program`.
pub fn take_members(program: &Module, inputs: &mut Inputs) {
    let mut known: BTreeSet<String> = symbols(program, Linkage::Exported).collect();
    known.extend(inputs.objects.iter().flat_map(Object::exports).map(String::from));
    let mut wanted: Vec<String> = symbols(program, Linkage::Imported).collect();
    wanted.extend(inputs.objects.iter().flat_map(Object::imports).map(String::from));
    wanted.push(Module::MAIN.to_owned());
    while let Some(name) = wanted.pop() {
        let defines = |member: &Object| member.exports().any(|symbol| symbol == name);
        if known.insert(name.clone())
            && let Some(index) = inputs.library.iter().position(defines)
        {
            let member = inputs.library.remove(index);
            known.extend(member.exports().map(String::from));
            wanted.extend(member.imports().map(String::from));
            inputs.objects.push(member);
        }
    }
    // Only assembly, such as another start-up, can still be wanted by the run-time library.
    let (pascal, assembly): (Vec<_>, Vec<_>) =
        inputs.library.iter().partition(|member| Passport::is_on(member));
    let exports: BTreeSet<_> = pascal.into_iter().flat_map(Object::exports).collect();
    if !assembly.into_iter().flat_map(Object::imports).any(|symbol| exports.contains(symbol)) {
        inputs.library.retain(|member| !Passport::is_on(member));
    }
}

/// Leaves as machine code each object that defines a symbol twice over, so that the linker can name
/// both files.
pub fn keep_clashing(program: &Module, objects: &mut [Object]) {
    let mut seen: BTreeSet<String> = symbols(program, Linkage::Exported).collect();
    let exports = objects.iter().flat_map(Object::exports).map(String::from);
    let twice: BTreeSet<_> = exports.filter(|symbol| !seen.insert(symbol.clone())).collect();
    for object in objects {
        if object.exports().any(|symbol| twice.contains(symbol)) {
            keep_code(object);
        }
    }
}

/// Replaces each object by its IR, and returns those objects. One whose IR cannot be read stays.
pub fn merge_objects(program: &mut Module, inputs: &mut Inputs, cpu: Cpu) -> Vec<Object> {
    let mut replaced = Vec::new();
    for object in mem::take(&mut inputs.objects) {
        let merged = read(&object, cpu).and_then(|module| {
            let mut merged = program.clone();
            merged.merge(&module).ok().map(|()| merged)
        });
        match merged {
            Some(merged) => {
                *program = merged;
                replaced.push(object);
            }
            None => inputs.objects.push(object),
        }
    }
    replaced
}

//! The IR that travels in objects, so that separately compiled modules are optimised as one.

use std::collections::BTreeSet;
use std::mem;

use crosspas_backends::generator;
use crosspas_ir::{Linkage, Module};
use crosspas_linker::{Cpu, Object};

use crate::Inputs;

/// The attachment with IR that suits any company.
const WARY: &str = "ir";
/// The attachment with IR that is right only if every module of the program has some. It is only
/// a heading if that IR is the same.
const TRUSTING: &str = "ir.trusting";

/// Starts each attachment. The number changes whenever old text would be read with a new meaning.
const HEADING: &str = "crosspas ir 1\n";

/// The modules are as they were lowered, since legalising would hide what they mean.
pub fn attach(wary: &Module, trusting: Option<&Module>, object: &mut Object) {
    object.attachments.insert(WARY.to_owned(), format!("{HEADING}{wary}"));
    if let Some(trusting) = trusting {
        let text =
            if trusting == wary { HEADING.to_owned() } else { format!("{HEADING}{trusting}") };
        object.attachments.insert(TRUSTING.to_owned(), text);
    }
}

fn read(object: &Object, attachment: &str, cpu: Cpu) -> Option<Module> {
    let text = object.attachments.get(attachment).filter(|_| object.cpu == cpu)?;
    let text = text.strip_prefix(HEADING)?;
    if text.is_empty() && attachment == TRUSTING {
        return read(object, WARY, cpu);
    }
    let module = crosspas_ir::parse(text, generator::target(cpu)).ok()?;
    crosspas_ir::verify(&module).is_ok().then_some(module)
}

/// Makes the linker take an object's own code, and not generate it again.
pub fn keep_code(object: &mut Object) {
    object.attachments.remove(WARY);
    object.attachments.remove(TRUSTING);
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
    if inputs.library.iter().all(|member| member.attachments.contains_key(WARY)) {
        inputs.library.clear();
    }
}

/// The whole program, if the sources and all the objects can trust one another. The objects are
/// then taken from `inputs`, and returned.
pub fn merge_trusting(
    lower_sources: impl FnOnce() -> Option<Module>,
    inputs: &mut Inputs,
    cpu: Cpu,
) -> Option<(Module, Vec<Object>)> {
    let offers = |object: &Object| object.attachments.contains_key(TRUSTING);
    if !inputs.assembly.is_empty()
        || !inputs.library.is_empty()
        || !inputs.objects.iter().all(offers)
    {
        return None;
    }
    let mut program = lower_sources()?;
    for object in &inputs.objects {
        program.merge(&read(object, TRUSTING, cpu)?).ok()?;
    }
    Some((program, mem::take(&mut inputs.objects)))
}

/// Replaces each object by its IR, and returns those objects. One whose IR cannot be read stays as
/// it is, and so does one that defines a symbol twice over, for the linker to name both files.
pub fn merge_objects(program: &mut Module, inputs: &mut Inputs, cpu: Cpu) -> Vec<Object> {
    let mut seen: BTreeSet<String> = symbols(program, Linkage::Exported).collect();
    let exports = inputs.objects.iter().flat_map(Object::exports);
    let twice: Vec<_> = exports.map(String::from).filter(|it| !seen.insert(it.clone())).collect();
    let mut replaced = Vec::new();
    for object in mem::take(&mut inputs.objects) {
        let clashes = object.exports().any(|symbol| twice.iter().any(|name| name == symbol));
        let merged = read(&object, WARY, cpu).filter(|_| !clashes).and_then(|module| {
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

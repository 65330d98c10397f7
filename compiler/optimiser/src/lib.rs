//! The optimiser: a program and the run-time library in, one legalised module out.

pub mod analysis;
pub mod edit;
mod legalise;
mod options;

use crosspas_ir::{Linkage, MergeError, Module};

pub use options::{Error, Level, Library, Optimised, Options};

pub fn optimise(program: Module, library: Module, options: &Options) -> Result<Optimised, Error> {
    let module = link_and_legalise(program, library, options)
        .map_err(|error| Error::Merge(error.to_string()))?;
    if options.verify {
        crosspas_ir::verify_legalised(&module).map_err(|error| Error::Internal {
            pass: "legalise",
            subject: error.symbol,
            cause: error.message,
        })?;
    }
    Ok(Optimised { module, dumps: String::new() })
}

fn link_and_legalise(
    mut module: Module,
    library: Module,
    options: &Options,
) -> Result<Module, MergeError> {
    if let Library::Merged { keep } = &options.library {
        let functions = module.functions.items().iter().map(|it| (&it.name, it.linkage));
        let symbols =
            functions.chain(module.globals.items().iter().map(|it| (&it.name, it.linkage)));
        let exported = symbols.filter(|&(_, linkage)| linkage == Linkage::Exported);
        let roots: Vec<String> = exported.map(|(name, _)| name).chain(keep).cloned().collect();
        module.merge(&library)?;
        legalise::expand_arithmetic(&mut module)?;
        legalise::soften_floats(&mut module)?;
        module.make_private(|name| roots.iter().any(|root| root == name));
    } else {
        legalise::expand_arithmetic(&mut module)?;
        legalise::soften_floats(&mut module)?;
    }
    module.remove_unreached();
    for body in module.functions.items_mut().iter_mut().flat_map(|function| &mut function.body) {
        legalise::lower_switches(body, &module.target, options.level == Level::Size);
        legalise::finish(body);
    }
    Ok(module)
}

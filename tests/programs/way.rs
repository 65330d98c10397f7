//! The ways in which a case is built and run.

use std::mem;
use std::sync::atomic::AtomicBool;

use crosspas::{Compiler, Error, Inputs, Layout, Outcome, Run, Session, interpret};
use crosspas_linker::{Cpu, Image, read_object, write_object};

/// The attachments of an object that its code can be generated again from.
const IR: &str = "ir";
const SOURCE: &str = "source";

pub struct Configuration {
    pub way: Way,
    pub cpu: Cpu,
    pub level: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Interpreted,
    /// As `run` does it.
    Whole,
    /// With `--checks off`.
    Unchecked,
    /// As `compile` and `link --keep-code` do it.
    Apart,
    /// As `compile --no-source` and `link` do it: through the objects' IR.
    Merged,
    /// As `compile` and `link` do it: through the objects' Pascal.
    Recompiled,
}

impl Configuration {
    pub fn engine(&self) -> &'static str {
        if self.way == Way::Interpreted { "ir" } else { self.cpu.name() }
    }

    pub fn name(&self) -> String {
        let way = match self.way {
            Way::Interpreted | Way::Whole => "",
            Way::Unchecked => "-unchecked",
            Way::Apart => "-apart",
            Way::Merged => "-apart-merged",
            Way::Recompiled => "-apart-source",
        };
        format!("{}{}{way}", self.engine(), self.level)
    }
}

impl Way {
    pub fn flags(self) -> &'static [&'static str] {
        match self {
            Way::Interpreted | Way::Whole | Way::Recompiled => &[],
            Way::Unchecked => &["--checks", "off"],
            Way::Apart => &["--keep-code"],
            Way::Merged => &["--no-source"],
        }
    }

    pub fn execute(
        self,
        compiler: &mut Compiler,
        inputs: Inputs,
        layout: &Layout,
        run: Run,
        check_facts: bool,
    ) -> Result<Outcome, Error> {
        let image = match self {
            Way::Interpreted => {
                return interpret(&compiler.interpretable(&inputs)?, run, check_facts);
            }
            Way::Whole | Way::Unchecked => compiler.build(inputs, layout)?,
            Way::Apart => {
                let inputs = compiled(compiler, inputs)?;
                compiler.build(inputs, layout)?
            }
            Way::Merged => link_through(IR, compiler, inputs, layout)?,
            Way::Recompiled => link_through(SOURCE, compiler, inputs, layout)?,
        };
        let never = AtomicBool::new(false);
        Session::open(&image, &compiler.platform(), run, &never, |session| session.run_to_end())
    }
}

/// Replaces each Pascal source by what is read back from its object file.
fn compiled(compiler: &mut Compiler, mut inputs: Inputs) -> Result<Inputs, Error> {
    for source in mem::take(&mut inputs.pascal) {
        let file = write_object(&compiler.compile(&source)?)?;
        inputs.objects.push(read_object(&source.name, &file)?);
    }
    Ok(inputs)
}

/// The link falls back in silence from an object's Pascal to its IR, and from that to its code. So
/// this leaves each object only the one attachment, and sees that none is linked as code.
fn link_through(
    attachment: &str,
    compiler: &mut Compiler,
    inputs: Inputs,
    layout: &Layout,
) -> Result<Image, Error> {
    let mut inputs = compiled(compiler, inputs)?;
    for object in &mut inputs.objects {
        if attachment == SOURCE {
            object.attachments.remove(IR);
        }
        let has = |name: &&str| object.attachments.contains_key(*name);
        assert_eq!(Vec::from_iter([IR, SOURCE].into_iter().filter(has)), [attachment]);
    }
    let names: Vec<_> = inputs.objects.iter().map(|object| object.name.clone()).collect();
    compiler.assemble_all(&mut inputs)?;
    let module = compiler.whole_program(&mut inputs)?;
    for object in &inputs.objects {
        let name = &object.name;
        assert!(!names.contains(name), "{name} was linked as code, not through its {attachment}");
    }
    compiler.link(&module, inputs, layout)
}

//! `crosspas dump`: what is in an object, a library or an image.

use anyhow::{Context, Result, bail};
use crosspas::Input;
use crosspas_linker::{
    Object, ObjectError, Section, SectionKind, read_executable, read_library, read_object,
};

use super::arguments::Dump;
use super::files::{Files, Kind};

pub fn dump(options: &Dump, files: &Files) -> Result<()> {
    let input = files.read(&options.file)?;
    let objects = objects(options, &input).context(input.name)?;
    let texts: Vec<String> = objects.iter().map(crosspas_backends::dump).collect();
    files.write(&[("-".into(), texts.join("\n").into())])
}

fn objects(options: &Dump, Input { name, bytes }: &Input) -> Result<Vec<Object>> {
    if let (Some(cpu), Some(address)) = (options.target, options.address) {
        let section = Section {
            address: Some(address),
            size: bytes.len() as u32,
            data: bytes.clone(),
            ..Section::new("image", SectionKind::Code)
        };
        return Ok(vec![Object { sections: vec![section], ..Object::new(name, cpu) }]);
    }
    Ok(match Kind::of(&options.file) {
        Kind::Library => read_library(name, bytes)?,
        Kind::Object => vec![read_object(name, bytes)?],
        _ => match read_executable(name, bytes) {
            Err(ObjectError::NotAnObject) => {
                bail!("not an ELF image; for a `bin` image give --target and --address")
            }
            image => vec![image?],
        },
    })
}

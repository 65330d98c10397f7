//! `crosspas crolinker`: the linker, with the command line and the prompts of Cromemco's Crolinker.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use crosspas::{Inputs, Layout, Settings};
use crosspas_linker::MapContents;

use super::files::{Files, Kind};
use super::prompt::ask;
use super::{Usage, tell, with_inputs};

const EXTENSIONS: [&str; 4] = ["obj", "o", "lib", "a"];

const SWITCHES: &str = "\
+A -A   symbols in alphabetical order, except the system's
+M -M   memory map
+S -S   the system's symbols
+U -U   what is not referred to
-h$XXX  the size of the heap, in hexadecimal
";

#[derive(Default)]
struct Request {
    files: Vec<PathBuf>,
    output: Option<PathBuf>,
    listing: Option<PathBuf>,
    heap: Option<u32>,
    /// On by default if there is a listing file.
    alphabetical: Option<bool>,
    contents: MapContents,
}

pub fn crolinker(words: &[String], files: &Files) -> Result<()> {
    let mut request = Request::default();
    if words.is_empty() {
        request.ask()?;
    }
    words.iter().try_for_each(|word| request.take(word))?;
    request.link(files)
}

impl Request {
    fn take(&mut self, word: &str) -> Result<()> {
        let Some(option) = word.strip_prefix(['+', '-']) else {
            // The run-time library is built in.
            if !Path::new(word).file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("paslib"))
            {
                self.files.push(Files::complete(word, &EXTENSIONS));
            }
            return Ok(());
        };
        let on = word.starts_with('+');
        let (letter, value) = option.split_at_checked(1).unwrap_or_default();
        match (letter.to_ascii_uppercase().as_str(), value.is_empty()) {
            ("A", true) => self.alphabetical = Some(on),
            ("M", true) => (self.contents.memory, self.contents.by_address) = (on, on),
            ("S", true) => self.contents.system = on,
            ("U", true) => self.contents.dropped = on,
            ("O", false) if !on => self.output = Some(value.into()),
            ("L", false) if !on => self.listing = Some(value.into()),
            ("H", _) if !on => match u32::from_str_radix(value.trim_start_matches('$'), 16) {
                Ok(size) => self.heap = Some(size),
                Err(_) => bail!(Usage(format!(
                    "`{word}` lacks a hexadecimal size; quote it from the shell, as in '-h$4000'"
                ))),
            },
            _ => bail!(Usage(format!("`{word}` is not one of Crolinker's options"))),
        }
        Ok(())
    }

    fn ask(&mut self) -> Result<()> {
        let answer = |question| ask(question).map(Option::unwrap_or_default);
        let mut listing = answer("Listing file - ")?;
        while listing == "?" {
            tell(SWITCHES);
            listing = answer("Listing file - ")?;
        }
        for word in listing.split_whitespace() {
            match word.starts_with(['+', '-']) {
                true => self.take(word)?,
                false => self.listing = Some(word.into()),
            }
        }
        self.output = Some(answer("Output file - ")?).filter(|it| !it.is_empty()).map(Into::into);
        while let Some(line) = ask("Input file [.OBJ] - ")?.filter(|line| !line.is_empty()) {
            line.split_whitespace().try_for_each(|word| self.take(word))?;
        }
        Ok(())
    }

    fn link(self, files: &Files) -> Result<()> {
        let Some(first) = self.files.first() else {
            bail!(Usage("there is nothing to link".into()))
        };
        let mut inputs = Inputs::default();
        for path in &self.files {
            let is_library = Kind::of(path) == Kind::Library;
            let list = if is_library { &mut inputs.library } else { &mut inputs.objects };
            list.extend(files.read_modules(path)?);
        }
        let layout = Layout { heap: self.heap, ..Layout::default() };
        let (image, format) =
            with_inputs(inputs, &Settings::default(), files, |compiler, inputs| {
                Ok((compiler.build(inputs, &layout)?, compiler.platform().format))
            })?;
        let output = self.output.unwrap_or_else(|| first.with_extension("bin"));
        let mut outputs = vec![(output, image.encode(format)?)];
        let by_name = self.alphabetical.unwrap_or(self.listing.is_some());
        let contents = MapContents { by_name, ..self.contents };
        if self.listing.is_some() || contents != MapContents::default() {
            let map = crosspas::map(&image, contents);
            outputs.push((self.listing.unwrap_or_else(|| "-".into()), map.into()));
        }
        files.write(&outputs)
    }
}

//! What an object records of the Pascal that it was made from, and whether such modules fit together.

use crate::wording::Bodies;
use std::collections::BTreeMap;

use crosspas_frontend::Dialect;
use crosspas_linker::{Cpu, Object};
use crosspas_optimiser::Level;

use crate::Error;
use crate::settings::{CHECKS, Checks, LEVELS};

/// The version of the calling conventions and of the library's routines that objects call. It
/// changes whenever the code in an old object would go wrong with today's library.
const RUNTIME_VERSION: u32 = 1;

// The attachments of an object.
const MODULE: &str = "module";
const INTERFACE: &str = "interface";

#[derive(Clone)]
pub struct Passport {
    /// The source or object, for errors.
    pub file: String,
    /// In lower case.
    pub name: String,
    pub cpu: Cpu,
    pub dialect: &'static Dialect,
    pub integer_bits: u32,
    pub real_bits: u32,
    pub checks: Checks,
    pub level: Level,
    pub(crate) bodies: Bodies,
    /// A unit has one.
    pub interface: Option<String>,
    /// The fingerprint of each interface that it was compiled against, directly or not.
    pub uses: BTreeMap<String, u64>,
}

impl Passport {
    /// None unless the object was compiled from Pascal.
    pub fn of(object: &Object) -> Result<Option<Passport>, Error> {
        let Some(text) = object.attachments.get(MODULE) else { return Ok(None) };
        let fields: BTreeMap<_, _> = text.lines().filter_map(|line| line.split_once('=')).collect();
        let unfit = |why: String| Error::Unfit(format!("{} {why}; compile it again", object.name));
        if let Some(version) = fields.get("runtime").filter(|it| it.parse() != Ok(RUNTIME_VERSION))
        {
            return Err(unfit(format!(
                "needs version {version} of the run-time interface, but this is {RUNTIME_VERSION}"
            )));
        }
        let passport = Passport::from_fields(object, &fields);
        passport.map(Some).ok_or_else(|| unfit("has a damaged record of its module".to_owned()))
    }

    fn from_fields(object: &Object, fields: &BTreeMap<&str, &str>) -> Option<Passport> {
        let field = |key: &str| fields.get(key).copied();
        let uses =
            fields.iter().filter_map(|(key, value)| Some((key.strip_prefix("uses ")?, value)));
        field("runtime")?;
        Some(Passport {
            file: object.name.clone(),
            name: field("name")?.to_owned(),
            cpu: object.cpu,
            dialect: Dialect::ALL.iter().find(|it| Some(it.name) == field("dialect"))?,
            integer_bits: field("integer")?.parse().ok()?,
            real_bits: field("real")?.parse().ok()?,
            checks: CHECKS.iter().find(|(name, _)| Some(*name) == field("checks"))?.1,
            level: LEVELS.iter().find(|(name, _)| Some(*name) == field("level"))?.1,
            bodies: Bodies::from_text(field("bodies").unwrap_or_default())?,
            interface: object.attachments.get(INTERFACE).cloned(),
            uses: uses
                .map(|(unit, print)| Some((unit.to_owned(), u64::from_str_radix(print, 16).ok()?)))
                .collect::<Option<_>>()?,
        })
    }

    pub fn attach_to(&self, object: &mut Object) {
        let Passport { name, integer_bits, real_bits, .. } = self;
        let mut text = format!(
            "runtime={RUNTIME_VERSION}\nname={name}\ndialect={}\ninteger={integer_bits}\n\
             real={real_bits}\nchecks={}\nlevel={}\n",
            self.dialect.name,
            spelling(&CHECKS, self.checks),
            spelling(&LEVELS, self.level),
        );
        text.extend(self.uses.iter().map(|(unit, print)| format!("uses {unit}={print:016x}\n")));
        text.extend(self.bodies.to_text().map(|bodies| format!("bodies={bodies}\n")));
        object.attachments.insert(MODULE.to_owned(), text);
        object.attachments.extend(self.interface.clone().map(|text| (INTERFACE.to_owned(), text)));
    }

    /// A unit's name, and the FNV-1a hash of its interface.
    pub fn fingerprint(&self) -> Option<(String, u64)> {
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        let hash = self.interface.as_ref()?.bytes().fold(0xCBF2_9CE4_8422_2325, step);
        Some((self.name.clone(), hash))
    }

    /// What all the modules of a program must share, each as the end of a sentence.
    fn conventions(&self) -> [String; 4] {
        let with = if self.checks == Checks::Full { "with" } else { "without" };
        [
            format!("is for the {}", self.cpu),
            format!("has a {}-bit `integer`", self.integer_bits),
            format!("has a {}-bit `real`", self.real_bits),
            format!("is compiled {with} `--checks full`"),
        ]
    }
}

fn spelling<T: PartialEq>(choices: &[(&'static str, T)], value: T) -> &'static str {
    choices.iter().find(|(_, each)| *each == value).expect("every choice has a name").0
}

/// Refuses modules that would misunderstand one another.
pub fn check_fit(passports: &[Passport]) -> Result<(), Error> {
    let Some((first, others)) = passports.split_first() else { return Ok(()) };
    for other in others {
        let mut pairs = first.conventions().into_iter().zip(other.conventions());
        if let Some((ours, theirs)) = pairs.find(|(ours, theirs)| ours != theirs) {
            return Err(Error::Unfit(format!(
                "{} {ours}, but {} {theirs}",
                first.file, other.file
            )));
        }
    }
    let mut units = BTreeMap::new();
    for unit in passports {
        let Some((name, print)) = unit.fingerprint() else { continue };
        if let Some((twin, _)) = units.insert(name, (&unit.file, print)) {
            let Passport { file, name, .. } = unit;
            return Err(Error::Unfit(format!("both {twin} and {file} are the unit `{name}`")));
        }
    }
    for Passport { file: user, uses, .. } in passports {
        for (name, wanted) in uses {
            if let Some((file, _)) = units.get(name).filter(|(_, print)| print != wanted) {
                return Err(Error::Unfit(format!(
                    "{user} was compiled against another interface of the unit `{name}` than \
                     that in {file}; compile the older of them again"
                )));
            }
        }
    }
    Ok(())
}

//! Splits an array of at most 256 elements into planes: one array for each byte of an element.
//! A CPU that indexes by bytes then reaches any of it by the element's number, with no scaling and
//! no pointer. A plane that nothing reads, such as the high bytes of small numbers, can go.

use std::collections::BTreeMap;

use crosspas_ir::Signedness::Unsigned;
use crosspas_ir::{
    Access, Body, FunctionId, Global, GlobalId, Initialiser, Module, Op, Range, Target, Type, Value,
};
use rustc_hash::FxHashMap;

use super::{Accesses, Namer, rewrite_program};
use crate::Level;
use crate::address::{Linears, Term, emit_sum, greatest_common_divisor};
use crate::analysis::{Shape, Touch, touches};
use crate::edit::{Builder, Verdict};
use crate::pass::Settings;
use crate::range::{Ranges, interval};

const MOST_ELEMENTS: u32 = 256;
const LARGEST_ELEMENT: i64 = 32;
/// The most bytes of a `Copy` or a `Fill` that become single moves.
const LARGEST_BLOCK: i64 = 8;

/// How far into an array an access starts: a constant, and multiples of integers.
#[derive(Default)]
struct Distance {
    terms: Vec<Term>,
    constant: i64,
    /// Whether the sum may be right only because it wraps.
    wraps: bool,
}

/// An access to an array that has been split.
struct Site {
    planes: Vec<GlobalId>,
    elements: u32,
    distance: Distance,
}

pub fn split_into_planes(module: &mut Module, settings: &Settings) {
    if !module.target.prefers_byte_index || module.target.big_endian {
        return;
    }
    let mut arrays = Accesses::of_globals(module, settings);
    arrays.retain(|(id, accesses)| may_split(&module.globals[*id], accesses));
    // The few reads of a constant table take more bytes by planes.
    arrays.retain(|(id, _)| settings.level == Level::Speed || !module.globals[*id].constant);
    let mut distances = find_distances(module, &arrays);
    let (mut namer, mut sites) = (Namer::new(module), FxHashMap::default());
    for (id, accesses) in arrays {
        let keys = accesses.sites.iter().map(|(at, touch)| (*at, touch.operation, touch.writes));
        let found = keys.map(|key| Some((key, distances.remove(&key)?)));
        let Some(found) = found.collect::<Option<Vec<_>>>() else { continue };
        let whole = module.globals[id].clone();
        let Some(stride) = stride(&whole, found.iter().map(|(_, distance)| distance)) else {
            continue;
        };
        let planes: Vec<_> = (0..stride)
            .map(|it| module.globals.push(plane(&whole, stride, it, &mut namer)))
            .collect();
        for (key, distance) in found {
            let elements = whole.size / stride;
            sites.insert(key, Site { planes: planes.clone(), elements, distance });
        }
    }
    let target = module.target;
    rewrite_program(module, |function, builder, value| {
        match [false, true].map(|writes| sites.get(&(function, value, writes))) {
            [None, None] => Verdict::Keep,
            [read, written] => by_bytes(builder, &target, value, read, written),
        }
    });
}

fn may_split(array: &Global, accesses: &Accesses) -> bool {
    let is_small = |touch: &Touch| touch.location.size.is_some_and(|size| size <= LARGEST_BLOCK);
    !array.holds_addresses()
        && accesses.touches().any(|touch| touch.location.anchor.is_some())
        && accesses.touches().all(is_small)
}

/// By function, operation, and whether the access writes.
fn find_distances(
    module: &mut Module,
    arrays: &[(GlobalId, Accesses)],
) -> FxHashMap<(FunctionId, Value, bool), Distance> {
    let mut by_function: BTreeMap<FunctionId, Vec<&Touch>> = BTreeMap::new();
    for (function, touch) in arrays.iter().flat_map(|(_, accesses)| &accesses.sites) {
        by_function.entry(*function).or_default().push(touch);
    }
    let mut distances = FxHashMap::default();
    for (function, touches) in by_function {
        let body = module.functions[function].body.as_mut().expect("it has accesses");
        let shape = Shape::new(body);
        let ranges = Ranges::new(body, &shape);
        let linears = Linears::new(body, &module.target, &shape.flow.order, &ranges);
        for touch in touches {
            let key = (function, touch.operation, touch.writes);
            distances.extend(distance(body, &linears, touch.address).map(|it| (key, it)));
        }
    }
    distances
}

fn distance(body: &mut Body, linears: &Linears, mut address: Value) -> Option<Distance> {
    let (mut distance, mut span) = (Distance::default(), Range::new(0, 0));
    while let Op::Offset(..) = body[address].op {
        let sum = linears.of(body, address)?;
        span = interval::sum(span, sum.bounds_of(|_| true));
        distance.terms.extend(sum.terms);
        distance.constant += sum.constant;
        address = sum.base;
    }
    let Op::Global(_, start) = body[address].op else { return None };
    distance.constant += i64::from(start);
    let span = interval::sum(span, interval::exactly(distance.constant));
    distance.wraps = !span.within(Range::all_signed(Type::I16));
    Some(distance)
}

/// The size of an element, if splitting is sound and gains anything. Only a power of two divides a
/// sum that wraps.
fn stride<'a>(array: &Global, all: impl Iterator<Item = &'a Distance> + Clone) -> Option<u32> {
    let scales = all.clone().flat_map(|distance| &distance.terms).map(|term| term.scale);
    let stride = scales.fold(array.size.into(), greatest_common_divisor);
    let divides = stride.count_ones() == 1 || all.into_iter().all(|distance| !distance.wraps);
    let stride = ((2..=LARGEST_ELEMENT).contains(&stride) && divides).then_some(stride as u32)?;
    (array.size / stride <= MOST_ELEMENTS).then_some(stride)
}

fn plane(whole: &Global, stride: u32, byte: u32, namer: &mut Namer) -> Global {
    let part = |data: &Initialiser| {
        let bytes = data.bytes[byte as usize..].iter().copied();
        Vec::from_iter(bytes.step_by(stride as usize)).into()
    };
    Global {
        name: namer.fresh(format!("{}.byte{byte}", whole.name)),
        size: whole.size / stride,
        initialiser: whole.initialiser.as_ref().map(part),
        ..whole.clone()
    }
}

impl Site {
    /// The address of one byte of the access.
    fn address(&self, builder: &mut Builder, byte: i64) -> Value {
        let Distance { terms, constant, wraps } = &self.distance;
        let (stride, at) = (self.planes.len() as i64, constant + byte);
        let terms: Vec<_> =
            terms.iter().map(|it| Term { scale: it.scale / stride, ..*it }).collect();
        let ty = if *wraps { Type::I8 } else { Type::I16 };
        let element = emit_sum(builder, ty, &terms, at.div_euclid(stride));
        let element = builder.resize(element, Type::I16, Unsigned);
        // A block may run on into further elements, and nothing shows that the array has them.
        if at.div_euclid(stride) == constant.div_euclid(stride) {
            let all = Range::new(0, i64::from(self.elements) - 1);
            builder.emit(Op::Assume(element, all), Type::Void);
        }
        let plane = Op::Global(self.planes[at.rem_euclid(stride) as usize], 0);
        let plane = builder.body.constant(plane, Type::Address);
        builder.offset(plane, element)
    }
}

/// Redoes an operation a byte at a time. What it reads or writes may be in no array of ours.
fn by_bytes(
    builder: &mut Builder,
    target: &Target,
    value: Value,
    read: Option<&Site>,
    written: Option<&Site>,
) -> Verdict {
    let touch = touches(builder.body, target, value).next().expect("it is an access");
    let size = touch.location.size.expect("it is small");
    let address = |builder: &mut Builder, site: Option<&Site>, start, byte| match site {
        Some(site) => (site.address(builder, byte), Access::Typed),
        None => (builder.displace(target, start, byte), Access::Untyped),
    };
    let load = |builder: &mut Builder, from, byte| {
        let (from, access) = address(builder, read, from, byte);
        builder.load(from, Type::I8, access)
    };
    let op = builder.body[value].op.clone();
    if let Op::Load { address, .. } = op {
        let highest = match builder.body[value].ty {
            ty if ty.is_integer() => builder.body.range_of(value).as_unsigned(ty).high,
            _ => i64::MAX,
        };
        let needed = (0..size).filter(|&byte| byte == 0 || highest >> (8 * byte) != 0);
        let bytes: Vec<_> = needed.map(|byte| load(builder, address, byte)).collect();
        return Verdict::Replace(builder.join_bytes(target, &bytes, value));
    }
    for byte in 0..size {
        let (to, part) = match op {
            Op::Store { address, value, .. } => (address, builder.byte_of(target, value, byte)),
            Op::Copy { to, from, .. } => (to, load(builder, from, byte)),
            Op::Fill { to, byte, .. } => (to, byte),
            _ => unreachable!("nothing else touches memory"),
        };
        let (to, access) = address(builder, written, to, byte);
        builder.store(to, part, access);
    }
    Verdict::Remove
}

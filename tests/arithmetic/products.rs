//! Checked multiplication of 32-bit numbers, which the library does, on both sides of overflow.

use clap::Parser;
use crosspas::{Compiler, Input, Inputs};
use crosspas_ir::Fault;
use crosspas_ir::interpreter::{Options, Stop, call};

use crate::engine::Flags;

const SOURCE: &str = "program p; var a: longint; b: longword;
    function signed(a, b: longint): longint; begin signed := a * b end;
    function unsigned(a, b: longword): longword; begin unsigned := a * b end;
    begin a := signed(1, 2); b := unsigned(3, 4) end.";

#[test]
fn a_product_fails_exactly_when_it_does_not_fit() {
    let settings = Flags::parse_from(["crosspas", "-O0"]).settings;
    let pascal = vec![Input { name: "p.pas".into(), bytes: SOURCE.into() }];
    let mut includes = |name: &str, _: &str| Err(format!("there is no {name}"));
    let mut compiler = Compiler::new(&settings, &mut includes);
    let module = compiler.whole_program(&mut Inputs { pascal, ..Inputs::default() }).unwrap();

    let factors = [1, 2, 3, 255, 0x7FFF, 0x8000, 46_340, 0xFFFF, 0x1_0000, 0x1_0001, 0x12_3456];
    let mut pairs = vec![(0, 0), (0, 1 << 31), (1 << 31, 1 << 31)];
    for (a, limit) in factors.into_iter().flat_map(|a| [(a, 1u32 << 31), (a, u32::MAX)]) {
        pairs.extend([-1, 0, 1].map(|step| (a, (limit / a).wrapping_add_signed(step))));
    }
    let signs = |number: u32| [number, number.wrapping_neg()];
    for (a, b) in pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
        for (a, b) in signs(a).into_iter().flat_map(|a| signs(b).map(|b| (a, b))) {
            let signed = (a as i32).checked_mul(b as i32).map(|product| product as u32);
            for (name, product) in [("p.signed", signed), ("p.unsigned", a.checked_mul(b))] {
                let arguments = [a.into(), b.into()];
                let stop =
                    call(&module, &mut Vec::new(), &Options::default(), name, &arguments).stop;
                let expected =
                    product.map_or(Stop::Fault(Fault::Overflow), |it| Stop::Returned(it.into()));
                assert_eq!(stop, expected, "{name}(${a:X}, ${b:X})");
            }
        }
    }
}

//! Routines with so many live variables that the compiler leaves some in memory.

#[path = "../../benches/crowds.rs"]
mod shapes;

use shapes::Shape;

use crate::{CPUS, Folder};

const COUNT: usize = 100;
const KEYS: [i32; 4] = [20, 99, 0, 21];

fn expected(shape: Shape, mut values: Vec<i32>) -> String {
    for key in KEYS {
        for (this, next) in (0..COUNT).map(|this| (this, (this + 1) % COUNT)) {
            match shape {
                Shape::Sums => values[next] = (values[this] + values[next]) & 255,
                Shape::Branches if values[this] > key => values[next] = values[this] - 1,
                Shape::Loops => {
                    while values[this] > values[next] {
                        values[this] -= 3;
                    }
                }
                Shape::Arms if this as i32 == key => values[next] = values[this] + 1,
                Shape::Recursion if values[this] > key => values[next] += 1,
                _ => {}
            }
        }
    }
    values.extend(matches!(shape, Shape::Recursion).then_some(0));
    values.iter().map(|value| format!("{value}\n")).collect()
}

#[test]
fn every_variable_keeps_its_value() {
    let values: Vec<i32> = (0..COUNT as i32).map(|it| it * 37 % 61).collect();
    let first_line: String = values.iter().map(|value| format!("{value} ")).collect();
    let input = format!("{first_line}\n{}", KEYS.map(|key| format!("{key}\n")).concat());
    for shape in Shape::ALL {
        let folder = Folder::new().with("crowd.pas", shape.program(COUNT));
        for (cpu, level) in CPUS.iter().flat_map(|cpu| [(cpu, "-O2"), (cpu, "-Os")]) {
            let answer =
                folder.ask(&format!("run crowd.pas --target {cpu} {level} --verify"), &input);
            let context = format!("{shape:?} on the {cpu} at {level}: {}", answer.errors);
            assert_eq!(answer.output, expected(shape, values.clone()), "{context}");
        }
    }
}

//! Programs with any number of variables that are all live in one loop, for the benchmark of compile
//! time and for the test of the code that they get.

/// What the loop does with each variable.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// A chain of sums, in one block.
    Sums,
    /// An `if` for each.
    Branches,
    /// A loop for each.
    Loops,
    /// An arm of one `case` for each.
    Arms,
    /// A call for each, of the routine that it is local to.
    Recursion,
}

impl Shape {
    pub const ALL: [Shape; 5] =
        [Shape::Sums, Shape::Branches, Shape::Loops, Shape::Arms, Shape::Recursion];

    /// It reads the variables, goes round once for each further number, and writes them.
    pub fn program(self, count: usize) -> String {
        let each = |text: &dyn Fn(usize) -> String| (0..count).map(text).collect::<String>();
        let statements = each(&|this| self.statement(this, (this + 1) % count));
        let statements = match self {
            Shape::Arms => format!("case key of\n{statements}end"),
            _ => statements,
        };
        let variables = format!("var {}key: integer;", each(&|it| format!("v{it}, ")));
        let work = format!(
            "{}readln;\nwhile not eof do begin readln(key);\n{statements}\nend;\n{}",
            each(&|it| format!("read(v{it});\n")),
            each(&|it| format!("writeln(v{it});\n")),
        );
        match self {
            Shape::Recursion => format!(
                "program crowd;\nfunction work(n: integer): integer;\n{variables}\n\
                 begin work := n + 1; if n >= 0 then exit;\n{work}end;\n\
                 begin writeln(work(-1)) end.\n"
            ),
            _ => format!("program crowd;\n{variables}\nbegin\n{work}end.\n"),
        }
    }

    fn statement(self, this: usize, next: usize) -> String {
        match self {
            Shape::Sums => format!("v{next} := (v{this} + v{next}) and 255;\n"),
            Shape::Branches => format!("if v{this} > key then v{next} := v{this} - 1;\n"),
            Shape::Loops => format!("while v{this} > v{next} do v{this} := v{this} - 3;\n"),
            Shape::Arms => format!("{this}: v{next} := v{this} + 1;\n"),
            Shape::Recursion => format!("if v{this} > key then v{next} := work(v{next});\n"),
        }
    }
}

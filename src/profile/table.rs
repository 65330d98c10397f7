//! A profile as text: a table of routines, and one of lines.

use super::{Profile, ROOT, Routine, percentage};
use crate::Sources;

const LINES_SHOWN: usize = 10;

impl Profile {
    pub fn tables(&self, sources: &Sources) -> String {
        let whole = self.totals()[ROOT];
        let share = |cycles| format!("{cycles:>12} {:>5.1}%", percentage(cycles, whole));
        let mut text =
            format!("{:>10} {:>19} {:>19}  routine\n", "calls", "own cycles", "total cycles");
        for (routine, own, total) in self.rows() {
            let (calls, name) = (routine.calls(), self.name(routine));
            text += &format!("{calls:>10} {} {}  {name}\n", share(own), share(total));
        }
        text += &format!("\n{:>19}  line\n", "cycles");
        for (file, line, cycles) in self.lines.iter().take(LINES_SHOWN) {
            let source = sources.line(file, *line).unwrap_or_default();
            text += format!("{}  {file}:{line}  {}", share(*cycles), source.trim()).trim_end();
            text += "\n";
        }
        text
    }

    /// Each routine with its own and its total cycles, the busiest first.
    fn rows(&self) -> Vec<(&Routine, u64, u64)> {
        let mut rows: Vec<_> = self.routines.iter().map(|routine| (routine, 0, 0)).collect();
        for (node, total) in self.nodes.iter().zip(self.totals()) {
            rows[node.routine].1 += node.cycles;
            // Recursion must not count the same cycles twice.
            if self.path(node.parent).all(|above| self.nodes[above].routine != node.routine) {
                rows[node.routine].2 += total;
            }
        }
        rows.remove(self.nodes[ROOT].routine);
        rows.sort_by_key(|&(routine, own, _)| (std::cmp::Reverse(own), &routine.name));
        rows
    }

    /// With its file, if another routine has the same name.
    pub(super) fn name(&self, Routine { name, file, .. }: &Routine) -> String {
        let is_shared = self.routines.iter().any(|it| it.name == *name && it.file != *file);
        if is_shared && !file.is_empty() { format!("{name} ({file})") } else { name.clone() }
    }
}

impl Routine {
    fn calls(&self) -> String {
        match (self.calls, self.is_inlined) {
            (0, true) => "inlined".to_owned(),
            (calls, true) => format!("{calls}+"),
            (calls, false) => calls.to_string(),
        }
    }
}

//! A profile as a flame graph: each routine is a bar on its caller's, as wide as its cycles.

use super::{Profile, ROOT, percentage};

const WIDTH: f64 = 1200.0;
const ROW_HEIGHT: usize = 18;
const CHARACTER_WIDTH: f64 = 7.3;
/// A bar that would be thinner is left out.
const THINNEST: f64 = 0.2;

impl Profile {
    /// A whole SVG file.
    pub fn flame_graph(&self) -> String {
        let totals = self.totals();
        let scale = WIDTH / totals[ROOT].max(1) as f64;
        let (mut bars, mut pending) = (Vec::new(), vec![(ROOT, 0)]);
        while let Some((node, mut start)) = pending.pop() {
            bars.push((node, start));
            let mut children = self.nodes[node].children.clone();
            children.sort_by_key(|&child| std::cmp::Reverse(totals[child]));
            for child in children.into_iter().filter(|&it| totals[it] as f64 * scale >= THINNEST) {
                pending.push((child, start));
                start += totals[child];
            }
        }
        let deepest = bars.iter().map(|&(node, _)| self.nodes[node].depth).max().unwrap_or(0);
        let height = ROW_HEIGHT * (deepest + 1);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" font-family=\"monospace\" font-size=\"12\">\n"
        );
        for (index, start) in bars {
            let (node, cycles) = (&self.nodes[index], totals[index]);
            let routine = &self.routines[node.routine];
            let (name, share) = (self.name(routine), percentage(cycles, totals[ROOT]));
            let (x, width) = (start as f64 * scale, cycles as f64 * scale);
            let y = ROW_HEIGHT * (deepest - node.depth);
            let caption: String =
                name.chars().take(((width - 4.0) / CHARACTER_WIDTH) as usize).collect();
            svg += &format!(
                "<g><title>{}: {cycles} cycles, {share:.1}%</title>\
                 <rect x=\"{x:.1}\" y=\"{y}\" width=\"{width:.1}\" height=\"{ROW_HEIGHT}\" \
                 fill=\"{}\" stroke=\"white\" stroke-width=\"0.5\"/>\
                 <text x=\"{:.1}\" y=\"{}\">{}</text></g>\n",
                escaped(&name),
                colour(&name, routine.file.is_empty()),
                x + 3.0,
                y + 13,
                escaped(&caption),
            );
        }
        svg + "</svg>\n"
    }
}

/// The program's routines are warm and the library's cool. The shade depends only on the name.
fn colour(name: &str, is_library: bool) -> String {
    let hash =
        name.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    let (strong, varying, weak) = (245, 150 + hash % 70, 90 + hash / 70 % 50);
    let [red, blue] = if is_library { [weak + 50, strong] } else { [strong, weak] };
    format!("rgb({red},{varying},{blue})")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace(char::is_control, "?")
}

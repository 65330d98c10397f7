//! The line table of an image: from an address to the places in the source that it came from.

use std::iter::successors;

use crate::Place;
use crate::layout::Layout;
use crate::resolve::Program;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineTable {
    places: Vec<Place>,
    /// Where each run of code starts and ends, and its place, in order of address.
    runs: Vec<(u32, u32, usize)>,
}

impl LineTable {
    pub fn new(program: &Program, layout: &Layout) -> Self {
        let mut places = Vec::new();
        let mut first_places = Vec::new();
        for object in &program.objects {
            let first = places.len();
            first_places.push(first);
            let renumbered = |place: &Place| Place {
                caller: place.caller.map(|caller| first + caller),
                ..place.clone()
            };
            places.extend(object.places.iter().map(renumbered));
        }
        let mut runs = Vec::new();
        for (&id, &address) in &layout.addresses {
            let section = program.section(id);
            let ends = section.lines.iter().skip(1).map(|next| next.offset).chain([section.size]);
            for (entry, end) in section.lines.iter().zip(ends) {
                runs.push((
                    address + entry.offset,
                    address + end,
                    first_places[id.object] + entry.place,
                ));
            }
        }
        runs.sort_unstable();
        LineTable { places, runs }
    }

    pub fn places_at(&self, address: u32) -> impl Iterator<Item = &Place> {
        let started = &self.runs[..self.runs.partition_point(|&(start, ..)| start <= address)];
        let run = started.last().filter(|&&(_, end, _)| address < end);
        let innermost = run.map(|&(.., place)| &self.places[place]);
        successors(innermost, |place| place.caller.map(|caller| &self.places[caller]))
    }
}

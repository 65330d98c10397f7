//! What a choice costs in time and space, and how the two are weighed against each other.

use std::ops::{Add, Mul};

use super::code::Size;
use crate::generator::Goal;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Price {
    pub cycles: f32,
    pub bytes: f32,
}

impl Price {
    pub const FREE: Price = Price::new(0, 0);
    /// An instruction of one word that works on registers alone.
    pub const SIMPLE: Price = Price::new(4, 2);
    /// One more word of instruction to fetch.
    pub const EXTENSION: Price = Price::new(4, 2);

    pub const fn new(cycles: i32, bytes: i32) -> Price {
        Price { cycles: cycles as f32, bytes: bytes as f32 }
    }

    /// Moving a value to or from memory, once its address is known.
    pub fn transfer(size: Size) -> Price {
        Price::new(2 * size.stack_bytes(), 0)
    }

    /// One number to minimise, for code that runs `frequency` times in a call of its routine.
    pub fn weigh(self, goal: Goal, frequency: f32) -> f32 {
        match goal {
            Goal::Size => self.bytes + self.cycles * frequency.min(64.0) / 2048.0,
            Goal::Speed | Goal::Quick => self.cycles * frequency + self.bytes / 8.0,
        }
    }
}

impl Add for Price {
    type Output = Price;

    fn add(self, other: Price) -> Price {
        Price { cycles: self.cycles + other.cycles, bytes: self.bytes + other.bytes }
    }
}

impl Mul<i32> for Price {
    type Output = Price;

    fn mul(self, times: i32) -> Price {
        Price { cycles: self.cycles * times as f32, bytes: self.bytes * times as f32 }
    }
}

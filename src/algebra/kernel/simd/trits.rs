//! Vectors over GF(3^n), with one bit of 256 elements in each register.
//!
//! A digit has two planes of bits: where it is 1, and where it is -1. To exchange them negates it, so a multiple takes
//! only additions, of seven logical operations each.

use super::dispatched;
use super::lanes::{Cpu, Lanes};

/// The words of a register.
pub const WORDS: usize = 4;

/// The highest degree.
pub const MOST: usize = 12;

/// A row of a matrix over GF(3): for each entry that is not zero, the plane in which its term is 1.
#[derive(Clone, Copy, Default)]
pub struct Terms {
    planes: [u8; MOST + 1],
    count: u8,
}

impl Terms {
    /// Takes in the entry of a digit, without a branch.
    #[inline]
    pub fn push(&mut self, digit: usize, is_one: bool, is_minus_one: bool) {
        self.planes[usize::from(self.count)] = 2 * digit as u8 + u8::from(is_minus_one);
        self.count += u8::from(is_one | is_minus_one);
    }
}

dispatched! { HasAvx2 if "avx2";
    /// `y += c x`, given the `rows` of the matrix of c. The planes start at multiples of the `strides`, and so many
    /// `registers` of each change.
    pub fn axpy = axpy_with(y: &mut [[u64; WORDS]], rows: &[Terms], x: &[[u64; WORDS]], strides: [usize; 2], registers: usize);
}

/// The sums of 64 digits, each as its two planes.
#[inline(always)]
pub fn add([a, minus_a]: [u64; 2], [b, minus_b]: [u64; 2]) -> [u64; 2] {
    let differ = (a | minus_b) ^ (minus_a | b);
    [(minus_a | minus_b) ^ differ, (a | b) ^ differ]
}

#[inline(always)]
fn axpy_with<L: Lanes>(
    cpu: impl Cpu<L>,
    y: &mut [[u64; WORDS]],
    rows: &[Terms],
    x: &[[u64; WORDS]],
    [y_stride, x_stride]: [usize; 2],
    registers: usize,
) {
    for (row, planes) in rows.iter().zip(y.chunks_exact_mut(2 * y_stride)) {
        let (ones, minus_ones) = planes.split_at_mut(y_stride);
        for (register, (one, minus_one)) in ones.iter_mut().zip(minus_ones).take(registers).enumerate() {
            let (mut a, mut minus_a) = (cpu.load_wide(one), cpu.load_wide(minus_one));
            for &plane in &row.planes[..usize::from(row.count)] {
                let b = cpu.load_wide(&x[usize::from(plane) * x_stride + register]);
                let minus_b = cpu.load_wide(&x[usize::from(plane ^ 1) * x_stride + register]);
                let differ = a.or(minus_b).xor(minus_a.or(b));
                (a, minus_a) = (minus_a.or(minus_b).xor(differ), a.or(b).xor(differ));
            }
            (*one, *minus_one) = (a.store_wide(), minus_a.store_wide());
        }
    }
}

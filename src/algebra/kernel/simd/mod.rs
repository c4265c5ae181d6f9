//! The vector kernels, and the only `unsafe` code in the crate.
//!
//! Each kernel is written once, over a trait of machine operations. The trait has a portable
//! implementation and one for x86-64, which is chosen at run time. The second takes a token from [`cpu`], which
//! proves that the processor has its instructions.
#![allow(unsafe_code)]

pub mod across;
mod butterflies;
pub mod carryless;
mod cpu;
pub mod digits;
pub mod fibres;
mod lanes;
pub mod matrices;
pub mod modular;
pub mod nibbles;
pub mod roots;
pub mod tiles;
pub mod transform;
pub mod trits;
pub mod wide;
pub mod zech;

pub use cpu::has_vectors;
#[cfg(test)]
pub use cpu::with_portable_kernels;

/// The inverse of an odd number modulo 2^32, by Newton's method from five bits.
#[inline(always)]
fn word_inverse(p: u32) -> u32 {
    (0..3).fold(p.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))))
}

/// Defines functions that run generic kernels with the best implementation for this CPU, and their twins in a module
/// `portable`. A kernel takes its token first.
macro_rules! dispatched {
    ($token:ident if $feature:tt; $($(#[$doc:meta])* pub fn $name:ident$(<$constant:ident>)? = $kernel:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(
            $(#[$doc])*
            #[inline]
            pub fn $name$(<const $constant: usize>)?($($argument: $type),*) $(-> $result)? {
                #[cfg(target_arch = "x86_64")]
                if let Some(cpu) = super::cpu::$token::detect() {
                    #[target_feature(enable = $feature)]
                    fn fast$(<const $constant: usize>)?(cpu: super::cpu::$token, $($argument: $type),*) $(-> $result)? {
                        $kernel::<_ $(, $constant)?>(cpu, $($argument),*)
                    }
                    // SAFETY: the token proves the feature.
                    return unsafe { fast$(::<$constant>)?(cpu, $($argument),*) };
                }
                portable::$name$(::<$constant>)?($($argument),*)
            }
        )*

        mod portable {
            use super::*;
            $(
                #[inline(always)]
                pub fn $name$(<const $constant: usize>)?($($argument: $type),*) $(-> $result)? {
                    $kernel::<_ $(, $constant)?>(crate::algebra::kernel::simd::cpu::AnyCpu, $($argument),*)
                }
            )*
        }
    };
}
use dispatched;

/// Sets each register of `y` to `$update`. The last one overlaps the others, and is read before they change.
macro_rules! in_registers {
    ($y:ident, $x:ident, $lanes:literal, $update:expr) => {
        let last = {
            let ($y, $x) = (&super::last_register::<_, $lanes>($y), &super::last_register::<_, $lanes>($x));
            $update
        };
        for ($y, $x) in $y.as_chunks_mut::<$lanes>().0.iter_mut().zip($x.as_chunks::<$lanes>().0) {
            *$y = $update;
        }
        match $y.last_chunk_mut() {
            Some(end) => *end = last,
            None => $y.copy_from_slice(&last[..$x.len()]),
        }
    };
}
use in_registers;

#[inline(always)]
fn last_register<T: Copy + Default, const N: usize>(a: &[T]) -> [T; N] {
    a.last_chunk().copied().unwrap_or_else(|| std::array::from_fn(|i| a.get(i).copied().unwrap_or_default()))
}

//! A register of eight 32-bit lanes, which are also four wide lanes and sixteen short ones.

use super::cpu::AnyCpu;

/// A token, as the only maker of registers `L`. So a register is itself proof that its instructions exist.
pub trait Cpu<L>: Copy {
    fn splat(self, x: u32) -> L;
    fn load(self, x: &[u32; 8]) -> L;
    fn load_wide(self, x: &[u64; 4]) -> L;
    fn load_short(self, x: &[u16; 16]) -> L;
    /// The low and the high halves of eight words.
    fn load_halves(self, x: &[u64; 8]) -> [L; 2];

    #[inline(always)]
    fn splat_wide(self, x: u64) -> L {
        self.load_wide(&[x; 4])
    }

    /// `y + w x` on sixteen residues modulo `p` below 2^15, by Shoup's product with `quotient = w 2^16 / p`.
    #[inline(always)]
    fn axpy_short(self, y: &[u16; 16], [w, quotient]: [u16; 2], x: &[u16; 16], p: u16) -> [u16; 16] {
        let fold = |x: u16| x.min(x.wrapping_sub(p));
        let estimate = |x: u16| ((u32::from(x) * u32::from(quotient)) >> 16) as u16;
        std::array::from_fn(|i| fold(fold(x[i].wrapping_mul(w).wrapping_sub(estimate(x[i]).wrapping_mul(p))) + y[i]))
    }
}

/// The operations on a register.
pub trait Lanes: Copy {
    /// The token that made this register.
    fn cpu(self) -> impl Cpu<Self>;
    fn store(self) -> [u32; 8];
    fn store_wide(self) -> [u64; 4];
    fn store_short(self) -> [u16; 16];
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// The low halves of the products.
    fn mul_low(self, other: Self) -> Self;
    /// The whole products of the even lanes.
    fn mul_wide(self, other: Self) -> Self;
    fn add_wide(self, other: Self) -> Self;
    fn sub_wide(self, other: Self) -> Self;
    /// The wide lanes, shifted down by 32 bits.
    fn high(self) -> Self;
    /// The wide lanes, shifted down by 31 bits.
    fn high_limb(self) -> Self;
    /// The wide lanes, shifted up by 32 bits.
    fn raised(self) -> Self;
    /// The wide lanes, shifted by less than 64 bits.
    fn shifted_down(self, bits: u32) -> Self;
    fn shifted_up(self, bits: u32) -> Self;
    /// The low halves of the products of the short lanes.
    fn mul_short(self, other: Self) -> Self;
    /// The short lanes modulo `p` below 2^15, with `reciprocal = 2^16 / p`.
    fn reduce_short(self, p: u16, reciprocal: u16) -> Self;
    /// The entries of a table that is not empty. An index beyond it gives the last.
    fn look_up(table: &[u32], indices: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// Takes wide lanes from `0..2 * bound` to `0..bound`, for a bound below 2^63.
    fn fold_wide(self, bound: Self) -> Self;
    /// The even lanes of `self` and the odd lanes of `other`.
    fn blend(self, other: Self) -> Self;
    /// Lane j of register i becomes lane i of register j.
    fn transposed(square: [Self; 8]) -> [Self; 8];

    /// Takes `0..2 * bound` to `0..bound`.
    #[inline(always)]
    fn fold(self, bound: Self) -> Self {
        self.min(self.sub(bound))
    }

    /// The wide sums of the even and of the odd lanes, divided by 2^32 modulo `p`. Each gains less than `p`.
    #[inline(always)]
    fn montgomery([even, odd]: [Self; 2], minus_inverse: Self, p: Self) -> Self {
        let even = even.add_wide(even.mul_wide(minus_inverse).mul_wide(p));
        let odd = odd.add_wide(odd.mul_wide(minus_inverse).mul_wide(p));
        even.high().blend(odd)
    }

    /// Shoup's product by `w`, with the quotients `w 2^32 / p` of the even lanes and of the odd ones. It lies in
    /// `0..2p`.
    #[inline(always)]
    fn mul_shoup(self, w: Self, [even, odd]: [Self; 2], p: Self) -> Self {
        let estimate = self.mul_wide(even).high().blend(self.high().mul_wide(odd));
        self.mul_low(w).sub(estimate.mul_low(p))
    }
}

#[derive(Clone, Copy)]
pub struct Portable([u32; 8]);

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(u32, u32) -> u32) -> Self {
        Self(std::array::from_fn(|i| operation(self.0[i], other.0[i])))
    }

    #[inline(always)]
    fn zip_wide(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let (a, b) = (self.store_wide(), other.store_wide());
        AnyCpu.load_wide(&std::array::from_fn(|i| operation(a[i], b[i])))
    }
}

/// Implements methods that must melt into their caller, to share its target features.
macro_rules! inlined {
    ($(fn $name:ident $arguments:tt -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name $arguments -> $result {
            $body
        }
    )*};
}
pub(super) use inlined;

/// Implements methods that melt into their caller only in a release. With overflow checks, one kernel of inlined lanes
/// would fill a megabyte, and take minutes to compile.
macro_rules! lane_by_lane {
    ($(fn $name:ident $arguments:tt -> $result:ty = $body:expr;)*) => {$(
        #[cfg_attr(debug_assertions, inline(never))]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name $arguments -> $result {
            $body
        }
    )*};
}

impl Cpu<Portable> for AnyCpu {
    lane_by_lane! {
        fn splat(self, x: u32) -> Portable = Portable([x; 8]);
        fn load(self, x: &[u32; 8]) -> Portable = Portable(*x);
        fn load_wide(self, x: &[u64; 4]) -> Portable = Portable(std::array::from_fn(|i| (x[i / 2] >> (i % 2 * 32)) as u32));
        fn load_short(self, x: &[u16; 16]) -> Portable = Portable(std::array::from_fn(|i| u32::from(x[2 * i + 1]) << 16 | u32::from(x[2 * i])));
        fn load_halves(self, x: &[u64; 8]) -> [Portable; 2] = [0, 32].map(|shift| Portable(x.map(|c| (c >> shift) as u32)));
    }
}

impl Lanes for Portable {
    #[inline(always)]
    fn cpu(self) -> impl Cpu<Self> {
        AnyCpu
    }

    lane_by_lane! {
        fn store(self) -> [u32; 8] = self.0;
        fn store_wide(self) -> [u64; 4] = std::array::from_fn(|i| u64::from(self.0[2 * i + 1]) << 32 | u64::from(self.0[2 * i]));
        fn store_short(self) -> [u16; 16] = std::array::from_fn(|i| (self.0[i / 2] >> (i % 2 * 16)) as u16);
        fn add(self, other: Self) -> Self = self.zip(other, u32::wrapping_add);
        fn sub(self, other: Self) -> Self = self.zip(other, u32::wrapping_sub);
        fn min(self, other: Self) -> Self = self.zip(other, u32::min);
        fn mul_low(self, other: Self) -> Self = self.zip(other, u32::wrapping_mul);
        fn mul_wide(self, other: Self) -> Self = self.zip_wide(other, |a, b| u64::from(a as u32) * u64::from(b as u32));
        fn add_wide(self, other: Self) -> Self = self.zip_wide(other, u64::wrapping_add);
        fn sub_wide(self, other: Self) -> Self = self.zip_wide(other, u64::wrapping_sub);
        fn high(self) -> Self = self.zip_wide(self, |a, _| a >> 32);
        fn high_limb(self) -> Self = self.zip_wide(self, |a, _| a >> 31);
        fn raised(self) -> Self = self.zip_wide(self, |a, _| a << 32);
        fn shifted_down(self, bits: u32) -> Self = self.zip_wide(self, |a, _| a >> bits);
        fn shifted_up(self, bits: u32) -> Self = self.zip_wide(self, |a, _| a << bits);
        fn mul_short(self, other: Self) -> Self = self.zip(other, |a, b| (a >> 16).wrapping_mul(b >> 16) << 16 | a.wrapping_mul(b) & 0xffff);
        fn reduce_short(self, p: u16, _reciprocal: u16) -> Self = AnyCpu.load_short(&self.store_short().map(|a| a % p));
        fn look_up(table: &[u32], indices: Self) -> Self = Self(indices.0.map(|i| table[(i as usize).min(table.len() - 1)]));
        fn and(self, other: Self) -> Self = self.zip(other, |a, b| a & b);
        fn or(self, other: Self) -> Self = self.zip(other, |a, b| a | b);
        fn xor(self, other: Self) -> Self = self.zip(other, |a, b| a ^ b);
        fn fold_wide(self, bound: Self) -> Self = self.zip_wide(bound, |a, bound| a.min(a.wrapping_sub(bound)));
        fn blend(self, other: Self) -> Self = Self(std::array::from_fn(|i| if i % 2 == 0 { self.0[i] } else { other.0[i] }));
        fn transposed(square: [Self; 8]) -> [Self; 8] = std::array::from_fn(|j| Self(square.map(|row| row.0[j])));
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Cpu, Lanes};
    use crate::algebra::kernel::simd::cpu::HasAvx2;

    /// A register of AVX2. Only a [`HasAvx2`] makes one.
    #[derive(Clone, Copy)]
    pub struct Avx2(__m256i);

    /// Defines a function that is one instruction. LLVM takes the intrinsics of these for products of longer numbers.
    /// Where it then moves a mask or a conversion out of a loop, it spends three to seven instructions on each.
    macro_rules! instructions {
        ($($name:ident = $instruction:literal;)*) => {$(
            #[inline]
            #[target_feature(enable = "avx2")]
            fn $name(a: __m256i, b: __m256i) -> __m256i {
                let result;
                // SAFETY: it reads and writes nothing but its registers.
                unsafe {
                    std::arch::asm!(
                        concat!($instruction, " {}, {}, {}"),
                        lateout(ymm_reg) result,
                        in(ymm_reg) a,
                        in(ymm_reg) b,
                        options(pure, nomem, nostack, preserves_flags),
                    )
                };
                result
            }
        )*};
    }

    instructions! {
        wide_products = "vpmuludq";
        high_short_products = "vpmulhuw";
    }

    // SAFETY: the token proves AVX2, and the transmutes are between plain bytes.
    impl Cpu<Avx2> for HasAvx2 {
        inlined! {
            fn splat(self, x: u32) -> Avx2 = Avx2(unsafe { _mm256_set1_epi32(x as i32) });
            fn load(self, x: &[u32; 8]) -> Avx2 = Avx2(unsafe { transmute::<[u32; 8], __m256i>(*x) });
            fn load_wide(self, x: &[u64; 4]) -> Avx2 = Avx2(unsafe { transmute::<[u64; 4], __m256i>(*x) });
            fn load_short(self, x: &[u16; 16]) -> Avx2 = Avx2(unsafe { transmute::<[u16; 16], __m256i>(*x) });
        }

        #[inline(always)]
        fn load_halves(self, x: &[u64; 8]) -> [Avx2; 2] {
            unsafe {
                let [a, b] = transmute::<[u64; 8], [__m256; 2]>(*x);
                let low = _mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(a, b));
                let high = _mm256_castps_si256(_mm256_shuffle_ps::<0b11_01_11_01>(a, b));
                [
                    Avx2(_mm256_permute4x64_epi64::<0b11_01_10_00>(low)),
                    Avx2(_mm256_permute4x64_epi64::<0b11_01_10_00>(high)),
                ]
            }
        }

        #[inline(always)]
        fn axpy_short(self, y: &[u16; 16], [w, quotient]: [u16; 2], x: &[u16; 16], p: u16) -> [u16; 16] {
            unsafe {
                let [y, x, w, quotient, p] =
                    transmute::<[[u16; 16]; 5], [__m256i; 5]>([*y, *x, [w; 16], [quotient; 16], [p; 16]]);
                let multiple = _mm256_mullo_epi16(high_short_products(x, quotient), p);
                let product = _mm256_sub_epi16(_mm256_mullo_epi16(x, w), multiple);
                let sum = _mm256_add_epi16(_mm256_min_epu16(product, _mm256_sub_epi16(product, p)), y);
                transmute::<__m256i, [u16; 16]>(_mm256_min_epu16(sum, _mm256_sub_epi16(sum, p)))
            }
        }
    }

    // SAFETY: each method takes a register, which proves AVX2. The transmutes are between plain 32-byte values.
    impl Lanes for Avx2 {
        #[inline(always)]
        fn cpu(self) -> impl Cpu<Self> {
            unsafe { HasAvx2::unchecked() }
        }

        inlined! {
            fn store(self) -> [u32; 8] = unsafe { transmute::<__m256i, [u32; 8]>(self.0) };
            fn store_wide(self) -> [u64; 4] = unsafe { transmute::<__m256i, [u64; 4]>(self.0) };
            fn store_short(self) -> [u16; 16] = unsafe { transmute::<__m256i, [u16; 16]>(self.0) };
            fn add(self, other: Self) -> Self = Self(unsafe { _mm256_add_epi32(self.0, other.0) });
            fn sub(self, other: Self) -> Self = Self(unsafe { _mm256_sub_epi32(self.0, other.0) });
            fn min(self, other: Self) -> Self = Self(unsafe { _mm256_min_epu32(self.0, other.0) });
            fn mul_low(self, other: Self) -> Self = Self(unsafe { _mm256_mullo_epi32(self.0, other.0) });
            fn mul_wide(self, other: Self) -> Self = Self(unsafe { wide_products(self.0, other.0) });
            fn add_wide(self, other: Self) -> Self = Self(unsafe { _mm256_add_epi64(self.0, other.0) });
            fn sub_wide(self, other: Self) -> Self = Self(unsafe { _mm256_sub_epi64(self.0, other.0) });
            fn high(self) -> Self = Self(unsafe { _mm256_srli_epi64::<32>(self.0) });
            fn high_limb(self) -> Self = Self(unsafe { _mm256_srli_epi64::<31>(self.0) });
            fn raised(self) -> Self = Self(unsafe { _mm256_slli_epi64::<32>(self.0) });
            fn shifted_down(self, bits: u32) -> Self = Self(unsafe { _mm256_srlv_epi64(self.0, self.cpu().splat_wide(bits.into()).0) });
            fn shifted_up(self, bits: u32) -> Self = Self(unsafe { _mm256_sllv_epi64(self.0, self.cpu().splat_wide(bits.into()).0) });
            fn mul_short(self, other: Self) -> Self = Self(unsafe { _mm256_mullo_epi16(self.0, other.0) });
            fn and(self, other: Self) -> Self = Self(unsafe { _mm256_and_si256(self.0, other.0) });
            fn or(self, other: Self) -> Self = Self(unsafe { _mm256_or_si256(self.0, other.0) });
            fn xor(self, other: Self) -> Self = Self(unsafe { _mm256_xor_si256(self.0, other.0) });
            fn blend(self, other: Self) -> Self = Self(unsafe { _mm256_blend_epi32::<0b1010_1010>(self.0, other.0) });
        }

        #[inline(always)]
        fn look_up(table: &[u32], indices: Self) -> Self {
            let last = i32::try_from(table.len().wrapping_sub(1)).expect("a table has 1 to 2^31 entries");
            // SAFETY: no index exceeds the last.
            Self(unsafe {
                _mm256_i32gather_epi32::<4>(table.as_ptr().cast(), indices.min(indices.cpu().splat(last as u32)).0)
            })
        }

        #[inline(always)]
        fn reduce_short(self, p: u16, reciprocal: u16) -> Self {
            unsafe {
                let (p, reciprocal) = (_mm256_set1_epi16(p as i16), _mm256_set1_epi16(reciprocal as i16));
                let rest = _mm256_sub_epi16(self.0, _mm256_mullo_epi16(high_short_products(self.0, reciprocal), p));
                Self(_mm256_min_epu16(rest, _mm256_sub_epi16(rest, p)))
            }
        }

        #[inline(always)]
        fn fold_wide(self, bound: Self) -> Self {
            unsafe {
                let difference = _mm256_castsi256_pd(_mm256_sub_epi64(self.0, bound.0));
                Self(_mm256_castpd_si256(_mm256_blendv_pd(difference, _mm256_castsi256_pd(self.0), difference)))
            }
        }

        #[inline(always)]
        fn transposed(square: [Self; 8]) -> [Self; 8] {
            let (mut pairs, mut fours, mut result) = (square, square, square);
            unsafe {
                for i in [0, 2, 4, 6] {
                    pairs[i] = Self(_mm256_unpacklo_epi32(square[i].0, square[i + 1].0));
                    pairs[i + 1] = Self(_mm256_unpackhi_epi32(square[i].0, square[i + 1].0));
                }
                for (i, j) in [(0, 0), (2, 1), (4, 4), (6, 5)] {
                    fours[i] = Self(_mm256_unpacklo_epi64(pairs[j].0, pairs[j + 2].0));
                    fours[i + 1] = Self(_mm256_unpackhi_epi64(pairs[j].0, pairs[j + 2].0));
                }
                for i in 0..4 {
                    result[i] = Self(_mm256_permute2x128_si256::<0x20>(fours[i].0, fours[i + 4].0));
                    result[i + 4] = Self(_mm256_permute2x128_si256::<0x31>(fours[i].0, fours[i + 4].0));
                }
            }
            result
        }
    }
}

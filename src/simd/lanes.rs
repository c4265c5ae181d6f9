//! A register of eight 32-bit lanes, which are also four 64-bit lanes.

pub trait Lanes: Copy {
    fn splat(x: u32) -> Self;
    fn load(x: &[u32; 8]) -> Self;
    fn store(self) -> [u32; 8];
    fn load_wide(x: &[u64; 4]) -> Self;
    fn store_wide(self) -> [u64; 4];
    /// The low and the high halves of eight words.
    fn load_halves(x: &[u64; 8]) -> [Self; 2];
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// The low halves of the products.
    fn mul_low(self, other: Self) -> Self;
    /// The whole products of the even lanes.
    fn mul_wide(self, other: Self) -> Self;
    fn add_wide(self, other: Self) -> Self;
    /// The wide lanes, shifted down by 32 bits.
    fn high(self) -> Self;
    /// The even lanes of `self` and the odd lanes of `other`.
    fn blend(self, other: Self) -> Self;

    /// `y + w x` on sixteen residues modulo `p` below 2^15, by Shoup's product with `quotient = w 2^16 / p`.
    #[inline(always)]
    fn axpy_short(y: &[u16; 16], [w, quotient]: [u16; 2], x: &[u16; 16], p: u16) -> [u16; 16] {
        let fold = |x: u16| x.min(x.wrapping_sub(p));
        let estimate = |x: u16| ((u32::from(x) * u32::from(quotient)) >> 16) as u16;
        std::array::from_fn(|i| fold(fold(x[i].wrapping_mul(w).wrapping_sub(estimate(x[i]).wrapping_mul(p))) + y[i]))
    }

    /// Takes `0..2 * bound` to `0..bound`.
    #[inline(always)]
    fn fold(self, bound: Self) -> Self {
        self.min(self.sub(bound))
    }

    /// Shoup's product by a constant `w` with `quotient = w 2^32 / p`. It lies in `0..2p`.
    #[inline(always)]
    fn mul_shoup(self, w: Self, quotient: Self, p: Self) -> Self {
        let estimate = self.mul_wide(quotient).high().blend(self.high().mul_wide(quotient));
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
        Self::load_wide(&std::array::from_fn(|i| operation(a[i], b[i])))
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

impl Lanes for Portable {
    inlined! {
        fn splat(x: u32) -> Self = Self([x; 8]);
        fn load(x: &[u32; 8]) -> Self = Self(*x);
        fn store(self) -> [u32; 8] = self.0;
        fn load_wide(x: &[u64; 4]) -> Self = Self(std::array::from_fn(|i| (x[i / 2] >> (i % 2 * 32)) as u32));
        fn store_wide(self) -> [u64; 4] = std::array::from_fn(|i| u64::from(self.0[2 * i + 1]) << 32 | u64::from(self.0[2 * i]));
        fn load_halves(x: &[u64; 8]) -> [Self; 2] = [0, 32].map(|shift| Self(x.map(|c| (c >> shift) as u32)));
        fn add(self, other: Self) -> Self = self.zip(other, u32::wrapping_add);
        fn sub(self, other: Self) -> Self = self.zip(other, u32::wrapping_sub);
        fn min(self, other: Self) -> Self = self.zip(other, u32::min);
        fn mul_low(self, other: Self) -> Self = self.zip(other, u32::wrapping_mul);
        fn mul_wide(self, other: Self) -> Self = self.zip_wide(other, |a, b| u64::from(a as u32) * u64::from(b as u32));
        fn add_wide(self, other: Self) -> Self = self.zip_wide(other, u64::wrapping_add);
        fn high(self) -> Self = self.zip_wide(self, |a, _| a >> 32);
        fn blend(self, other: Self) -> Self = Self(std::array::from_fn(|i| if i % 2 == 0 { self.0[i] } else { other.0[i] }));
    }
}

#[cfg(target_arch = "x86_64")]
pub use avx2::Avx2;

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    /// Named only by `dispatched!`, after it has found AVX2.
    #[derive(Clone, Copy)]
    pub struct Avx2(__m256i);

    // SAFETY: the CPU has AVX2, as above, and the transmutes are between plain 32-byte values.
    impl super::Lanes for Avx2 {
        inlined! {
            fn splat(x: u32) -> Self = Self(unsafe { _mm256_set1_epi32(x as i32) });
            fn load(x: &[u32; 8]) -> Self = Self(unsafe { transmute::<[u32; 8], __m256i>(*x) });
            fn store(self) -> [u32; 8] = unsafe { transmute::<__m256i, [u32; 8]>(self.0) };
            fn load_wide(x: &[u64; 4]) -> Self = Self(unsafe { transmute::<[u64; 4], __m256i>(*x) });
            fn store_wide(self) -> [u64; 4] = unsafe { transmute::<__m256i, [u64; 4]>(self.0) };
            fn add(self, other: Self) -> Self = Self(unsafe { _mm256_add_epi32(self.0, other.0) });
            fn sub(self, other: Self) -> Self = Self(unsafe { _mm256_sub_epi32(self.0, other.0) });
            fn min(self, other: Self) -> Self = Self(unsafe { _mm256_min_epu32(self.0, other.0) });
            fn mul_low(self, other: Self) -> Self = Self(unsafe { _mm256_mullo_epi32(self.0, other.0) });
            fn mul_wide(self, other: Self) -> Self = Self(unsafe { _mm256_mul_epu32(self.0, other.0) });
            fn add_wide(self, other: Self) -> Self = Self(unsafe { _mm256_add_epi64(self.0, other.0) });
            fn high(self) -> Self = Self(unsafe { _mm256_srli_epi64::<32>(self.0) });
            fn blend(self, other: Self) -> Self = Self(unsafe { _mm256_blend_epi32::<0b1010_1010>(self.0, other.0) });
        }

        #[inline(always)]
        fn load_halves(x: &[u64; 8]) -> [Self; 2] {
            unsafe {
                let [a, b] = transmute::<[u64; 8], [__m256; 2]>(*x);
                let low = _mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(a, b));
                let high = _mm256_castps_si256(_mm256_shuffle_ps::<0b11_01_11_01>(a, b));
                [
                    Self(_mm256_permute4x64_epi64::<0b11_01_10_00>(low)),
                    Self(_mm256_permute4x64_epi64::<0b11_01_10_00>(high)),
                ]
            }
        }

        #[inline(always)]
        fn axpy_short(y: &[u16; 16], [w, quotient]: [u16; 2], x: &[u16; 16], p: u16) -> [u16; 16] {
            unsafe {
                let [y, x, w, quotient, p] =
                    transmute::<[[u16; 16]; 5], [__m256i; 5]>([*y, *x, [w; 16], [quotient; 16], [p; 16]]);
                let multiple = _mm256_mullo_epi16(_mm256_mulhi_epu16(x, quotient), p);
                let product = _mm256_sub_epi16(_mm256_mullo_epi16(x, w), multiple);
                let sum = _mm256_add_epi16(_mm256_min_epu16(product, _mm256_sub_epi16(product, p)), y);
                transmute::<__m256i, [u16; 16]>(_mm256_min_epu16(sum, _mm256_sub_epi16(sum, p)))
            }
        }
    }
}

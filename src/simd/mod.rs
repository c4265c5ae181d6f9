//! The vector kernels, and the only `unsafe` code in the crate.
//!
//! Each kernel is written once, over a trait of machine operations. The trait has a portable
//! implementation and one for x86-64, which is chosen at run time.
#![allow(unsafe_code)]

pub mod across;
pub mod carryless;
pub mod fibres;
mod lanes;
pub mod modular;
pub mod roots;
pub mod transform;

/// Defines a function that runs a generic kernel with the best implementation for this CPU.
macro_rules! dispatched {
    ($fast:ident if $feature:tt; $($(#[$doc:meta])* pub fn $name:ident$(<$constant:ident>)? = $kernel:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name$(<const $constant: usize>)?($($argument: $type),*) $(-> $result)? {
            #[cfg(target_arch = "x86_64")]
            if std::arch::is_x86_feature_detected!($feature) {
                #[target_feature(enable = $feature)]
                fn fast$(<const $constant: usize>)?($($argument: $type),*) $(-> $result)? {
                    $kernel::<$fast $(, $constant)?>($($argument),*)
                }
                // SAFETY: the CPU has the feature.
                return unsafe { fast$(::<$constant>)?($($argument),*) };
            }
            $kernel::<Portable $(, $constant)?>($($argument),*)
        }
    )*};
}
use dispatched;

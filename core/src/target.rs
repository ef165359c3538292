//! All that the crate knows about its target. A host wants speed, and firmware wants little flash and stack.

pub(crate) use macro_rules_attribute::apply;

pub(crate) const IS_FIRMWARE: bool = cfg!(target_os = "none");

/// `#[apply(inlined_on_hosts)]` is for a function of an inner loop, whose copies firmware has no flash for.
macro_rules! inlined_on_hosts {
    ($function:item) => {
        #[cfg_attr(not(target_os = "none"), inline(always))]
        $function
    };
}

/// `#[apply(outlined_in_firmware)]` gives a function a stack frame of its own, which is free again when it returns.
macro_rules! outlined_in_firmware {
    ($function:item) => {
        #[cfg_attr(target_os = "none", inline(never))]
        $function
    };
}
pub(crate) use {inlined_on_hosts, outlined_in_firmware};

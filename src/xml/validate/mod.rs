//! RELAX NG and DTD validation through libxml2.
//!
//! Only the verdict is taken. A compiled schema stays on the thread that asked for it.

mod dtd;
mod relaxng;

use std::ffi::CString;

use crate::xml::bindings as c;

pub use self::dtd::CompiledDtd;
pub use self::relaxng::RelaxNg;

/// Whether an element is valid, or why libxml2 could not say.
pub type Validity = Result<bool, String>;

/// libxml2 2.9's schemas know only the letters of XML's fourth edition, which lacks whole scripts.
pub fn can_name(local: &str) -> bool {
    local.is_ascii()
        || CString::new(local).is_ok_and(|name| {
            // SAFETY: the argument is a C string, and the function reads nothing else.
            unsafe { c::xmlValidateNCName(name.as_ptr().cast(), 0) == 0 }
        })
}

//! Validation against a RELAX NG schema.

use std::ffi::{CStr, c_void};
use std::ptr::NonNull;
use std::sync::atomic::AtomicPtr;
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::Validity;
use crate::xml::bindings as c;
use crate::xml::dom::Dom;
use crate::xml::{Kind, Node, library};

/// libxml2 sets up its datatype libraries during a compilation, without a lock of its own.
static COMPILING: Mutex<()> = Mutex::new(());

/// The compiler recurses along references, so a schema of more bytes gets a stack of its own.
const SMALL_SCHEMA: usize = 32 * 1024;
const STACK_FOR_A_BYTE: usize = 64;

/// A schema as libxml2 has compiled it.
pub struct RelaxNg {
    schema: NonNull<c::xmlRelaxNG>,
}

impl RelaxNg {
    /// The schema must be one file, without `notAllowed`: libxml2 simplifies that wrongly.
    pub fn compile(text: &str) -> Result<Self, String> {
        let schema = if text.len() <= SMALL_SCHEMA || cfg!(target_family = "wasm") {
            parse(text)?
        } else {
            let compiler = thread::Builder::new().stack_size(text.len() * STACK_FOR_A_BYTE);
            thread::scope(|scope| {
                let running = compiler.spawn_scoped(scope, || parse(text));
                let ended = running.map_err(|error| error.to_string())?.join();
                ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })?
        };
        let schema = NonNull::new(schema.into_inner()).ok_or("out of memory")?;
        Ok(Self { schema })
    }

    pub fn validate(&self, element: Node<'_>) -> Validity {
        let dom = Dom::new(element, |node| {
            let is_data = !matches!(node.kind(), Kind::Comment | Kind::Instruction);
            is_data.then(|| node.value().into())
        });
        let _quiet = library::quiet();
        // SAFETY: the schema and the document outlive the context. A new context for each
        // document keeps libxml2 from carrying a failure over to the next.
        let code = unsafe {
            let context = c::xmlRelaxNGNewValidCtxt(self.schema.as_ptr());
            if context.is_null() {
                return Err("out of memory".to_owned());
            }
            let code = c::xmlRelaxNGValidateDoc(context, dom.document());
            c::xmlRelaxNGFreeValidCtxt(context);
            code
        };
        match code {
            0.. => Ok(code == 0),
            _ => Err("it reports an internal error".to_owned()),
        }
    }
}

/// The pointer is atomic only so that it can be handed to another thread.
fn parse(text: &str) -> Result<AtomicPtr<c::xmlRelaxNG>, String> {
    let length = text
        .len()
        .try_into()
        .map_err(|_| "the schema is too large")?;
    let _quiet = library::quiet();
    let mut first_error: Option<String> = None;
    let _lock = COMPILING.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: the text and `first_error` outlive the context, and the schema owns all that it keeps.
    let schema = unsafe {
        let context = c::xmlRelaxNGNewMemParserCtxt(text.as_ptr().cast(), length);
        if context.is_null() {
            return Err("out of memory".to_owned());
        }
        let handler = library::error_handler(keep_first_error);
        c::xmlRelaxNGSetParserStructuredErrors(context, handler, (&raw mut first_error).cast());
        let schema = c::xmlRelaxNGParse(context);
        c::xmlRelaxNGFreeParserCtxt(context);
        schema
    };
    match schema.is_null() {
        true => Err(first_error.unwrap_or_else(|| "it cannot read the schema".to_owned())),
        false => Ok(AtomicPtr::new(schema)),
    }
}

unsafe extern "C" fn keep_first_error(first: *mut c_void, error: *const c::xmlError) {
    // SAFETY: `first` is what `parse` lent, and the error's message is null or a C string.
    unsafe {
        if let Some(first @ None) = first.cast::<Option<String>>().as_mut()
            && let Some(error) = error.as_ref().filter(|error| !error.message.is_null())
        {
            let message = CStr::from_ptr(error.message).to_string_lossy();
            *first = Some(message.trim().into());
        }
    }
}

impl Drop for RelaxNg {
    fn drop(&mut self) {
        // SAFETY: the schema is ours, and no context refers to it.
        unsafe { c::xmlRelaxNGFree(self.schema.as_ptr()) }
    }
}

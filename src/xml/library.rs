//! Setting libxml2 up.
//!
//! A program that uses teiproof as a library may use libxml2 too. So no entity loader is ever
//! installed, and the error handlers of a thread are replaced only while our own call lasts.

use std::ffi::{CStr, c_char, c_void};
use std::sync::Once;

use crate::xml::bindings as c;

static PROCESS: Once = Once::new();

/// Gives libxml2 the command's own allocator, which is quicker than the system's.
///
/// Only for a process in which nothing else uses libxml2. Does nothing once it is in use.
#[cfg(not(target_family = "wasm"))]
pub fn share_allocator() {
    use libmimalloc_sys::{mi_free, mi_malloc, mi_realloc, mi_strdup};
    // SAFETY: `Once` makes these the first calls into libxml2, so it holds no memory yet.
    PROCESS.call_once(|| unsafe {
        c::xmlMemSetup(
            Some(mi_free),
            Some(mi_malloc),
            Some(mi_realloc),
            Some(mi_strdup),
        );
        c::xmlInitParser();
    });
}

/// Call before any other use of libxml2. Cheap after the first time.
pub(super) fn init() {
    // SAFETY: libxml2 allows this call even if the program has already made it.
    PROCESS.call_once(|| unsafe { c::xmlInitParser() });
}

// The calling thread's error handlers. C reaches them through macros, which the bindings lack.
unsafe extern "C" {
    fn __xmlStructuredError() -> *mut c::xmlStructuredErrorFunc;
    fn __xmlStructuredErrorContext() -> *mut *mut c_void;
    fn __xmlGenericError() -> *mut c::xmlGenericErrorFunc;
    fn __xmlGenericErrorContext() -> *mut *mut c_void;
}

/// While this lives, errors that no context of ours takes are dropped. They would otherwise be
/// printed, or given to the program's own handlers, which it holds and puts back.
#[must_use]
pub(super) struct Quiet {
    structured: (*mut c_void, c::xmlStructuredErrorFunc),
    generic: (*mut c_void, c::xmlGenericErrorFunc),
}

/// Sets libxml2 up, and silences it on this thread until the result is dropped.
pub(super) fn quiet() -> Quiet {
    type MessageHandler = unsafe extern "C" fn(*mut c_void, *const c_char, *const c_void);
    init();
    // SAFETY: the handlers are per thread. Ours ignore their arguments, variadic ones too.
    unsafe {
        let earlier = Quiet {
            structured: (*__xmlStructuredErrorContext(), *__xmlStructuredError()),
            generic: (*__xmlGenericErrorContext(), *__xmlGenericError()),
        };
        c::xmlSetStructuredErrorFunc(std::ptr::null_mut(), error_handler(ignore_error));
        let ignore = std::mem::transmute::<MessageHandler, c::xmlGenericErrorFunc>(ignore_message);
        c::xmlSetGenericErrorFunc(std::ptr::null_mut(), ignore);
        earlier
    }
}

impl Drop for Quiet {
    fn drop(&mut self) {
        // SAFETY: these were this thread's handlers: a `Quiet` cannot be sent to another.
        unsafe {
            c::xmlSetStructuredErrorFunc(self.structured.0, self.structured.1);
            c::xmlSetGenericErrorFunc(self.generic.0, self.generic.1);
        }
    }
}

unsafe extern "C" fn ignore_error(_: *mut c_void, _: *const c::xmlError) {}

/// WebAssembly passes variadic arguments as one pointer, and traps if a function does not take it.
unsafe extern "C" fn ignore_message(_: *mut c_void, _: *const c_char, _: *const c_void) {}

/// A function to which libxml2 reports errors, with its context.
type ErrorHandler = unsafe extern "C" fn(*mut c_void, *const c::xmlError);

/// The error became `const` in libxml2 2.12; this fits either.
#[allow(clippy::useless_transmute)]
pub(super) fn error_handler(handler: ErrorHandler) -> c::xmlStructuredErrorFunc {
    // SAFETY: the two types differ at most in the mutability of a pointer.
    unsafe { std::mem::transmute::<ErrorHandler, c::xmlStructuredErrorFunc>(handler) }
}

/// The version of the libxml2 that is running, such as `2.9.14`.
pub fn libxml2_version() -> String {
    unsafe extern "C" {
        // A variable before 2.14 is reached through a macro, which the bindings lack.
        static xmlParserVersion: *const c_char;
    }
    // SAFETY: libxml2 exports this as a constant C string, such as "20914".
    let digits = unsafe { CStr::from_ptr(xmlParserVersion) }.to_string_lossy();
    let digits = digits.split(|c: char| !c.is_ascii_digit()).next();
    let number: u32 = digits.and_then(|it| it.parse().ok()).unwrap_or(0);
    let (major, minor, patch) = (number / 10_000, number / 100 % 100, number % 100);
    format!("{major}.{minor}.{patch}")
}

#[cfg(test)]
mod tests {
    use std::ffi::CString;
    use std::ptr;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;
    use crate::source::{Input, Reference, ResolveError, Resolver};
    use crate::xml::validate::{CompiledDtd, RelaxNg};
    use crate::xml::{parse, parse_str};

    struct OneEntity;

    impl Resolver for OneEntity {
        fn resolve(&self, reference: Reference<'_>) -> Result<Input, ResolveError> {
            match reference.target {
                "given.ent" => Ok(Input::from_bytes("given.ent", "<!ENTITY e 'given'>")),
                _ => Err(ResolveError::Outside),
            }
        }
    }

    /// Reads a document whose DTD also names `file` in each way that a DTD can.
    fn read_naming(file: &str) -> String {
        let text = format!(
            "<!DOCTYPE r SYSTEM '{file}' [<!ENTITY % file SYSTEM '{file}'><!ENTITY % file 'again'>%file;\
             <!ENTITY % given SYSTEM 'given.ent'>%given;]><r>&e;</r>"
        );
        let (tree, _) = parse(&Input::from_bytes("main", text), &OneEntity).unwrap();
        let text = tree.root().unwrap().children().next().unwrap();
        text.value().to_owned()
    }

    fn libxml2_reads(path: &str) -> bool {
        let path = CString::new(path).unwrap();
        // SAFETY: the path is a C string, and the document is freed once.
        unsafe {
            let document = c::xmlReadFile(path.as_ptr(), ptr::null(), 0);
            c::xmlFreeDoc(document);
            !document.is_null()
        }
    }

    #[test]
    fn a_program_keeps_its_entity_loader_and_we_never_call_it() {
        static CALLS: AtomicUsize = AtomicUsize::new(0);
        unsafe extern "C" fn refuse(
            _: *const c_char,
            _: *const c_char,
            _: c::xmlParserCtxtPtr,
        ) -> c::xmlParserInputPtr {
            CALLS.fetch_add(1, Ordering::Relaxed);
            ptr::null_mut()
        }
        let folder = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            let path = folder.path().join(name);
            std::fs::write(&path, text).unwrap();
            path.to_str().unwrap().to_owned()
        };
        let document = write("own.xml", "<own/>");
        let entity = write("disk.ent", "<!ENTITY e 'from disk'>");

        assert_eq!(read_naming(&entity), "given");
        assert!(libxml2_reads(&document));
        std::thread::scope(|scope| scope.spawn(|| assert!(libxml2_reads(&document))).join())
            .unwrap();

        // SAFETY: no other test has libxml2 load anything.
        let default = unsafe {
            let default = c::xmlGetExternalEntityLoader();
            c::xmlSetExternalEntityLoader(Some(refuse));
            default
        };
        assert_eq!(read_naming(&entity), "given");
        assert_eq!(CALLS.load(Ordering::Relaxed), 0);
        assert!(!libxml2_reads(&document));
        assert_eq!(CALLS.load(Ordering::Relaxed), 1);
        // SAFETY: as above.
        unsafe { c::xmlSetExternalEntityLoader(default) };
    }

    #[test]
    fn a_program_keeps_its_error_handler_and_gets_none_of_our_errors() {
        thread_local!(static ERRORS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
        unsafe extern "C" fn count(_: *mut c_void, _: *const c::xmlError) {
            ERRORS.set(ERRORS.get() + 1);
        }
        init();
        // SAFETY: the handler is this thread's, and ignores its arguments.
        unsafe { c::xmlSetStructuredErrorFunc(ptr::null_mut(), error_handler(count)) };

        assert!(parse_str("<a>").is_err());
        let tree = parse_str("<b/>").unwrap();
        let schema =
            "<element xmlns='http://relaxng.org/ns/structure/1.0' name='a'><empty/></element>";
        let (schema, dtd) = (
            RelaxNg::compile(schema),
            CompiledDtd::compile("<!ELEMENT a EMPTY>"),
        );
        assert_eq!(schema.unwrap().validate(tree.root().unwrap()), Ok(false));
        assert_eq!(dtd.unwrap().validate(tree.root().unwrap()), Ok(false));
        assert!(CompiledDtd::compile("<!ELEMENT").is_err());
        assert_eq!(ERRORS.get(), 0);

        // SAFETY: the text is a C string, and gives no document to free.
        let document =
            unsafe { c::xmlReadDoc(c"<a>".as_ptr().cast(), ptr::null(), ptr::null(), 0) };
        assert!(document.is_null() && ERRORS.get() > 0);
    }
}

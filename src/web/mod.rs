//! The engine of the checker page: a front end that answers its script's requests. It is built as
//! WebAssembly, and holds the chosen files in a [`Memory`](crate::source::file_system::Memory).

mod chosen;
#[cfg(target_family = "wasm")]
#[allow(unsafe_code)]
mod exports;
mod host;
mod request;
mod session;
#[cfg(test)]
mod tests;
mod typing;

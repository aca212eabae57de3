//! Embeds the built-in profiles, vocabularies and mappings, so that no list of them stands in Rust.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use saphyr_parser::{Event, Parser, ScalarStyle};

/// Folders below `profiles/` whose readers embed them.
const EMBEDDED_ELSEWHERE: [&str; 2] = ["data", "grammars"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=profiles");
    // For a libxml2 that lies outside the system's folders.
    println!("cargo::rerun-if-env-changed=TEIPROOF_RPATH");
    if let Ok(folder) = env::var("TEIPROOF_RPATH") {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{folder}");
    }
    // The engine of the checker page, for the programs that are shipped.
    println!("cargo::rerun-if-env-changed=TEIPROOF_EMBED");
    println!("cargo::rustc-check-cfg=cfg(embedded_engine)");
    if env::var_os("TEIPROOF_EMBED").is_some() {
        println!("cargo::rustc-cfg=embedded_engine");
    }
    let mut files = Vec::new();
    list(Path::new("profiles"), "", &mut files)?;
    files.sort();
    let rows: String = files
        .iter()
        .map(|name| {
            format!(
                "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/profiles/\", {name:?}))),\n"
            )
        })
        .collect();
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("profiles.rs"), format!("&[\n{rows}]\n"))?;
    if env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|it| it == "wasm") {
        bind_libxml2(&out)?;
    }
    scan_profiles(&files, &out)
}

/// For WebAssembly: see `src/xml/bindings.rs`. `scripts/cross` names the library's folder.
fn bind_libxml2(out: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=TEIPROOF_LIBXML2");
    let folder =
        env::var("TEIPROOF_LIBXML2").map_err(|_| io::Error::other("use scripts/build-web"))?;
    println!("cargo::rerun-if-changed={folder}/lib");
    println!("cargo::rustc-link-search={folder}/lib");
    println!("cargo::rustc-link-lib=static=xml2");
    let headers =
        ["SAX2", "parserInternals", "relaxng"].map(|it| format!("#include <libxml/{it}.h>\n"));
    bindgen::builder()
        .header_contents("libxml2.h", &headers.concat())
        // Without the visibility, it sees no function.
        .clang_args([
            "-fvisibility=default",
            &format!("-I{folder}/include/libxml2"),
        ])
        .allowlist_item("(xml|XML).*")
        .generate()
        .map_err(io::Error::other)?
        .write_to_file(out.join("libxml2.rs"))
}

fn scan_profiles(files: &[String], out: &Path) -> io::Result<()> {
    let mut rows = String::new();
    for name in (files.iter()).filter(|name| name.ends_with(".yaml") && !name.contains('/')) {
        let events = scan(&fs::read_to_string(Path::new("profiles").join(name))?)
            .map_err(|why| io::Error::other(format!("profiles/{name}: {why}")))?;
        fs::write(out.join(name), events)?;
        rows +=
            &format!("({name:?}, include_bytes!(concat!(env!(\"OUT_DIR\"), \"/\", {name:?}))),\n");
    }
    fs::write(out.join("scanned.rs"), format!("&[\n{rows}]\n"))
}

/// In the form that `src/yaml/scanned.rs` reads.
fn scan(yaml: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    for event in Parser::new_from_str(yaml) {
        let (event, span) = event.map_err(|error| error.to_string())?;
        let (kind, anchor, text) = match &event {
            Event::Scalar(.., Some(_))
            | Event::SequenceStart(_, Some(_))
            | Event::MappingStart(_, Some(_)) => return Err("it has a tag".to_owned()),
            Event::Scalar(text, ScalarStyle::Plain, anchor, _) => (b'p', *anchor, &**text),
            Event::Scalar(text, _, anchor, _) => (b'q', *anchor, &**text),
            Event::SequenceStart(anchor, _) => (b'[', *anchor, ""),
            Event::SequenceEnd => (b']', 0, ""),
            Event::MappingStart(anchor, _) => (b'{', *anchor, ""),
            Event::MappingEnd => (b'}', 0, ""),
            Event::Alias(anchor) => (b'*', *anchor, ""),
            _ => continue,
        };
        bytes.push(kind);
        for number in [anchor, span.start.index(), span.end.index(), text.len()] {
            bytes.extend((number as u32).to_le_bytes());
        }
        bytes.extend(text.bytes());
    }
    Ok(bytes)
}

fn list(folder: &Path, prefix: &str, files: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') {
            continue;
        }
        if entry.file_type()?.is_dir() {
            if !EMBEDDED_ELSEWHERE.contains(&name.as_str()) {
                list(&entry.path(), &format!("{prefix}{name}/"), files)?;
            }
        } else if [".yaml", ".csv", ".tsv", ".txt"]
            .iter()
            .any(|ending| name.ends_with(ending))
        {
            files.push(format!("{prefix}{name}"));
        }
    }
    Ok(())
}

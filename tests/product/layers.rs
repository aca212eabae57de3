//! The shape of the code: imports run down the layers, and each outside power has one home.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::repository;

/// Lowest first. docs/architecture.md says what each is for.
const LAYERS: &[&[&str]] = &[
    &["text", "html"],
    &["source", "datatypes"],
    &["formats"],
    &["diagnostic"],
    &["xml", "yaml"],
    &["xpath"],
    &["grammar"],
    &["schematron"],
    &["tei"],
    &["profile"],
    &["check", "diff", "extract", "export", "survey"],
    &["workspace"],
    &["gate"],
    &["fix", "batch", "suite", "certificate", "setup"],
    &["report", "editor"],
    &["lsp"],
    &["cli", "web", "testing", "fuzzing"],
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|modules| modules.contains(&module))
}

/// Each source file's path below `src`, its top module, and its code without comment lines.
fn sources() -> Vec<(PathBuf, String, String)> {
    fn walk(folder: &Path, files: &mut Vec<PathBuf>) {
        for entry in fs::read_dir(folder).unwrap() {
            match entry.unwrap().path() {
                path if path.is_dir() => walk(&path, files),
                path if path.extension().is_some_and(|ending| ending == "rs") => files.push(path),
                _ => {}
            }
        }
    }
    let (top, mut files) = (repository().join("src"), Vec::new());
    walk(&top, &mut files);
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        let code: Vec<_> = text
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        let path = path.strip_prefix(&top).unwrap().to_owned();
        let module = path
            .iter()
            .next()
            .unwrap()
            .to_str()
            .unwrap()
            .trim_end_matches(".rs")
            .to_owned();
        (path, module, code.join("\n"))
    };
    files
        .into_iter()
        .map(read)
        .filter(|(_, module, _)| !matches!(&**module, "lib" | "main"))
        .collect()
}

#[test]
fn imports_run_down_the_layers() {
    let (mut wrong, mut imports) = (Vec::new(), 0);
    for (path, module, code) in sources() {
        let own = layer(&module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for rest in code.split("crate::").skip(1) {
            // `crate::{a, b::{c, d}}` names `a` and `b`.
            let names = match rest.strip_prefix('{') {
                Some(group) => &group[..group.find(';').unwrap()],
                None => rest
                    .split(|c: char| !c.is_alphanumeric() && c != '_')
                    .next()
                    .unwrap(),
            };
            let mut depth = 0;
            let outermost = |c: &char| {
                depth += i32::from(*c == '{') - i32::from(*c == '}');
                depth == 0
            };
            for item in names
                .chars()
                .filter(outermost)
                .collect::<String>()
                .split(',')
                .map(str::trim)
                .filter(|item| !item.is_empty())
            {
                let other = item.split("::").next().unwrap();
                imports += 1;
                if other != module && layer(other).is_none_or(|other| other >= own) {
                    wrong.push(format!("{} imports {other}", path.display()));
                }
            }
        }
    }
    assert!(imports > 100, "the imports were not found");
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn each_outside_power_has_one_home() {
    let homes = [
        ("libxml::", "xml"),
        ("allow(unsafe_code)", "web"),
        ("serde_yaml", "yaml"),
        ("saphyr_parser", "yaml"),
        ("junit_report", "report"),
        ("clap", "cli"),
        ("process::exit", "cli"),
        ("io::stdout", "cli"),
        ("TcpStream", "nowhere"),
        ("UdpSocket", "nowhere"),
    ];
    let mut wrong = Vec::new();
    for (path, module, code) in sources() {
        let strays = homes
            .iter()
            .filter(|(word, home)| module != *home && code.contains(word));
        wrong.extend(strays.map(|(word, _)| format!("{} uses {word}", path.display())));
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn files_are_reached_through_the_file_system() {
    let calls = [
        "std::fs",
        "fs::{",
        "tempfile::",
        "WalkBuilder",
        "current_dir()",
        ".canonicalize()",
        ".exists()",
        ".is_dir()",
        ".is_file()",
        ".metadata()",
        ".symlink_metadata()",
        ".read_dir()",
    ];
    // These prepare real files for another program: git, an exporter or ssh-keygen.
    let homes = [
        "source/file_system",
        "gate/changes/git.rs",
        "suite/exporter.rs",
        "suite/process",
        "certificate/signature.rs",
    ];
    let mut wrong = Vec::new();
    for (path, _, code) in sources() {
        let is_test = path.iter().any(|it| {
            ["tests", "tests.rs", "testing.rs", "outside", "outside.rs"]
                .map(Some)
                .contains(&it.to_str())
        });
        let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let code = code.split("#[cfg(test)]\nmod outside {").next().unwrap();
        if !is_test && !homes.iter().any(|home| path.starts_with(home)) {
            let strays = calls.iter().filter(|call| code.contains(*call));
            wrong.extend(strays.map(|call| format!("{} uses {call}", path.display())));
        }
    }
    assert_eq!(wrong, [""; 0]);
}

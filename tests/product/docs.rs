//! Runs the examples of the README and the manual, and follows their links.
//! docs/development.md gives the convention for examples.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use regex::Regex;

use crate::support::{Project, repository};

/// The Markdown files in a folder and in all folders below it.
fn pages_below(folder: &Path) -> Vec<PathBuf> {
    let mut pages = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            pages.extend(pages_below(&path));
        } else if path.extension().is_some_and(|ending| ending == "md") {
            pages.push(path);
        }
    }
    pages.sort();
    pages
}

/// The README and every page of the manual.
fn pages() -> Vec<PathBuf> {
    let mut pages = pages_below(&repository().join("docs"));
    pages.push(repository().join("README.md"));
    pages
}

/// Each fenced block's info string and lines.
fn blocks(page: &str) -> Vec<(&str, Vec<&str>)> {
    let (mut blocks, mut lines) = (Vec::new(), page.lines());
    while let Some(line) = lines.next() {
        let info = line.trim_start_matches('`');
        let fence = &line[..line.len() - info.len()];
        if fence.len() >= 3 {
            blocks.push((
                info,
                lines.by_ref().take_while(|line| *line != fence).collect(),
            ));
        }
    }
    blocks
}

/// A line `…` stands for any run of lines.
fn fits(expected: &[&str], found: &[&str]) -> bool {
    match expected {
        [] => found.is_empty(),
        ["…", rest @ ..] => (0..=found.len()).any(|skipped| fits(rest, &found[skipped..])),
        [line, rest @ ..] => {
            found
                .first()
                .is_some_and(|first| first.trim_end() == line.trim_end())
                && fits(rest, &found[1..])
        }
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

/// The number of commands run, and a line for each whose output is not the page's.
fn run_page(path: &Path) -> (usize, Vec<String>) {
    let page = fs::read_to_string(path).unwrap();
    let blocks = blocks(&page);
    if blocks.iter().all(|(info, _)| *info != "console") {
        return (0, Vec::new());
    }
    let project = Project::new();
    for folder in ["examples", "conformance", "profiles", "docs/samples"]
        .into_iter()
        .filter(|folder| repository().join(folder).exists())
    {
        copy(&repository().join(folder), &project.path(folder));
    }
    let binaries = Path::new(crate::support::binary()).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let (mut commands, mut wrong, mut last_code) = (0, Vec::new(), 0);
    let mut working_folder = project.path("");
    for (info, lines) in blocks {
        if let Some((_, name)) = info.split_once(" file=") {
            project.write(name, lines.join("\n") + "\n");
        }
        for step in lines
            .chunk_by(|_, next| !next.starts_with("$ "))
            .filter(|_| info == "console")
        {
            let command = step[0]
                .strip_prefix("$ ")
                .expect("a console block starts with a command");
            let mut shell = Command::new("sh");
            shell
                .arg("-c")
                .arg(format!("(exit {last_code}); {command}"))
                .current_dir(&working_folder)
                .stdin(Stdio::null());
            let output = shell
                .env("PATH", &search_path)
                .env_remove("XML_CATALOG_FILES")
                .env_remove("CLICOLOR_FORCE")
                .output()
                .unwrap();
            last_code = output.status.code().unwrap();
            let found =
                String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
            commands += 1;
            // Each command has its own shell, but a plain `cd` holds for the rest of the page.
            if let ["cd", folder] = command.split(' ').collect::<Vec<_>>()[..] {
                working_folder.push(folder);
            }
            if !fits(&step[1..], &found.trim_end().lines().collect::<Vec<_>>()) {
                wrong.push(format!("{}: `{command}` printed:\n{found}", path.display()));
            }
        }
    }
    (commands, wrong)
}

#[test]
fn every_example_gives_the_output_shown() {
    run_pages(|page| !page.ends_with(NEEDS_AWK));
}

/// Apart from the rest, which also run with the Windows program.
#[test]
fn the_exporter_of_the_guide_gives_the_output_shown() {
    run_pages(|page| page.ends_with(NEEDS_AWK));
}

const NEEDS_AWK: &str = "testing-an-exporter.md";

fn run_pages(is_wanted: fn(&Path) -> bool) {
    let pages = pages().into_iter().filter(|it| is_wanted(it));
    let results: Vec<_> = pages.map(|page| run_page(&page)).collect();
    assert!(
        results.iter().any(|(commands, _)| *commands > 0),
        "no example was found"
    );
    let wrong: Vec<_> = results.into_iter().flat_map(|(_, wrong)| wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// The lines of a page that stand outside its fenced blocks.
fn prose(page: &str) -> Vec<&str> {
    let (mut prose, mut lines) = (Vec::new(), page.lines());
    while let Some(line) = lines.next() {
        let fence = &line[..line.len() - line.trim_start_matches('`').len()];
        if fence.len() >= 3 {
            lines.find(|line| *line == fence);
        } else {
            prose.push(line);
        }
    }
    prose
}

/// The targets of a page's links and images, except for those on the web.
fn relative_links(page: &str) -> Vec<&str> {
    // Code is matched too, so that what looks like a link inside it is passed over.
    let code_or_link = Regex::new(r"`[^`]*`|\]\(([^)]*)\)").unwrap();
    prose(page)
        .into_iter()
        .flat_map(|line| code_or_link.captures_iter(line))
        .filter_map(|found| Some(found.get(1)?.as_str()))
        .filter(|target| !target.contains(':'))
        .collect()
}

/// The anchors that GitHub gives to a page's headings.
fn anchors(page: &str) -> BTreeSet<String> {
    let mut anchors = BTreeSet::new();
    for line in prose(page).into_iter().filter(|line| line.starts_with('#')) {
        let Some(heading) = line.trim_start_matches('#').strip_prefix(' ') else {
            continue;
        };
        let mut name = heading.to_lowercase().replace(' ', "-");
        name.retain(|letter| letter.is_alphanumeric() || matches!(letter, '-' | '_'));
        let (mut anchor, mut repeats) = (name.clone(), 0);
        while !anchors.insert(anchor) {
            repeats += 1;
            anchor = format!("{name}-{repeats}");
        }
    }
    anchors
}

/// The file or folder that a link on `page` leads to, if that and any anchor in it exist.
fn follow(page: &Path, link: &str) -> Option<PathBuf> {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.to_owned(),
        _ => page.parent()?.join(file),
    };
    let target = target.canonicalize().ok()?;
    let has_anchor =
        anchor.is_empty() || anchors(&fs::read_to_string(&target).ok()?).contains(anchor);
    has_anchor.then_some(target)
}

#[test]
fn a_link_is_followed_only_to_a_file_and_a_heading_that_exist() {
    let text = "# The `fix` command\n## A case's rules\n## A case's rules\n\
                ```sh\n# Comment [a](fenced.md)\n```\n\
                [`b`](b.md#c) `[d](code.md)` [e](https://example.org) ![f](f.png)\n";
    assert_eq!(relative_links(text), ["b.md#c", "f.png"]);
    let project = Project::new().with("page.md", text);
    for (link, exists) in [
        ("page.md", true),
        ("#the-fix-command", true),
        ("page.md#a-cases-rules-1", true),
        ("page.md#a-cases-rules-2", false),
        ("#comment-afencedmd", false),
        ("gone.md", false),
    ] {
        let target = follow(&project.path("page.md"), link);
        assert_eq!(target.is_some(), exists, "{link}");
    }
}

#[test]
fn every_link_and_anchor_leads_somewhere() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for link in relative_links(&text) {
            if follow(&page, link).is_none() {
                broken.push(format!("{} links to {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn every_page_is_in_the_index() {
    let manual = repository().join("docs").canonicalize().unwrap();
    let index = manual.join("README.md");
    let text = fs::read_to_string(&index).unwrap();
    let listed: BTreeSet<_> = relative_links(&text)
        .into_iter()
        .filter_map(|link| follow(&index, link))
        .collect();
    let mut unlisted = pages_below(&manual);
    unlisted.retain(|page| *page != index && !listed.contains(page));
    assert!(unlisted.is_empty(), "not in docs/README.md: {unlisted:?}");
}

/// A unit test shows that this index has every word of the language.
#[test]
fn each_word_of_the_profile_language_is_on_the_page_that_its_index_names() {
    let index = repository().join("docs/reference/profile-language.md");
    let text = fs::read_to_string(&index).unwrap();
    let rows: Vec<_> = text.lines().filter(|row| row.starts_with("| [")).collect();
    assert!(!rows.is_empty(), "the index was not found");
    let mut undescribed = Vec::new();
    for row in rows {
        let link = relative_links(row)[0];
        let page = fs::read_to_string(follow(&index, link).expect(link)).unwrap();
        for word in row.split('`').skip(1).step_by(2) {
            let mention = Regex::new(&format!(r"[`{{ \n]{}[`:(]", regex::escape(word))).unwrap();
            if !mention.is_match(&page) {
                undescribed.push(format!("{word} in {link}"));
            }
        }
    }
    assert_eq!(undescribed, [""; 0]);
}

//! Which files a configuration asks for, and which it excludes.

use std::path::{Path, PathBuf};

use super::Configuration;
use crate::diagnostic::Error;
use crate::source::path_text;
use crate::workspace::files::{Entry, Inputs};
use crate::workspace::paths::is_within;

fn is_pattern(text: &str) -> bool {
    text.contains(['*', '?', '[', '{'])
}

impl Configuration {
    /// The inputs, each cut short before its first wildcard.
    pub fn roots(&self) -> Vec<PathBuf> {
        let root = |input: &String| match self.anchor.path(input) {
            path if self.anchor.files().exists(&path) => path,
            _ => {
                let parts = Path::new(input).iter();
                let plain = parts.take_while(|part| !is_pattern(&part.to_string_lossy()));
                self.anchor.path(plain.collect::<PathBuf>())
            }
        };
        let mut roots: Vec<_> = self.raw.inputs.iter().map(root).collect();
        roots.dedup();
        if roots.is_empty() {
            roots.push(self.anchor.path(""));
        }
        roots
    }

    /// Whether these paths hold all the inputs.
    pub fn is_covered_by(&self, paths: &[PathBuf]) -> bool {
        let names: Vec<_> = paths.iter().map(|path| self.anchor.name(path)).collect();
        (self.roots().iter().map(|root| self.anchor.name(root)))
            .all(|root| names.iter().any(|name| is_within(&root, name)))
    }

    /// Each input as a pattern that starts at this file's folder.
    fn input_patterns(&self) -> Vec<String> {
        let pattern = |input| format!("/{}", self.anchor.name(self.anchor.path(input)));
        self.raw.inputs.iter().map(pattern).collect()
    }

    /// Of what was found below the [`Self::roots`], keeps what the inputs ask for. A pattern that
    /// matches nothing is treated as a path that is not there.
    pub fn keep_inputs(&self, found: &mut Inputs) -> Result<(), Error> {
        let inputs = &self.raw.inputs;
        if !inputs.iter().any(|input| is_pattern(input)) {
            return Ok(());
        }
        let patterns = self.patterns(&self.input_patterns(), &["inputs".into()])?;
        let mut is_used = vec![false; inputs.len()];
        found.entries.retain(|entry| {
            let name = self.anchor.name(&entry.path);
            let covering = patterns.covering(&name).map(|index| is_used[index] = true);
            // A folder that cannot be listed may hold inputs.
            covering.count() > 0 || self.anchor.files().is_folder(&entry.path)
        });
        let is_asked_for = |path: &Path| patterns.covers(&self.anchor.name(path));
        (found.notices).retain(|it| it.without_xml().is_none_or(is_asked_for));
        let idle = (inputs.iter().zip(is_used)).filter(|(input, used)| !used && is_pattern(input));
        (found.entries).extend(idle.map(|(input, _)| Entry::named(&self.anchor.path(input))));
        Ok(())
    }

    /// Takes out the files that are excluded, and gives them.
    pub fn exclude(&self, inputs: &mut Inputs) -> Vec<Entry> {
        if self.raw.exclude.is_empty() {
            return Vec::new();
        }
        let is_kept = |path: &Path| !self.exclude.covers(&self.anchor.name(path));
        (inputs.notices).retain(|it| it.without_xml().is_none_or(is_kept));
        let is_excluded = |entry: &mut Entry| {
            entry.path != Path::new("<stdin>")
                && self.exclude.covers(&self.anchor.name(&entry.path))
        };
        inputs.entries.extract_if(.., is_excluded).collect()
    }

    /// A sentence for each pattern that matches none of the project's files.
    pub fn idle_patterns(&self, all: &Inputs) -> Result<Vec<String>, Error> {
        let raw = &self.raw;
        let (mut labels, mut patterns) = (Vec::new(), self.input_patterns());
        labels.extend(raw.inputs.iter().map(|input| ("inputs", input)));
        let lists = ([("exclude", &raw.exclude)].into_iter())
            .chain(raw.by_path.iter().map(|it| ("by-path", &it.paths)))
            .chain(raw.waivers.iter().map(|it| ("waivers", &it.paths)));
        for (key, list) in lists {
            labels.extend(list.iter().map(|pattern| (key, pattern)));
            patterns.extend(list.iter().cloned());
        }
        let patterns = self.patterns(&patterns, &[])?;
        let mut is_used = vec![false; labels.len()];
        for entry in all.entries.iter().filter(|_| !labels.is_empty()) {
            (patterns.covering(&self.anchor.name(&entry.path))).for_each(|it| is_used[it] = true);
        }
        let idle = labels.iter().zip(is_used).filter(|(_, is_used)| !is_used);
        let file = path_text(&self.path);
        Ok(idle
            .map(|((key, pattern), _)| {
                format!("`{pattern}`, under `{key}` in {file}, matches no file")
            })
            .collect())
    }
}

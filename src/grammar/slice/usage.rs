//! Which names an input uses, and where.

use rustc_hash::FxHashMap;

use crate::grammar::model::{Grammar, Symbol};
use crate::xml::{Kind, Name, Node};

/// The index of a name in a [`NameTable`].
pub type NameKey = usize;

/// The index of a [`NamePair`] in a [`NameTable`].
pub type PairId = usize;

/// A name, after that of the element that it was used in or on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum NamePair {
    Root(NameKey),
    Child(NameKey, NameKey),
    Attribute(NameKey, NameKey),
}

/// The name behind a [`NameKey`].
pub struct Spelling {
    /// As the grammar would have it: for a DTD, the name as written and no namespace.
    pub namespace: String,
    pub local: String,
    pub symbol: Option<Symbol>,
}

/// Numbers the names and pairs of all the inputs of one worker.
#[derive(Default)]
pub struct NameTable {
    spellings: Vec<Spelling>,
    keys: FxHashMap<Name, NameKey>,
    pairs: Vec<NamePair>,
    pair_ids: FxHashMap<NamePair, PairId>,
    /// For each pair, the last survey that met it.
    met_in: Vec<u64>,
    surveys: u64,
}

/// The names and pairs that one input uses.
pub struct InputNames {
    /// Sorted.
    pub pairs: Vec<PairId>,
    /// By the tree's own name ids.
    keys: Vec<Option<NameKey>>,
}

impl InputNames {
    pub fn key(&self, node: Node<'_>) -> Option<NameKey> {
        self.keys[node.name_id().index()]
    }
}

/// The names used in and on the elements of one name.
#[derive(Default)]
pub struct UsedNames {
    pub children: Vec<NameKey>,
    pub attributes: Vec<NameKey>,
}

/// A set of pairs, arranged by element.
#[derive(Default)]
pub struct Usage {
    pub roots: Vec<NameKey>,
    pub elements: FxHashMap<NameKey, UsedNames>,
}

impl NameTable {
    pub fn size(&self) -> usize {
        self.pairs.len() + self.keys.len()
    }

    pub fn spelling(&self, key: NameKey) -> &Spelling {
        &self.spellings[key]
    }

    pub fn survey(&mut self, grammar: &Grammar, top: Node<'_>) -> InputNames {
        self.surveys += 1;
        let mut keys = vec![None; top.tree().names().len()];
        let mut pairs = Vec::new();
        for node in top.subtree() {
            if !matches!(node.kind(), Kind::Element | Kind::Attribute) {
                continue;
            }
            let known = &mut keys[node.name_id().index()];
            let key = *known.get_or_insert_with(|| self.key(grammar, node.name()));
            let parent = node.parent().filter(|_| node != top);
            let pair = match parent.and_then(|parent| keys[parent.name_id().index()]) {
                None => NamePair::Root(key),
                Some(parent) if node.is_element() => NamePair::Child(parent, key),
                Some(parent) => NamePair::Attribute(parent, key),
            };
            let id = *self.pair_ids.entry(pair).or_insert_with(|| {
                self.pairs.push(pair);
                self.met_in.push(0);
                self.pairs.len() - 1
            });
            if std::mem::replace(&mut self.met_in[id], self.surveys) != self.surveys {
                pairs.push(id);
            }
        }
        pairs.sort_unstable();
        InputNames { pairs, keys }
    }

    pub fn key(&mut self, grammar: &Grammar, name: &Name) -> NameKey {
        if let Some(&key) = self.keys.get(name) {
            return key;
        }
        let (namespace, local) = grammar.language().expand(name);
        let (namespace, local) = (namespace.to_owned(), local.into_owned());
        let plain = Name {
            namespace: namespace.as_str().into(),
            prefix: "".into(),
            local: local.as_str().into(),
        };
        let key = *self.keys.entry(plain).or_insert_with(|| {
            self.spellings.push(Spelling {
                namespace,
                local,
                symbol: grammar.symbol_of(name),
            });
            self.spellings.len() - 1
        });
        self.keys.insert(name.clone(), key);
        key
    }

    pub fn usage(&self, pairs: impl IntoIterator<Item = PairId>) -> Usage {
        let mut usage = Usage::default();
        for id in pairs {
            match self.pairs[id] {
                NamePair::Root(root) => usage.roots.push(root),
                NamePair::Child(parent, child) => usage.inside(parent).children.push(child),
                NamePair::Attribute(owner, name) => usage.inside(owner).attributes.push(name),
            }
        }
        usage
    }
}

impl Usage {
    fn inside(&mut self, element: NameKey) -> &mut UsedNames {
        self.elements.entry(element).or_default()
    }
}

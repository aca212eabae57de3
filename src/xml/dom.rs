//! A libxml2 copy of a tree, for validation.
//!
//! libxml2 only reads the copy, so its nodes need not come from libxml2's allocator. They lie in
//! one block in the tree's own order, and each name is stored once. Nothing is entered in
//! libxml2's table of IDs, which is slow when large.

use std::borrow::Cow;
use std::ptr::{self, NonNull};

use super::library;
use super::tree::{Kind, Node, NodeId};
use crate::xml::bindings as c;

// An attribute takes a node's slot.
const _: () = assert!(size_of::<c::xmlAttr>() <= size_of::<c::xmlNode>());

/// Its nodes must never be freed, moved or given new content through libxml2. Names keep their
/// namespaces and prefixes, but elements have no `xmlns` declarations.
pub(super) struct Dom<'t> {
    top: Node<'t>,
    document: NonNull<c::xmlDoc>,
    /// A slot for each node of `top`'s subtree, then one for each attribute's text.
    slots: Block<c::xmlNode>,
    subtree_size: usize,
    /// One for each of the tree's names.
    namespaces: Block<c::xmlNs>,
    strings: Strings,
}

impl<'t> Dom<'t> {
    /// A document whose root is the element `top`, or a copy of the document `top`.
    ///
    /// `value` is asked about every node below `top`, attributes included. It gives the node's
    /// characters (ignored for an element), or `None` to leave it out with all that it holds.
    pub fn new(top: Node<'t>, mut value: impl FnMut(Node<'t>) -> Option<Cow<'t, str>>) -> Self {
        library::init();
        let (mut subtree_size, mut attributes) = (0, 0);
        for node in top.subtree() {
            subtree_size += 1;
            attributes += usize::from(node.kind() == Kind::Attribute);
        }
        let name_count = top.tree().names().len();
        // SAFETY: the library is set up, and the argument is a C string.
        let document = NonNull::new(unsafe { c::xmlNewDoc(c"1.0".as_ptr().cast()) })
            .unwrap_or_else(|| {
                std::alloc::handle_alloc_error(std::alloc::Layout::new::<c::xmlDoc>())
            });
        let mut dom = Self {
            top,
            document,
            // SAFETY: both are C structures of pointers and integers.
            slots: unsafe { Block::zeroed(subtree_size + attributes) },
            subtree_size,
            // SAFETY: as above.
            namespaces: unsafe { Block::zeroed(name_count) },
            strings: Strings::default(),
        };
        let mut builder = Builder {
            names: vec![ptr::null(); name_count],
            next_text: subtree_size,
            last_attribute: ptr::null_mut(),
            dom: &mut dom,
        };
        let mut left_out: Option<Node<'t>> = None;
        for node in top.subtree() {
            if node.kind() == Kind::Document || left_out.is_some_and(|out| out.contains(node)) {
                continue;
            }
            let characters = if node == top {
                Some("".into())
            } else {
                value(node)
            };
            match characters {
                Some(characters) => builder.add(node, &characters),
                None => left_out = Some(node),
            }
        }
        dom
    }

    pub fn document(&self) -> c::xmlDocPtr {
        self.document.as_ptr()
    }

    /// The copy of a node, unless it was left out. An attribute's is really an `xmlAttrPtr`.
    pub fn pointer(&self, id: NodeId) -> Option<c::xmlNodePtr> {
        if id.index() == 0 {
            return Some(self.document().cast());
        }
        let index = id.index().checked_sub(self.top.id().index())?;
        let slot = (index < self.subtree_size).then(|| self.slots.at(index))?;
        // SAFETY: the slot is ours, and zeroed unless filled.
        unsafe { !(*slot).doc.is_null() }.then_some(slot)
    }
}

impl Drop for Dom<'_> {
    fn drop(&mut self) {
        // SAFETY: with our nodes unlinked, libxml2 frees only what it made. That may be a table
        // of IDs that refers to our attributes, which outlive this call.
        unsafe {
            (*self.document()).children = ptr::null_mut();
            (*self.document()).last = ptr::null_mut();
            c::xmlFreeDoc(self.document());
        }
    }
}

struct Builder<'d, 't> {
    dom: &'d mut Dom<'t>,
    /// The local part of each of the tree's names, copied on first use.
    names: Vec<*const c::xmlChar>,
    next_text: usize,
    last_attribute: c::xmlAttrPtr,
}

impl<'t> Builder<'_, 't> {
    /// Nodes come in document order, so a node's parent and earlier siblings are in place.
    fn add(&mut self, node: Node<'t>, characters: &str) {
        let document = self.dom.document();
        let slot = self
            .dom
            .slots
            .at(node.id().index() - self.dom.top.id().index());
        let parent = node
            .parent()
            .and_then(|parent| self.dom.pointer(parent.id()))
            .unwrap_or(document.cast());
        if node.kind() == Kind::Attribute {
            return self.add_attribute(node, characters, slot.cast(), parent);
        }
        // SAFETY: the slots are ours. A document begins with the same links as a node.
        unsafe {
            (*slot).doc = document;
            (*slot).parent = parent;
            (*slot).prev = (*parent).last;
            match (*parent).last {
                last if last.is_null() => (*parent).children = slot,
                last => (*last).next = slot,
            }
            (*parent).last = slot;
            if node.is_element() {
                (*slot).type_ = c::xmlElementType_XML_ELEMENT_NODE;
                ((*slot).name, (*slot).ns) = self.name(node);
                return;
            }
            (*slot).content = self.dom.strings.add(characters);
            ((*slot).type_, (*slot).name) = match node.kind() {
                Kind::Comment => (
                    c::xmlElementType_XML_COMMENT_NODE,
                    c"comment".as_ptr().cast(),
                ),
                Kind::Instruction => (c::xmlElementType_XML_PI_NODE, self.name(node).0),
                _ => (c::xmlElementType_XML_TEXT_NODE, c"text".as_ptr().cast()),
            };
        }
    }

    fn add_attribute(
        &mut self,
        node: Node<'t>,
        value: &str,
        attribute: c::xmlAttrPtr,
        element: c::xmlNodePtr,
    ) {
        let text = self.dom.slots.at(self.next_text);
        self.next_text += 1;
        // SAFETY: the slots are ours. If the element has an attribute, it is the last one added.
        unsafe {
            (*attribute).type_ = c::xmlElementType_XML_ATTRIBUTE_NODE;
            ((*attribute).name, (*attribute).ns) = self.name(node);
            (*attribute).doc = self.dom.document();
            (*attribute).parent = element;
            if (*element).properties.is_null() {
                (*element).properties = attribute;
            } else {
                (*attribute).prev = self.last_attribute;
                (*self.last_attribute).next = attribute;
            }
            make_only_text(text, self.dom.strings.add(value), attribute.cast());
        }
        self.last_attribute = attribute;
    }

    fn name(&mut self, node: Node<'t>) -> (*const c::xmlChar, c::xmlNsPtr) {
        let (index, name) = (node.name_id().index(), node.name());
        if self.names[index].is_null() {
            self.names[index] = self.dom.strings.add(&name.local);
            self.namespace(index, &name.prefix, &name.namespace);
        }
        let namespace = (!name.namespace.is_empty()).then(|| self.dom.namespaces.at(index));
        (self.names[index], namespace.unwrap_or_default())
    }

    fn namespace(&mut self, index: usize, prefix: &str, uri: &str) -> c::xmlNsPtr {
        let namespace = self.dom.namespaces.at(index);
        // SAFETY: the slot is ours.
        unsafe {
            (*namespace).type_ = c::xmlElementType_XML_NAMESPACE_DECL;
            (*namespace).href = self.dom.strings.add(uri);
            if !prefix.is_empty() {
                (*namespace).prefix = self.dom.strings.add(prefix);
            }
        }
        namespace
    }
}

/// Makes the zeroed slot `text` the one child of `parent`.
///
/// # Safety
/// Both must be writable, and `characters` a C string that lives as long as they do.
unsafe fn make_only_text(text: c::xmlNodePtr, characters: *mut c::xmlChar, parent: c::xmlNodePtr) {
    // SAFETY: the caller's promise. An attribute begins with the same links as a node.
    unsafe {
        (*text).type_ = c::xmlElementType_XML_TEXT_NODE;
        (*text).name = c"text".as_ptr().cast();
        (*text).content = characters;
        (*text).doc = (*parent).doc;
        (*text).parent = parent;
        (*parent).children = text;
        (*parent).last = text;
    }
}

/// Memory that stays where it is and is reached only through raw pointers.
struct Block<T>(NonNull<[T]>);

impl<T> Block<T> {
    /// # Safety
    /// All zeroes must be a value of `T`.
    pub unsafe fn zeroed(length: usize) -> Self {
        // SAFETY: the caller's promise.
        let items = unsafe { Box::<[T]>::new_zeroed_slice(length).assume_init() };
        Self(NonNull::from(Box::leak(items)))
    }

    pub fn at(&self, index: usize) -> *mut T {
        assert!(index < self.0.len());
        self.0.as_ptr().cast::<T>().wrapping_add(index)
    }
}

impl<T> Drop for Block<T> {
    fn drop(&mut self) {
        // SAFETY: the box that `zeroed` leaked.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

/// C strings that stay where they are.
#[derive(Default)]
struct Strings {
    /// Never filled past their capacity, so never moved.
    chunks: Vec<Vec<u8>>,
}

impl Strings {
    const CHUNK: usize = 16 * 1024;

    pub fn add(&mut self, text: &str) -> *mut c::xmlChar {
        let mut chunk = match self
            .chunks
            .pop_if(|last| last.capacity() - last.len() > text.len())
        {
            Some(roomy) => roomy,
            None => Vec::with_capacity(Self::CHUNK.max(text.len() + 1)),
        };
        let start = chunk.len();
        chunk.extend_from_slice(text.as_bytes());
        chunk.push(0);
        let copy = chunk.as_mut_ptr().wrapping_add(start);
        self.chunks.push(chunk);
        copy
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;
    use crate::xml::parse_str;

    const XML: &str = "<r><a xmlns='urn:a' xmlns:p='urn:p' p:n=' 1 ' m='2'>x<!--y--><?z w?><p:b><c/></p:b></a></r>";

    fn written(dom: &Dom<'_>) -> String {
        // SAFETY: the document is alive, and the buffer is read before it is freed.
        unsafe {
            let buffer = c::xmlBufferCreate();
            c::xmlNodeDump(buffer, dom.document(), (*dom.document()).children, 0, 0);
            let text = CStr::from_ptr(c::xmlBufferContent(buffer).cast())
                .to_str()
                .unwrap()
                .to_owned();
            c::xmlBufferFree(buffer);
            text.replace('"', "'")
        }
    }

    #[test]
    fn an_element_becomes_the_root_with_the_values_chosen_for_it() {
        let tree = parse_str(XML).unwrap();
        let top = tree.root().unwrap().elements().next().unwrap();
        let whole = Dom::new(top, |node| Some(node.value().into()));
        assert_eq!(
            written(&whole),
            "<a p:n=' 1 ' m='2'>x<!--y--><?z w?><p:b><c/></p:b></a>"
        );

        let part = Dom::new(top, |node| {
            (!["m", "b"].contains(&node.local_name())).then(|| node.value().trim().into())
        });
        assert_eq!(written(&part), "<a p:n='1'>x<!--y--><?z w?></a>");
        let absent = tree
            .document()
            .subtree()
            .filter(|node| part.pointer(node.id()).is_none());
        assert_eq!(
            absent.map(Node::local_name).collect::<Vec<_>>(),
            ["r", "m", "b", "c"]
        );
    }
}

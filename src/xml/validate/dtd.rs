//! Validation against a DTD.

use std::ptr::{self, NonNull};

use super::Validity;
use crate::text::collapse;
use crate::xml::bindings as c;
use crate::xml::dom::Dom;
use crate::xml::{Kind, Node, library};

/// A DTD as libxml2 has parsed it.
pub struct CompiledDtd {
    dtd: NonNull<c::xmlDtd>,
}

impl CompiledDtd {
    /// The DTD must be one file, and its attributes `CDATA` or enumerations.
    pub fn compile(text: &str) -> Result<Self, String> {
        let length = text.len().try_into().map_err(|_| "the DTD is too large")?;
        let _quiet = library::quiet();
        // SAFETY: the text outlives the parse, which frees the buffer whatever its outcome.
        let dtd = unsafe {
            let as_it_is = c::xmlCharEncoding_XML_CHAR_ENCODING_NONE;
            let buffer = c::xmlParserInputBufferCreateMem(text.as_ptr().cast(), length, as_it_is);
            c::xmlIOParseDTD(ptr::null_mut(), buffer, as_it_is)
        };
        let dtd = NonNull::new(dtd).ok_or("it cannot read the DTD")?;
        Ok(Self { dtd })
    }

    /// Validates each element and attribute by its declaration. Which element is the root, ids and
    /// namespace declarations are not looked at.
    pub fn validate(&self, element: Node<'_>) -> Validity {
        let dom = Dom::new(element, |node| match node.kind() {
            Kind::Attribute => Some(collapse(node.value())),
            _ => Some(node.value().into()),
        });
        let document = dom.document();
        let _quiet = library::quiet();
        // SAFETY: the nodes belong to `dom`, where each attribute has one text. The DTD is lent
        // to the document and taken back before that is freed.
        let failure = unsafe {
            let context = c::xmlNewValidCtxt();
            if context.is_null() {
                return Err("out of memory".to_owned());
            }
            (*document).extSubset = self.dtd.as_ptr();
            let mut codes = element.subtree().filter_map(|node| {
                let copy = dom.pointer(node.id())?;
                match node.kind() {
                    Kind::Element => Some(c::xmlValidateOneElement(context, document, copy)),
                    Kind::Attribute => {
                        let (parent, value) = ((*copy).parent, (*(*copy).children).content);
                        Some(c::xmlValidateOneAttribute(
                            context,
                            document,
                            parent,
                            copy.cast(),
                            value,
                        ))
                    }
                    _ => None,
                }
            });
            let failure = codes.find(|&code| code != 1);
            (*document).extSubset = ptr::null_mut();
            c::xmlFreeValidCtxt(context);
            failure
        };
        match failure {
            None => Ok(true),
            Some(0) => Ok(false),
            Some(_) => Err("it cannot use a content model".to_owned()),
        }
    }
}

impl Drop for CompiledDtd {
    fn drop(&mut self) {
        // SAFETY: the DTD is ours, and no document refers to it.
        unsafe { c::xmlFreeDtd(self.dtd.as_ptr()) }
    }
}

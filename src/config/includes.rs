//! `include`: the files that a document lies over.

use super::document::Document;
use super::mistake::Mistake;
use super::paths::IncludeStack;
use super::reader;
use super::scope::Scope;

/// The documents that `document` includes, and then itself. They go from the weakest to the strongest.
pub fn expand(document: Document) -> Vec<Document> {
    let mut stack = IncludeStack::within(&document.path);
    let mut documents = Vec::new();
    add(document, &mut stack, &mut documents);
    documents
}

fn add(document: Document, stack: &mut IncludeStack, documents: &mut Vec<Document>) {
    for include in &document.includes {
        let path = &include.item;
        match stack.enter(path) {
            Ok(bytes) => {
                add(reader::read_document(path, Ok(bytes), Scope::Main), stack, documents);
                stack.leave();
            }
            // The mistake gets a document of its own, so that the other settings of the includer still apply.
            Err(source) => {
                let mut missing = Document { label: document.place(include.offset), ..Document::default() };
                missing.add_mistake(0, Mistake::Include { path: path.clone(), source });
                documents.push(missing);
            }
        }
    }
    documents.push(document);
}

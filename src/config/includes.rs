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

/// Those of the expanded `documents` that apply. One with a mistake is left out with all that it includes.
pub fn in_force(mut documents: &[Document]) -> Vec<&Document> {
    let mut kept = Vec::new();
    while let [before @ .., last] = documents {
        if last.is_valid() {
            kept.push(last);
            documents = before;
        } else {
            documents = &before[..before.len() - last.included_count];
        }
    }
    kept.reverse();
    kept
}

fn add(mut document: Document, stack: &mut IncludeStack, documents: &mut Vec<Document>) {
    let start = documents.len();
    let mut tried = 0;
    while let Some(include) = document.includes.get(tried)
        && !stack.is_spent()
    {
        tried += 1;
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
    // The rest cannot change the outcome, and so are not watched.
    document.includes.truncate(tried);
    document.included_count = documents.len() - start;
    documents.push(document);
}

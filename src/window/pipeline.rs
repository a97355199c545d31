//! The seat's key pipeline, as a window's keyboard sees it from another process.

use super::keyboard::PipelineView;
use crate::client::Connection;
use crate::keys::{LoneKey, Tables};

/// The window's copy of the tables, and the connection for what only the seat can know.
pub struct RemotePipeline<'a> {
    tables: &'a Tables,
    connection: &'a Connection,
}

impl<'a> RemotePipeline<'a> {
    pub fn new(tables: &'a Tables, connection: &'a Connection) -> Self {
        Self { tables, connection }
    }
}

impl PipelineView for RemotePipeline<'_> {
    fn tables(&self) -> &Tables {
        self.tables
    }

    fn takes(&self, key: LoneKey) -> bool {
        self.connection.takes(key)
    }
}

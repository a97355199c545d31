//! The socket of an instance, which is a process that opens the windows of other launches.

use std::io::{self, ErrorKind, IoSlice, IoSliceMut};
use std::mem::MaybeUninit;
use std::os::fd::AsFd;
use std::os::unix::net::{UnixListener, UnixStream};
use std::time::Duration;

use rustix::io::retry_on_intr;
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer, SendAncillaryMessage,
    SendFlags,
};

use super::listener::{NamesLock, listen};
use super::{ServerStream, SocketFolder, StreamError};
use crate::protocol::Message;

/// No file of a session ends so, whatever its name.
const INSTANCE_SUFFIX: &str = ".instance";

/// What a launch has found under an instance's key.
pub enum Instance {
    Running(InstanceStream, InstanceFile),
    /// There was none, so this process is the instance now.
    Claimed(InstanceListener, InstanceFile),
}

impl Instance {
    /// Of several launches at once, one claims the key and the others connect to it.
    pub fn find_or_claim(folder: SocketFolder, key: u64) -> Result<Self, StreamError> {
        let name = format!("{key:016x}{INSTANCE_SUFFIX}");
        let lock = NamesLock::take(&folder)?;
        if let Some(socket) = folder.connect_to(&name)? {
            let inode = folder.inode(&name);
            drop(lock);
            return Ok(Self::Running(InstanceStream::new(socket)?, InstanceFile { folder, name, inode }));
        }
        remove_dead(&folder);
        let socket = listen(&folder, &name)?;
        socket.set_nonblocking(false)?;
        let inode = folder.inode(&name);
        drop(lock);
        Ok(Self::Claimed(InstanceListener(socket), InstanceFile { folder, name, inode }))
    }
}

/// An instance that was killed leaves its socket, and after an upgrade no launch has its key again.
fn remove_dead(folder: &SocketFolder) {
    for key in folder.names(INSTANCE_SUFFIX) {
        let name = format!("{key}{INSTANCE_SUFFIX}");
        if matches!(folder.connect_to(&name), Ok(None)) {
            folder.remove(&name);
        }
    }
}

/// The socket of one instance, as an entry in the folder.
pub struct InstanceFile {
    folder: SocketFolder,
    name: String,
    inode: Option<u64>,
}

impl InstanceFile {
    /// Frees the key, unless another instance has taken it meanwhile.
    pub fn remove(&self) {
        if let Ok(_lock) = NamesLock::take(&self.folder)
            && self.folder.inode(&self.name) == self.inode
        {
            self.folder.remove(&self.name);
        }
    }
}

/// Connections wait on this from the claim on, until somebody accepts them.
pub struct InstanceListener(UnixListener);

impl InstanceListener {
    /// Waits for a launch. One of another user is an error.
    pub fn accept(&self) -> Result<InstanceStream, StreamError> {
        let (socket, _) = self.0.accept()?;
        InstanceStream::new(socket)
    }
}

/// Either end of a connection between a launch and an instance. It carries messages as a session's does, and
/// can also pass a session's socket.
pub struct InstanceStream(ServerStream);

impl InstanceStream {
    fn new(socket: UnixStream) -> Result<Self, StreamError> {
        ServerStream::new(socket).map(Self)
    }

    /// The process at the other end.
    pub fn pid(&self) -> u32 {
        self.0.pid()
    }

    /// Another handle on the connection, to write to while this one is read.
    pub fn writer(&self) -> Result<Self, StreamError> {
        Self::new(self.0.writer()?)
    }

    pub fn send(&mut self, message: &impl Message) -> Result<(), StreamError> {
        self.0.send_any(message)
    }

    pub fn receive<M: Message>(&mut self, timeout: Option<Duration>) -> Result<M, StreamError> {
        self.0.receive_any(timeout)
    }

    /// Passes the way to a server that nothing has been read from. Reading a message would discard it, so the
    /// other end has to have read all that was sent before.
    pub fn send_session(&self, session: &ServerStream) -> io::Result<()> {
        let descriptors = [session.as_fd()];
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
        let mut control = SendAncillaryBuffer::new(&mut space);
        control.push(SendAncillaryMessage::ScmRights(&descriptors));
        // A descriptor can only travel with some data.
        let data = [IoSlice::new(&[0])];
        retry_on_intr(|| rustix::net::sendmsg(&self.0, &data, &mut control, SendFlags::NOSIGNAL))?;
        Ok(())
    }

    pub fn receive_session(&self) -> Result<ServerStream, StreamError> {
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
        let mut control = RecvAncillaryBuffer::new(&mut space);
        let mut byte = [0];
        let mut data = [IoSliceMut::new(&mut byte)];
        retry_on_intr(|| rustix::net::recvmsg(&self.0, &mut data, &mut control, RecvFlags::CMSG_CLOEXEC))
            .map_err(io::Error::from)?;
        let descriptor = control.drain().find_map(|message| match message {
            RecvAncillaryMessage::ScmRights(mut descriptors) => descriptors.next(),
            _ => None,
        });
        let missing = || io::Error::new(ErrorKind::UnexpectedEof, "its socket was not passed");
        ServerStream::new(descriptor.ok_or_else(missing)?.into())
    }
}

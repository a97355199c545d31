//! The pager against a real sshd, in both clients.

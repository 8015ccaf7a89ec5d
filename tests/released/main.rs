//! What commit e84ad11 released, and in `eda04f3/` what that commit added. These files are frozen:
//! they pass on their commit, and must pass on every later one without a change. A later release gets
//! a folder of its own, and a line here.

mod command;
mod eda04f3;
mod library;
mod samples;

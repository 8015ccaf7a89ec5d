//! What commit e84ad11 released. These files are frozen: they pass on that commit, and must pass on
//! every later one without a change. A later release gets files of its own.

mod command;
mod library;
mod samples;

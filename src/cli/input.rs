//! Loads the files named on the command line.

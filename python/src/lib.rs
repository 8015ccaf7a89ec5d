//! The module `mpx._core`, which passes calls and numbers between Python and the library.
//!
//! Most results cross as the library's JSON, and the Python files in `mpx/` give them their types. The signatures
//! are in `mpx/_core.pyi`.

#![forbid(unsafe_code)]

mod analysis;
mod commands;
mod cross_check;
mod errors;
mod files;
mod job;
mod matrix;
mod numbers;
mod report;
mod runs;
mod search;
mod size;
mod system;
mod threads;
mod timetable;
mod timing;

#[pyo3::pymodule(name = "_core")]
mod module {
    #[pymodule_export]
    use crate::{
        analysis::{Analysis, claim_ids, claim_text, quantities, report},
        commands::{catalogue, coq_proof, cycles, main, reversal, simulate, walk},
        cross_check::{check, check_timetable, check_timing},
        files::{duration, end_columns, read, read_event_graph, read_graph, write},
        job::Job,
        matrix::Matrix,
        numbers::number,
        search::{merge, search, search_report},
        size::Front,
        system::{System, generate, generate_graph},
        threads::after_fork,
        timetable::Timetable,
        timing::{EventGraph, Timing},
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}

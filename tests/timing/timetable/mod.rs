//! Periodic timetables: the library against plain stepping, the readers, and `mpx timetable`.

mod agreement;
mod reference;

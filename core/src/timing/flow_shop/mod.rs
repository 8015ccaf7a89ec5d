//! Flow shops: every job passes every machine, and all keep their order.

mod arcs;
mod results;
mod shop;

pub use shop::FlowShop;

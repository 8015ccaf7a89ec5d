//! What a caller says about the model in a file: that it is a flow shop, and how large its buffers are.

use std::collections::HashSet;
use std::str::FromStr;

use super::error::{ReadError, Result, quoted};
use super::number::parse_number;
use crate::claims::did_you_mean;
use crate::timing::{Dataflow, FlowShop};

/// How to build an event graph from a flow shop or a dataflow graph.
///
/// ```
/// use mpx::formats::{ReadOptions, read_event_graphs};
///
/// let mut options = ReadOptions::default();
/// options.model.flow_shop = true;
/// options.model.buffers.push("saw=0".parse()?);
/// let graph = read_event_graphs("job,saw,drill\nleg,3,6\ntop,5,2\n", &options)?.graphs.remove(0)?;
/// assert_eq!(graph.flow_shop().and_then(|shop| shop.buffer(0)), Some(0));
/// # Ok::<(), mpx::formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModelOptions {
    /// Whether the file holds the processing times of a flow shop. Taillard's files need not say so.
    pub flow_shop: bool,
    /// The most jobs in a flow shop at once.
    pub pallets: Option<u64>,
    /// Bounds on the buffers of a flow shop or the channels of a dataflow graph.
    pub buffers: Vec<Buffer>,
    /// Whether the `bufferSize` of a channel in SDF3's XML bounds it, unless `buffers` names it.
    pub file_buffers: bool,
}

/// The size of a channel, or the places behind a machine. It is written `NAME=SIZE`, or `SIZE`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Buffer {
    /// The channel or machine, by name or else by its number from 1. `None` stands for all that no other
    /// bound names: every machine but the last, or every channel between two actors.
    pub name: Option<String>,
    /// Tokens or places.
    pub size: u64,
}

impl FromStr for Buffer {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Buffer> {
        let (name, size) = match text.rsplit_once('=') {
            Some((name, size)) => (Some(name.trim().to_owned()), size.trim()),
            None => (None, text.trim()),
        };
        let count = parse_number(size).ok().and_then(|size| size.as_count());
        let size = count.ok_or_else(|| {
            ReadError::new(format!(
                "a buffer is SIZE or NAME=SIZE with a whole number, 0 or more, but {} is none",
                quoted(size)
            ))
        })?;
        Ok(Buffer { name, size })
    }
}

impl ModelOptions {
    /// Refuses what has no meaning for a plain list of arcs.
    pub(super) fn check_unused(&self) -> Result<()> {
        let flag = match self {
            _ if self.pallets.is_some() => "--pallets needs a flow shop",
            _ if !self.buffers.is_empty() => "--buffer needs a flow shop or a dataflow graph",
            _ if self.file_buffers => "--file-buffers needs a dataflow graph",
            _ => return Ok(()),
        };
        Err(ReadError::new(format!(
            "{flag}, but this is read as a list of arcs; a table of processing times needs --flow-shop"
        )))
    }

    pub(super) fn bound_shop(&self, mut shop: FlowShop) -> Result<FlowShop> {
        if self.file_buffers {
            return Err(ReadError::new(
                "--file-buffers needs a dataflow graph; give the places of a flow shop with --buffer",
            ));
        }
        if let Some(pallets) = self.pallets {
            shop = shop
                .with_pallets(pallets)
                .map_err(|error| refused("--pallets", error))?;
        }
        let names: Vec<&str> = shop.machines().iter().map(String::as_str).collect();
        let sizes = self.sizes("machine", &names, |machine| machine + 1 < names.len())?;
        sizes.into_iter().try_fold(shop, |shop, (machine, places)| {
            shop.with_buffer(machine, places)
                .map_err(|error| refused("--buffer", error))
        })
    }

    pub(super) fn bound_channels(&self, dataflow: Dataflow) -> Result<Dataflow> {
        if self.pallets.is_some() {
            return Err(ReadError::new(
                "--pallets needs a flow shop; bound a channel of a dataflow graph with --buffer CHANNEL=SIZE",
            ));
        }
        let channels = dataflow.channels();
        let names: Vec<&str> = channels
            .iter()
            .map(|channel| channel.name.as_str())
            .collect();
        let is_open = |index: usize| {
            let channel = &channels[index];
            channel.from != channel.to && channel.size.is_none()
        };
        let sizes = self.sizes("channel", &names, is_open)?;
        sizes
            .into_iter()
            .try_fold(dataflow, |dataflow, (channel, size)| {
                dataflow
                    .with_buffer(channel, size)
                    .map_err(|error| refused("--buffer", error))
            })
    }

    /// The size of each of the `names` that gets one. A size without a name is for those that are open.
    fn sizes(
        &self,
        noun: &str,
        names: &[&str],
        is_open: impl Fn(usize) -> bool,
    ) -> Result<Vec<(usize, u64)>> {
        let (mut sizes, mut given, mut general) = (Vec::new(), HashSet::new(), None);
        for Buffer { name, size } in &self.buffers {
            let index = name
                .as_deref()
                .map(|name| find(noun, names, name))
                .transpose()?;
            if !given.insert(index) {
                let subject = index.map_or(format!("every {noun}"), |index| quoted(names[index]));
                return Err(refused("--buffer", format!("{subject} is given two sizes")));
            }
            match index {
                Some(index) => sizes.push((index, *size)),
                None => general = Some(*size),
            }
        }
        let others =
            (0..names.len()).filter(|&index| is_open(index) && !given.contains(&Some(index)));
        sizes.extend(others.filter_map(|index| Some((index, general?))));
        Ok(sizes)
    }
}

fn find(noun: &str, names: &[&str], name: &str) -> Result<usize> {
    let mut named = (0..names.len()).filter(|&index| names[index] == name);
    let number = name
        .parse()
        .ok()
        .filter(|number| (1..=names.len()).contains(number));
    let cause = match (named.next(), named.next(), number) {
        (Some(index), None, _) => return Ok(index),
        (None, _, Some(number)) => return Ok(number - 1),
        (Some(index), Some(_), _) => format!(
            "several {noun}s are named {}; give the number of one, such as {}",
            quoted(name),
            index + 1
        ),
        (None, _, None) => {
            let mut shown: Vec<String> = names.iter().take(8).map(|name| quoted(name)).collect();
            shown.extend((names.len() > 8).then(|| "…".into()));
            format!(
                "there is no {noun} {} among {}{}",
                quoted(name),
                shown.join(", "),
                did_you_mean(name, names.iter().copied()).trim_end_matches('.')
            )
        }
    };
    Err(refused("--buffer", cause))
}

fn refused(flag: &str, cause: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!("{flag}: {cause}"))
}

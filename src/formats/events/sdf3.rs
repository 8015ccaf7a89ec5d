//! Synchronous and cyclo-static dataflow graphs in the XML of SDF3.
//!
//! One pass collects the elements that matter, each known by its name and its parent's, since a file
//! may also describe an architecture and a mapping. Names are resolved afterwards, so the order of the
//! elements plays no part. No entity is resolved but the five of XML itself.

use std::collections::HashMap;

use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesStart, Event};

use crate::Number;
use crate::formats::arcs::count;
use crate::formats::decode::is_blank;
use crate::formats::draft::{Context, Unplaced};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits::{MAX_DEPTH, MAX_NODES, grouped};
use crate::timing::{Channel, Dataflow, EventGraph, Phases, Refusal};

/// The attributes of an element that are looked at.
const MAX_ATTRIBUTES: usize = 100;

pub(super) fn is_xml(text: &str) -> bool {
    let start = text.trim_start_matches(is_blank);
    ["<?xml", "<sdf3", "<!"]
        .iter()
        .any(|mark| start.starts_with(mark))
}

/// An element with its attributes, and those inside it that matter.
struct Element {
    tag: String,
    offset: usize,
    attributes: Vec<(String, String)>,
    children: Vec<Element>,
}

impl Element {
    fn of(tag: &BytesStart<'_>, offset: usize) -> Result<Element> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes().take(MAX_ATTRIBUTES) {
            let attribute = attribute.map_err(|error| malformed(offset, error))?;
            let value =
                unescape(&attribute.value).map_err(|_| own_entity(offset, &attribute.value))?;
            attributes.push((
                attribute.key.local_name().as_ref().into(),
                value.trim().into(),
            ));
        }
        let tag = tag.local_name().as_ref().into();
        Ok(Element {
            tag,
            offset,
            attributes,
            children: Vec::new(),
        })
    }

    fn get(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(key, _)| key == name);
        found.map(|(_, value)| value.as_str())
    }

    fn required(&self, name: &str) -> Result<&str> {
        let value = self.get(name).filter(|value| !value.is_empty());
        value.ok_or_else(|| self.error(format!("the attribute `{name}` is missing")))
    }

    fn all<'a>(&'a self, tag: &'a str) -> impl DoubleEndedIterator<Item = &'a Element> + Clone {
        self.children.iter().filter(move |child| child.tag == tag)
    }

    fn error(&self, cause: impl Into<String>) -> ReadError {
        let name = self
            .get("name")
            .or(self.get("actor"))
            .or(self.get("channel"))
            .map(quoted)
            .unwrap_or_default();
        ReadError::at(self.offset, cause).within(format!("{} {name}", self.tag).trim_end())
    }
}

fn malformed(offset: usize, error: impl ToString) -> ReadError {
    let cause: String = error
        .to_string()
        .replace(char::is_control, " ")
        .chars()
        .take(200)
        .collect();
    ReadError::at(offset, format!("the XML is not well formed: {cause}"))
}

fn own_entity(offset: usize, text: &str) -> ReadError {
    let cause = format!(
        "{} needs an entity, and mpx resolves none; write the text out, and & as &amp;",
        quoted(text)
    );
    ReadError::at(offset, cause)
}

fn matters(parent: &str, tag: &str) -> bool {
    matches!(
        (parent, tag),
        ("sdf3", "applicationGraph")
            | (
                "applicationGraph",
                "sdf" | "csdf" | "sdfProperties" | "csdfProperties"
            )
            | ("sdf" | "csdf", "actor" | "channel")
            | ("actor", "port")
            | (
                "sdfProperties" | "csdfProperties",
                "actorProperties" | "channelProperties"
            )
            | ("actorProperties", "processor")
            | ("processor", "executionTime")
            | ("channelProperties", "bufferSize")
    )
}

/// The root element.
fn parse(text: &str) -> Result<Element> {
    let (mut reader, mut open, mut root) = (
        quick_xml::Reader::from_str(text),
        Vec::<Element>::new(),
        None,
    );
    reader.config_mut().expand_empty_elements = true;
    loop {
        let offset = reader.buffer_position() as usize;
        match reader
            .read_event()
            .map_err(|error| malformed(offset, error))?
        {
            Event::Start(_) if root.is_some() => {
                return Err(malformed(offset, "it has a second root element"));
            }
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err(ReadError::at(
                    offset,
                    format!("the XML is nested deeper than the limit of {MAX_DEPTH}"),
                ));
            }
            Event::Start(tag) => open.push(Element::of(&tag, offset)?),
            Event::End(_) => match (open.pop(), open.last_mut()) {
                (Some(element), Some(parent)) if matters(&parent.tag, &element.tag) => {
                    parent.children.push(element)
                }
                (element, None) => root = element,
                _ => {}
            },
            Event::GeneralRef(entity)
                if !entity.is_char_ref() && resolve_xml_entity(&entity).is_none() =>
            {
                return Err(own_entity(offset, &format!("&{};", &*entity)));
            }
            Event::Eof => {
                return root.ok_or_else(|| {
                    ReadError::at(offset, "the file is cut off: its XML ends early")
                });
            }
            _ => {}
        }
    }
}

/// Reads lists with a number for each phase, in which `3*7` stands for `7,7,7`. In Kiter's files, the
/// phases before a `;` run once.
struct Lists {
    /// The entries that the lists of the file may still have.
    room: usize,
}

impl Lists {
    fn read<T: Clone>(
        &mut self,
        element: &Element,
        name: &str,
        mut entry: impl FnMut(&str) -> Unplaced<T>,
    ) -> Result<Phases<T>> {
        let text = element.required(name)?;
        let (initial, periodic) = text.split_once(';').unwrap_or(("", text));
        let initial = match initial.trim() {
            "" => Vec::new(),
            initial => self.entries(element, initial, &mut entry)?,
        };
        Ok(Phases::new(
            initial,
            self.entries(element, periodic, entry)?,
        ))
    }

    fn entries<T: Clone>(
        &mut self,
        element: &Element,
        text: &str,
        mut entry: impl FnMut(&str) -> Unplaced<T>,
    ) -> Result<Vec<T>> {
        let mut list = Vec::new();
        for item in text.split(',') {
            let (repeats, item) = item.split_once('*').unwrap_or(("1", item));
            let repeats = count(repeats.trim(), "the number before `*` is")
                .map_err(|cause| element.error(cause))?;
            if repeats == 0 {
                return Err(element.error("the number before `*` is 0"));
            }
            let room = usize::try_from(repeats)
                .ok()
                .and_then(|repeats| self.room.checked_sub(repeats));
            self.room = room.ok_or_else(|| {
                element.error(format!(
                    "the file lists more than the limit of {} phases",
                    grouped(MAX_NODES)
                ))
            })?;
            let item = entry(item.trim()).map_err(|cause| element.error(cause))?;
            list.extend(std::iter::repeat_n(item, repeats as usize));
        }
        Ok(list)
    }
}

/// The element of each name.
fn by_name<'a>(
    elements: impl Iterator<Item = &'a Element>,
    key: &str,
) -> Result<HashMap<&'a str, (usize, &'a Element)>> {
    let mut found = HashMap::new();
    for (index, element) in elements.enumerate() {
        if found
            .insert(element.required(key)?, (index, element))
            .is_some()
        {
            return Err(element.error("this name is given twice"));
        }
    }
    Ok(found)
}

/// The execution times of the last processor that is marked `default`, or of the only one.
fn execution_time<'a>(actor: &Element, properties: Option<&'a Element>) -> Result<&'a Element> {
    let missing = || actor.error("it has no `executionTime` among the `actorProperties`");
    let properties = properties.ok_or_else(missing)?;
    let mut processors = properties.all("processor");
    let marked = processors
        .clone()
        .rfind(|processor| matches!(processor.get("default"), Some("true" | "1")));
    if marked.is_none() && processors.clone().count() > 1 {
        return Err(
            properties.error("it has several processors, and none is marked default=\"true\"")
        );
    }
    let time = marked
        .or(processors.next())
        .and_then(|processor| processor.all("executionTime").next_back());
    time.ok_or_else(missing)
}

/// Bounds each channel whose `properties` give a `bufferSize`, if the caller asks for that.
fn with_file_buffers<'a>(
    mut dataflow: Dataflow,
    properties: impl Iterator<Item = &'a Element>,
    context: &mut Context<'_>,
) -> Result<Dataflow> {
    let size =
        |element: &'a Element| Some((element, element.all("bufferSize").next_back()?.get("sz")?));
    let sizes: Vec<_> = properties.filter_map(size).collect();
    if !context.options.model.file_buffers {
        if !sizes.is_empty() {
            context.description += ", without its buffer sizes";
            context
                .notes
                .push("`bufferSize` bounds a channel only with --file-buffers".into());
        }
        return Ok(dataflow);
    } else if sizes.is_empty() {
        return Err(ReadError::new(
            "--file-buffers: no channel has a `bufferSize` with `sz` (the `size` of a channel is that \
             of one token); give sizes with --buffer CHANNEL=SIZE",
        ));
    }
    let names = dataflow
        .channels()
        .iter()
        .map(|channel| channel.name.clone());
    let channels: HashMap<String, usize> = names.zip(0..).collect();
    for (element, size) in sizes {
        let channel = channels.get(element.required("channel")?);
        let &channel = channel.ok_or_else(|| element.error("there is no channel of this name"))?;
        let size = count(size, "the size of a buffer is").map_err(|cause| element.error(cause))?;
        // A channel to the actor itself holds its state. In a buffer of just that size it would deadlock.
        let Channel { from, to, .. } = dataflow.channels()[channel];
        if from != to {
            let bounded = dataflow.with_buffer(channel, size);
            dataflow = bounded.map_err(|error| element.error(error.to_string()))?;
        }
    }
    context.description += ", with its buffer sizes";
    Ok(dataflow)
}

pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<EventGraph> {
    let root = parse(text)?;
    let sections = || {
        root.all("applicationGraph")
            .flat_map(|application| &application.children)
    };
    let graphs: Vec<_> = sections()
        .filter(|section| matches!(&*section.tag, "sdf" | "csdf"))
        .collect();
    let graph = match graphs[..] {
        [graph] if graph.all("actor").next().is_some() => graph,
        [graph] => return Err(graph.error("the graph has no actor")),
        [_, second, ..] => return Err(second.error("this is a second graph; a file holds one")),
        [] => return Err(root.error(
            "of XML, mpx reads only an `sdf` or `csdf` graph in the `applicationGraph` of `sdf3`",
        )),
    };
    if context.options.min_plus {
        return Err(ReadError::new(super::NOT_MIN_PLUS));
    }
    let kind = if graph.tag == "sdf" {
        "synchronous"
    } else {
        "cyclo-static"
    };
    context.description = format!("a {kind} dataflow graph in SDF3's XML");
    if context.options.transpose {
        return Err(ReadError::new(
            "the channels of a dataflow graph cannot be transposed",
        ));
    }

    let named_actors = by_name(graph.all("actor"), "name")?;
    let properties = || sections().flat_map(|section| section.all("actorProperties"));
    if let Some(stray) = properties().find(|element| {
        element
            .get("actor")
            .is_some_and(|name| !named_actors.contains_key(name))
    }) {
        return Err(stray.error("there is no actor of this name"));
    }
    let properties = by_name(properties(), "actor")?;
    let (mut lists, mut actors, mut ports) = (Lists { room: MAX_NODES }, Vec::new(), Vec::new());
    for actor in graph.all("actor") {
        let name = actor.required("name")?;
        let time = execution_time(actor, properties.get(name).map(|found| found.1))?;
        let times = lists.read(time, "time", |text| match context.entry(text)? {
            Some(time) if time.is_finite() && time >= Number::ZERO => Ok(time),
            _ => Err(format!(
                "an execution time is a number, 0 or more, but {} is not",
                quoted(text)
            )),
        })?;
        context.units.notation.is_decimal |= time.required("time")?.contains('.');
        let rates = actor
            .all("port")
            .map(|port| lists.read(port, "rate", |text| count(text, "a rate is")));
        let rates: Vec<Phases<u64>> = rates.collect::<Result<_>>()?;
        ports.push((by_name(actor.all("port"), "name")?, rates));
        actors.push((name.into(), times));
    }

    let end = |channel: &Element, side: &str, direction: &str| {
        let (actor, port) = (
            channel.required(&format!("{side}Actor"))?,
            channel.required(&format!("{side}Port"))?,
        );
        let found = named_actors.get(actor);
        let &(index, _) =
            found.ok_or_else(|| channel.error(format!("there is no actor {}", quoted(actor))))?;
        let (named_ports, rates) = &ports[index];
        let (actor, found, port) = (quoted(actor), named_ports.get(port), quoted(port));
        match found {
            None => Err(channel.error(format!("the actor {actor} has no port {port}"))),
            Some((_, element)) if element.required("type")? != direction => Err(channel.error(
                format!("the port {port} of {actor} is not of the type `{direction}`"),
            )),
            Some(&(place, _)) => Ok((index, rates[place].clone())),
        }
    };
    let elements: Vec<&Element> = graph.all("channel").collect();
    let channels = elements.iter().zip(1..).map(|(&channel, number)| {
        let tokens = count(
            channel.get("initialTokens").unwrap_or("0"),
            "the initial tokens are",
        );
        Ok(Channel::new(
            channel
                .get("name")
                .map_or(format!("{number}"), String::from),
            end(channel, "src", "out")?,
            end(channel, "dst", "in")?,
            tokens.map_err(|cause| channel.error(cause))?,
        ))
    });
    let channels = channels.collect::<Result<Vec<_>>>()?;
    let dataflow = Dataflow::balanced(actors, channels).map_err(|refusal| match refusal {
        Refusal::Actor(actor, cause) => graph.all("actor").nth(actor).unwrap_or(graph).error(cause),
        Refusal::Inconsistent(channel) => elements[channel].error(Refusal::INCONSISTENT),
        Refusal::TooLarge(cause) => graph.error(cause),
    })?;
    let properties = sections().flat_map(|section| section.all("channelProperties"));
    let dataflow = with_file_buffers(dataflow, properties, context)?;
    let dataflow = context.options.model.bound_channels(dataflow)?;
    let expanded = dataflow
        .event_graph()
        .map_err(|error| graph.error(error.to_string()))?
        .with_notation(context.units.notation);
    let name = root
        .all("applicationGraph")
        .find_map(|application| application.get("name"))
        .or(graph.get("name"));
    Ok(name.into_iter().fold(expanded, EventGraph::with_name))
}

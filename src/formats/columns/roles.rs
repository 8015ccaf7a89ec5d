//! What a column can stand for, and the headings that say so.
//!
//! Every command and every source of tables takes its roles from here.

use std::str::FromStr;

use crate::formats::error::{ReadError, quoted};

/// What a column stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Role {
    /// Its name in `--columns` and in reports.
    pub(crate) name: &'static str,
    /// Headings in groups, each of words in lower case and without spaces. A column of an earlier group
    /// wins over one of a later group, and two of the same group leave doubt.
    pub(in crate::formats) headings: &'static [&'static str],
    /// Words that give the role to any heading that starts or ends with them, as in `From station`.
    pub(super) words: &'static str,
}

const fn role(name: &'static str, headings: &'static [&'static str]) -> Role {
    Role {
        name,
        headings,
        words: "",
    }
}

/// The cause of an arc, or the node that an edge leaves.
pub(crate) const FROM: Role = Role {
    words: "from source src origin tail von",
    ..role("from", &["from", "source src origin tail von"])
};
/// The effect of an arc, or the node that an edge enters.
pub(crate) const TO: Role = Role {
    words: "to target dst dest destination head nach",
    ..role("to", &["to", "target dst dest destination tgt head nach"])
};
/// The delay of an arc. `--columns` also takes it as `weight`.
pub(crate) const DELAY: Role = role("delay", &["weight", "delay", "duration", "time"]);
/// The trains, pallets or registers on an arc.
pub(crate) const TOKENS: Role = role(
    "tokens",
    &["tokens", "token", "marking marken jetons", CARRIERS],
);
/// What tokens are in the user's world.
pub(in crate::formats) const CARRIERS: &str = "trains pallets registers vehicles kanbans carriers buses trams trucks agvs regs flipflops züge paletten";
/// What a user calls an arc.
pub(crate) const NAME: Role = role("name", &["name", "arcname activityname"]);
/// The kind of an arc or an event, such as `drive` or `departure`.
pub(crate) const TYPE: Role = role("type", &["type", "kind activitytype eventtype"]);
/// What one more token on an arc costs.
pub(crate) const COST: Role = role("cost", &["cost", "costs price unitcost costpertoken"]);
/// The most tokens that may be added to an arc.
pub(crate) const LIMIT: Role = role("limit", &["limit"]);
/// The least time that an activity takes.
pub(crate) const MINIMUM: Role = role(
    "minimum",
    &[
        "minimum",
        "min lowerbound lower mintime minimumtime minduration",
        "duration delay",
    ],
);
/// The longest time that an activity may take.
pub(crate) const MAXIMUM: Role = role(
    "maximum",
    &[
        "maximum",
        "max upperbound upper maxtime maximumtime maxduration",
    ],
);
/// The event that a row speaks of.
pub(crate) const EVENT: Role = role("event", &["event", "eventindex eventname", "name"]);
/// When an event is due.
pub(crate) const TIME: Role = role("time", &["time", "scheduled scheduledtime"]);
/// Where an event takes place.
pub(crate) const STOP: Role = role("stop", &["stop", "station bahnhof"]);
/// The line that an event belongs to.
pub(crate) const LINE: Role = role("line", &["line", "linie route service", "train zug"]);
/// The round that a row speaks of.
pub(crate) const ROUND: Role = role("round", &["round", "iteration k"]);

const ROLES: [Role; 15] = [
    FROM, TO, DELAY, TOKENS, TYPE, NAME, COST, LIMIT, MINIMUM, MAXIMUM, EVENT, TIME, STOP, LINE,
    ROUND,
];

/// The columns that a caller gives roles to, as `--columns` does.
///
/// ```
/// let mut options = mpx::formats::ReadOptions::default();
/// options.columns = "delay=cost,tokens=time".parse()?;
/// let table = "from,to,cost,time\na,a,9,2\n";
/// let graph = mpx::formats::read_event_graphs(table, &options)?.graphs.remove(0)?;
/// assert_eq!(graph.arc(0).tokens, 2);
/// # Ok::<(), mpx::formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Columns(Vec<(Role, String)>);

impl Columns {
    /// Gives a role to the column with this heading, or with this number from 1. An empty `column` says
    /// that no column has the role.
    ///
    /// # Errors
    /// If there is no such role, or it has a column already.
    pub fn with(mut self, role: &str, column: &str) -> Result<Self, ReadError> {
        let name = role.trim().to_lowercase();
        let is_meant = |role: &Role| role.name == name || (*role == DELAY && name == "weight");
        let Some(role) = ROLES.into_iter().find(is_meant) else {
            let (name, roles) = (quoted(role), ROLES.map(|role| role.name).join(", "));
            return Err(ReadError::new(format!(
                "{name} is no role of a column; the roles are {roles}"
            )));
        };
        if self.of(role).is_some() {
            return Err(ReadError::new(format!(
                "`{}` is given two columns",
                role.name
            )));
        }
        self.0.push((role, column.trim().to_owned()));
        Ok(self)
    }

    /// Whether no column is given a role.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(in crate::formats) fn of(&self, role: Role) -> Option<&str> {
        let found = self.0.iter().find(|(given, _)| *given == role);
        found.map(|(_, column)| column.as_str())
    }
}

/// Reads a list such as `from=Origin,delay=Run time,tokens=4`. A heading may hold commas.
impl FromStr for Columns {
    type Err = ReadError;

    fn from_str(list: &str) -> Result<Self, ReadError> {
        let mut pairs: Vec<(&str, String)> = Vec::new();
        for piece in list.split(',') {
            match (piece.split_once('='), pairs.last_mut()) {
                (Some((role, column)), _) => pairs.push((role, column.into())),
                (None, Some((_, column))) => *column += &format!(",{piece}"),
                (None, None) => {
                    let found = quoted(piece);
                    return Err(ReadError::new(format!(
                        "expected ROLE=COLUMN, such as delay=minutes, but found {found}"
                    )));
                }
            }
        }
        pairs
            .iter()
            .try_fold(Self::default(), |columns, (role, column)| {
                columns.with(role, column)
            })
    }
}

//! The folders of TimPassLib and LinTim: which files they have, and what their configuration says.

use std::path::{Path, PathBuf};

use super::tables::unquoted;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::{Time, decode, read_file};
use crate::timing::TimeUnit;

pub(super) struct Folder {
    /// What it is, as in "a TimPassLib folder".
    pub(super) kind: &'static str,
    pub(super) activities: PathBuf,
    pub(super) times: PathBuf,
    /// It need not exist.
    pub(super) events: PathBuf,
    pub(super) config: Config,
}

const TIMPASSLIB: [&str; 3] = ["Activities.csv", "Timetable.csv", "Events.csv"];
const LINTIM: [&str; 3] = [
    "Activities-periodic.giv",
    "Timetable-periodic.tim",
    "Events-periodic.giv",
];

impl Folder {
    pub(super) fn find(path: &Path) -> Result<Folder> {
        // Each layout has its tables in one folder, and its configuration in one of a few places.
        let layouts: [(_, _, _, &[&str]); 3] = [
            (
                "a TimPassLib folder",
                path.to_owned(),
                TIMPASSLIB,
                &["Config.csv"],
            ),
            (
                "a LinTim data set",
                path.to_owned(),
                LINTIM,
                &["Config.cnf", "../basis/Config.cnf"],
            ),
            (
                "a LinTim data set",
                path.join("timetabling"),
                LINTIM,
                &["../basis/Config.cnf"],
            ),
        ];
        let found = layouts
            .into_iter()
            .find(|(_, folder, names, _)| folder.join(names[0]).exists());
        let Some((kind, folder, names, configs)) = found else {
            return Err(ReadError::new(format!(
                "{}: this folder has neither TimPassLib's {} nor LinTim's {}; for tables of your own, name the activities, and the events with --times",
                path.display(),
                TIMPASSLIB[0],
                LINTIM[0]
            )));
        };
        let file = configs
            .iter()
            .map(|name| folder.join(name))
            .find(|file| file.is_file());
        let mut config = Config {
            lacking: file.as_deref().unwrap_or(path).display().to_string(),
            ..Config::default()
        };
        if let Some(file) = file {
            config.unit = Some(TimeUnit::Minute);
            config.read(&file)?;
        }
        let [activities, times, events] = names.map(|name| folder.join(name));
        Ok(Folder {
            kind,
            activities,
            times,
            events,
            config,
        })
    }
}

/// The settings that matter here. Of several lines on one setting, the last counts.
#[derive(Default)]
pub(super) struct Config {
    pub(super) name: Option<String>,
    pub(super) period: Option<Time>,
    pub(super) unit: Option<TimeUnit>,
    /// Where the period should have been.
    pub(super) lacking: String,
    /// Those read so far.
    files: Vec<PathBuf>,
}

impl Config {
    /// Reads lines of `key; value`, and the files that they include.
    fn read(&mut self, path: &Path) -> Result<()> {
        // A data set is often copied without the global file that it includes, and files may include each other.
        let Some(real) = path
            .canonicalize()
            .ok()
            .filter(|real| real.is_file() && !self.files.contains(real))
        else {
            return Ok(());
        };
        self.files.push(real);
        let in_file = |error: ReadError| ReadError::new(format!("{}: {error}", path.display()));
        let bytes = read_file(path).map_err(in_file)?;
        let text = decode(&bytes, &mut Vec::new()).map_err(in_file)?;
        for (line, number) in text.replace("\r\n", "\n").split(['\n', '\r']).zip(1..) {
            let line = line.split('#').next().unwrap_or_default();
            // A spreadsheet may have saved the file with another separator.
            let separator = [';', '\t', ',', '|']
                .into_iter()
                .find(|&separator| line.contains(separator));
            let mut cells = line.split(separator.unwrap_or(' ')).map(unquoted);
            let (key, value) = (
                cells.find(|cell| !cell.is_empty()),
                cells.find(|cell| !cell.is_empty()),
            );
            let value = value.unwrap_or_default();
            match key.unwrap_or_default().to_lowercase().as_str() {
                "include" | "include_if_exists" => {
                    self.read(&path.with_file_name("").join(value))?
                }
                "ptn_name" => self.name = Some(value.into()),
                "time_units_per_minute" => {
                    let units = [("1", TimeUnit::Minute), ("60", TimeUnit::Second)];
                    self.unit = units
                        .into_iter()
                        .find(|unit| unit.0 == value)
                        .map(|unit| unit.1);
                }
                "period_length" => {
                    let cause = || {
                        format!(
                            "the period is {}, but must be a number above 0",
                            quoted(value)
                        )
                    };
                    let period = crate::formats::parse_number(value)
                        .ok()
                        .filter(|period| period.is_finite() && period.sign().is_gt());
                    self.period = Some(
                        period
                            .ok_or_else(|| in_file(ReadError::on_line(number, cause())))?
                            .into(),
                    );
                }
                _ => {}
            }
        }
        Ok(())
    }
}

//! What a report says of a flow shop, in jobs and machines.

use super::findings::TimingReport;
use super::route::Route;
use crate::Number;
use crate::plural::counted;
use crate::report::declared::{
    Block, Column, Datum, Field, RowKind, View, fact, integer, list, number, text, time,
};
use crate::report::escape::shortened;
use crate::report::terminal::fitting;
use crate::report::wording::listed;
use crate::timing::{FlowShop, Schedule};

fn is_shop(report: &TimingReport<'_>) -> bool {
    report.graph.flow_shop().is_some()
}

fn machines<'r>(report: &'r TimingReport<'_>) -> Option<Datum<'r>> {
    Some(list(report.graph.flow_shop()?.machines(), text))
}

/// The fields that describe the shop.
pub(super) fn headings<'a>() -> [Field<TimingReport<'a>>; 4] {
    let heading = Field::<TimingReport<'a>>::heading;
    [
        heading("jobs", |r| Some(list(r.graph.flow_shop()?.jobs(), text))),
        heading("machines", machines),
        heading("pallets", |r| {
            Some(integer(r.graph.flow_shop()?.pallets()?))
        }),
        heading("places", |r| {
            let places = buffers(r.graph.flow_shop()?);
            Some(list(places, |places| places.map_or(Datum::Null, integer)))
        }),
    ]
    .map(|field| field.when(is_shop))
}

pub(super) fn results<'a>() -> [Field<TimingReport<'a>>; 2] {
    let field = Field::<TimingReport<'a>>::new;
    [
        field("makespan", |r| Some(time(r.schedule()?.makespan()?))).says(|r, view| {
            let end = view.headline(&r.schedule()?.makespan()?);
            Some(vec![fact(
                "makespan",
                format!("{end}: the last job of round 1 is done then"),
            )])
        }),
        field("utilisation", |r| {
            Some(list(r.schedule()?.utilisation()?, number))
        })
        .per("machine")
        .says(|r, view| r.say_utilisation(view)),
    ]
    .map(|field| field.only_for(is_shop).needs("a flow shop: --flow-shop"))
}

pub(super) fn row_kind<'a>() -> RowKind<TimingReport<'a>> {
    let load = Column::<TimingReport<'a>>::quantity("load", |r| {
        let shop = r.graph.flow_shop()?;
        Some(list(0..shop.machines().len(), |machine| {
            time(shop.load(machine))
        }))
    });
    RowKind::new("machine", [Column::plain("machine", machines), load])
}

/// The places behind each machine but the last.
fn buffers(shop: &FlowShop) -> impl Iterator<Item = Option<u64>> + '_ {
    (0..shop.machines().len() - 1).map(|machine| shop.buffer(machine))
}

/// `20 jobs, 5 machines, 3 pallets, buffers of 2`.
pub(super) fn size(shop: &FlowShop) -> String {
    let mut parts = vec![
        counted(shop.jobs().len(), "job"),
        counted(shop.machines().len(), "machine"),
    ];
    parts.extend(shop.pallets().map(|pallets| counted(pallets, "pallet")));
    let buffers = Vec::from_iter(buffers(shop));
    match (buffers.iter().flatten().count(), buffers.first()) {
        (0, _) => {}
        (_, Some(&Some(places))) if buffers.iter().all(|&other| other == Some(places)) => {
            parts.push(format!("buffers of {places}"));
        }
        (count, _) => parts.push(counted(count, "bounded buffer")),
    }
    parts.join(", ")
}

/// A share to a tenth of a percent. It is rounded down, so that only a machine that never rests has 100%.
fn percent(share: &Number) -> String {
    let tenths = share.times(&1000.into()).floor().as_count().unwrap_or(0);
    match tenths % 10 {
        0 => format!("{}%", tenths / 10),
        rest => format!("{}.{rest}%", tenths / 10),
    }
}

impl TimingReport<'_> {
    fn say_utilisation(&self, view: &View) -> Option<Vec<Block<'_>>> {
        let (shop, schedule) = (self.graph.flow_shop()?, self.schedule()?);
        let shares = schedule.utilisation()?;
        let name = |machine: usize| shortened(&shop.machines()[machine], 30);
        // Where the list is cut, the busiest machines matter most.
        let mut busiest = Vec::from_iter(0..shares.len());
        busiest.sort_by(|&a, &b| shares[b].cmp(&shares[a]));
        let entry = |&machine: &usize| format!("{} {}", name(machine), percent(&shares[machine]));
        let words = fitting(view.width, |most| listed(busiest.iter().map(entry), most));
        let mut said = vec![fact("utilisation", words)];
        let is_machine = Route::new(self.graph, schedule.bottleneck())
            .machine()
            .is_some();
        if shares[busiest[0]] == Number::ONE && !is_machine {
            let full = name(busiest[0]);
            said.push(fact(
                "",
                format!("{full} never rests, so more pallets or places gain nothing"),
            ));
        }
        Some(said)
    }

    /// The machines that nothing holds to the cycle time. All operations of a machine have one rate.
    pub(super) fn faster_machines(&self, shop: &FlowShop, schedule: &Schedule) -> Option<String> {
        let (rho, rates) = (schedule.rho(), schedule.cycle_time());
        let first_slow = rates
            .iter()
            .position(|rate| *rate == rho)
            .filter(|&first| first > 0)?;
        let name = shortened(&shop.machines()[first_slow], 30);
        Some(format!(
            "the machines before {name} can run ahead, so that jobs pile up"
        ))
    }
}

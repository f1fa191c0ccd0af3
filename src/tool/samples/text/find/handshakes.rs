//! Which of a table's valid and ready columns gate its samples, and which tlast is theirs.

use crate::error::{Error, Result};
use crate::tool::samples::bytes::named;
use crate::tool::samples::names::{Handshake, Role, bare, role_of, stem_of};

/// What a signal's name says of the port that it belongs to.
#[derive(Clone, PartialEq, Eq)]
struct Owner<'a> {
    path: &'a str,
    stem: Vec<String>,
}

impl<'a> Owner<'a> {
    fn of(name: &'a str) -> Self {
        Self {
            path: name.rsplit_once(['/', '|']).map_or("", |(path, _)| path),
            stem: stem_of(name),
        }
    }

    /// The stem without a direction, or the number that Vivado gives a net whose name is taken.
    fn root(&self) -> &[String] {
        match self.stem.split_last() {
            Some((last, root)) if last == "in" || last == "out" || last.parse::<u8>().is_ok() => {
                root
            }
            _ => &self.stem,
        }
    }

    /// How unlike one of `ours` it is, if it is like any.
    fn distance(&self, ours: &[Self]) -> Option<u8> {
        let tests = [
            ours.contains(self),
            ours.iter().any(|our| our.stem == self.stem),
            self.stem.is_empty() || ours.iter().any(|our| our.root() == self.root()),
        ];
        (0..).zip(tests).find_map(|(distance, holds)| holds.then_some(distance))
    }
}

/// Whether two names start or end with the same word, as `i_data` and `i_valid` do.
fn share_an_end(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|name| bare(name).split('_').collect::<Vec<_>>());
    one.first() == other.first() || one.last() == other.last()
}

/// At most one of each kind, for the samples in `column`.
pub(crate) fn of(names: &[String], column: usize) -> Result<Vec<usize>> {
    let Some(name) = names.get(column) else { return Ok(Vec::new()) };
    let own = Owner::of(name);
    let signals =
        names.iter().filter(|name| !matches!(role_of(name), Role::Handshake(_) | Role::Index));
    let mut foreign: Vec<Owner> = signals.map(|name| Owner::of(name)).collect();
    foreign.retain(|other| *other != own && (other.path != own.path || !other.stem.is_empty()));
    // AXI4-Stream signals are named after their port, so one that is not belongs to another.
    let is_axi = |other: &str| {
        let [name, other] = [name, other].map(str::to_lowercase);
        name.contains("tdata") && (other.contains("tvalid") || other.contains("tready"))
    };

    let (mut chosen, mut ours) = (Vec::new(), vec![own]);
    for kind in [Handshake::Valid, Handshake::Ready, Handshake::Enable] {
        let mut candidates: Vec<(Option<u8>, usize)> = Vec::new();
        for (place, other) in names.iter().enumerate() {
            let owner = Owner::of(other);
            if role_of(other) != Role::Handshake(kind) || foreign.contains(&owner) {
                continue;
            }
            let is_active_low = owner.stem.last().is_some_and(|word| word == "n");
            let distance = owner.distance(&ours);
            match kind {
                // Samples with some valid beside them are hardly all valid.
                Handshake::Valid if !is_active_low && !is_axi(other) => {
                    let rank = 2 * distance.unwrap_or(3) + u8::from(!share_an_end(name, other));
                    candidates.push((Some(rank), place));
                }
                Handshake::Ready if distance.is_none() && is_axi(other) => {}
                _ => candidates.push((distance.map(|distance| 2 * distance), place)),
            }
        }
        candidates.sort_by_key(|&(rank, _)| rank.unwrap_or(u8::MAX));
        let Some((&(rank, nearest), others)) = candidates.split_first() else { continue };
        if rank.is_none() || others.iter().any(|&(other, _)| other == rank) {
            return Err(Error::input(
                format!("{} may or may not belong to {}", named(&names[nearest]), named(name)),
                "give --handshakes with the columns that are 1 in each row to keep, or \
                 --handshakes none",
            ));
        }
        chosen.push(nearest);
        ours.push(Owner::of(&names[nearest]));
        // The ready of another valid is not ours either.
        let others = others.iter().map(|&(_, place)| Owner::of(&names[place]));
        foreign.extend(others.filter(|other| !ours.contains(other)));
    }
    Ok(chosen)
}

/// The tlast of the samples in `column`, which `gates` gate, if just one can be theirs.
pub(crate) fn last_of(names: &[String], column: usize, gates: &[usize]) -> Option<usize> {
    let own = Owner::of(names.get(column)?);
    let is_nameless = own.stem.is_empty() && gates.is_empty();
    let ours: Vec<Owner> =
        gates.iter().filter_map(|&gate| Some(Owner::of(names.get(gate)?))).chain([own]).collect();
    let is_last = |&place: &usize| role_of(&names[place]) == Role::Handshake(Handshake::Last);
    let ranked =
        (0..names.len()).filter(is_last).filter(|&place| place != column).filter_map(|place| {
            let owner = Owner::of(&names[place]);
            // Unlike a ready, a tlast has the direction of its samples.
            let has_direction = owner.stem.last().is_some_and(|word| word == "in" || word == "out");
            let distance = owner.distance(&ours).filter(|&distance| distance < 2 || !has_direction);
            Some((distance.or(is_nameless.then_some(u8::MAX))?, place))
        });
    let ranked: Vec<(u8, usize)> = ranked.collect();
    let &(nearest, place) = ranked.iter().min()?;
    (ranked.iter().filter(|(distance, _)| *distance == nearest).count() == 1).then_some(place)
}

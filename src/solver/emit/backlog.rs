//! Emitting beside the search. A full relaxation takes far longer to solve than its node takes to
//! bound, so the search only notes what each one needs, and another thread works through the notes.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};

use super::origin::{Branching, Origin, Reason};
use super::relaxation_solver::RelaxationSolver;
use super::relaxations::Relaxations;
use crate::clock::Deadline;
use crate::formulation::relaxation::{Cuts, ModeCut};
use crate::lp::{LpSolution, LpStatus};
use crate::model::{Region, Split};
use crate::solver::SolveError;
use crate::solver::tree::{Fate, Observer, RelaxationResult, TreeNode};

/// Notes of this size stand for gigabytes of files.
const MOST_BYTES: usize = 100 << 20;

/// The search's end of the queue.
pub struct Backlog<'a> {
    notes: Sender<Note>,
    load: &'a Load,
}

#[derive(Default)]
struct Load {
    bytes: AtomicUsize,
    /// It stays full, so that no node is written without its parent.
    is_full: AtomicBool,
    /// How many relaxations the search has offered.
    offered: AtomicU64,
    /// The highest id of those that were taken.
    last_id: AtomicU64,
}

enum Note {
    Relaxation(Job),
    Node(TreeNode),
    Fate(u64, Fate),
}

struct Job {
    id: u64,
    step: Option<Step>,
    slot_count: Option<usize>,
    cuts: Cuts,
    incumbent: Option<f64>,
}

/// A [`Branching`] that owns its splits.
struct Step {
    parent: u64,
    inherited: Vec<Split>,
    splits: Vec<Split>,
    reason: Reason,
    cuts_assume_full_power: bool,
}

impl Backlog<'_> {
    /// Runs `search`, and then waits for its files until the deadline. With its result comes a
    /// warning if some are missing, or the error that ended the writing.
    pub fn beside<T>(
        solver: &RelaxationSolver,
        deadline: &Deadline,
        search: impl FnOnce(&Backlog) -> T,
    ) -> (T, Result<Option<String>, SolveError>) {
        let (load, (notes, queue)) = (&Load::default(), channel());
        std::thread::scope(|scope| {
            let writer = scope.spawn(move || work_through(queue, load, solver, deadline));
            let found = search(&Backlog { notes, load });
            (found, writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }

    fn send(&self, id: u64, note: Note) {
        if id <= self.load.last_id.load(Relaxed) {
            // Only a writer that has panicked is gone, and joining it reports that.
            let _ = self.notes.send(note);
        }
    }
}

impl Relaxations for Backlog<'_> {
    fn solve(
        &self,
        origin: &Origin,
        region: Option<&Region>,
        cuts: &Cuts,
        incumbent: Option<f64>,
        _: &Deadline,
    ) -> Result<RelaxationResult, SolveError> {
        let Load { bytes, is_full, offered, last_id } = self.load;
        offered.fetch_add(1, Relaxed);
        if !is_full.load(Relaxed) {
            let step = origin.branching.as_ref().map(|branching| Step {
                parent: branching.parent,
                inherited: branching.inherited.to_vec(),
                splits: branching.splits.to_vec(),
                reason: branching.reason,
                cuts_assume_full_power: branching.cuts_assume_full_power,
            });
            let slot_count = region.map(|region| region.slots.len());
            let job = Job { id: origin.id, step, slot_count, cuts: cuts.clone(), incumbent };
            is_full.fetch_or(bytes.fetch_add(job.bytes(), Relaxed) > MOST_BYTES, Relaxed);
            last_id.fetch_max(job.id, Relaxed);
            self.send(job.id, Note::Relaxation(job));
        }
        Ok(RelaxationResult::new(&LpSolution::STOPPED, None))
    }
}

impl Observer for Backlog<'_> {
    fn record(&self, node: TreeNode) {
        self.send(node.id, Note::Node(node));
    }

    fn set_fate(&self, id: u64, fate: Fate) {
        self.send(id, Note::Fate(id, fate));
    }
}

impl Job {
    /// Roughly, and with the notes of its node and its fate.
    fn bytes(&self) -> usize {
        let of_cut =
            |cut: &ModeCut| size_of_val(&*cut.prices.links) + size_of_val(&*cut.prices.nodes);
        let splits = self.step.as_ref().map_or(0, |step| size_of_val(&*step.inherited));
        4 * size_of::<Note>() + splits + self.cuts.cuts.iter().map(of_cut).sum::<usize>()
    }

    fn solve(
        &self,
        solver: &RelaxationSolver,
        deadline: &Deadline,
    ) -> Result<RelaxationResult, SolveError> {
        let mut region = self.slot_count.map(|count| Region::whole(solver.network, count));
        if let Some((region, step)) = region.as_mut().zip(self.step.as_ref()) {
            step.inherited.iter().chain(&step.splits).for_each(|&split| region.apply(split));
        }
        let branching = self.step.as_ref().map(|step| Branching {
            parent: step.parent,
            inherited: &step.inherited,
            splits: &step.splits,
            reason: step.reason,
            cuts_assume_full_power: step.cuts_assume_full_power,
        });
        let origin = Origin { id: self.id, branching };
        solver.solve(&origin, region.as_ref(), &self.cuts, self.incumbent, deadline)
    }
}

/// Until the search has ended. Past the deadline it only follows the nodes that have a file.
fn work_through(
    queue: Receiver<Note>,
    load: &Load,
    solver: &RelaxationSolver,
    deadline: &Deadline,
) -> Result<Option<String>, SolveError> {
    let (mut results, mut done, mut failure) = (HashMap::new(), 0, None);
    for note in queue {
        match note {
            Note::Relaxation(job) => {
                load.bytes.fetch_sub(job.bytes(), Relaxed);
                if failure.is_some() || deadline.has_passed() {
                    continue;
                }
                match job.solve(solver, deadline) {
                    Ok(solved) => {
                        let is_cut_short =
                            solved.status == LpStatus::Stopped && deadline.has_passed();
                        done += u64::from(!is_cut_short);
                        results.insert(job.id, solved);
                    }
                    Err(error) => failure = Some(error),
                }
            }
            Note::Node(node) => match results.remove(&node.id) {
                Some(solved) => solver.record(TreeNode { solved, ..node }),
                None if node.parent.is_none() => solver.record(node),
                None => {}
            },
            Note::Fate(id, fate) => solver.set_fate(id, fate),
        }
    }
    let offered = load.offered.load(Relaxed);
    let way_out = match deadline.has_passed() {
        true => {
            "the run ended first, so give it more time with `--time-limit`, or a smaller tree with `--gap` or `--node-limit`"
        }
        false => {
            "the search got too far ahead, so give it a smaller tree with `--gap` or `--node-limit`"
        }
    };
    let warning = format!("`--emit` wrote and solved {done} of {offered} relaxations; {way_out}");
    failure.map_or(Ok((done < offered && !solver.is_out_of_room()).then_some(warning)), Err)
}

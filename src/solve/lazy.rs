//! A search that works only while its next solution is awaited.
//!
//! Engines push their solutions, so the search has a thread of its own, which sleeps in the sink.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use super::engine::{Engine, Halt, Job};
use super::planner::Demand;
use super::point::Point;
use super::shard::Shard;
use super::system::{System, Variable};
use super::{Report, Request, meet};
use crate::control::{self, Control};

pub enum News {
    Searching,
    Found(Point),
    /// The search is over, for the reason that [`LazySearch::end`] gives.
    Over,
}

pub struct LazySearch {
    control: Control,
    /// One message for each solution that is asked for.
    requests: Option<Sender<()>>,
    is_asked: bool,
    points: Receiver<Point>,
    worker: Option<JoinHandle<(Result<(), Halt>, Report)>>,
    /// The process that has the thread. A fork leaves threads behind.
    process: u32,
}

impl LazySearch {
    pub fn new(
        system: System,
        targets: Vec<Variable>,
        engine: Option<&'static dyn Engine>,
        shard: Shard,
    ) -> io::Result<LazySearch> {
        let control = Control::new(Some(Control::current().budget()));
        let (requests, asked) = mpsc::channel();
        let (found, points) = mpsc::channel();
        let search = move || {
            let job = Job { system: &system, targets: Some(&targets), wanted: usize::MAX };
            let request = Request { job, engine, bytes_per_solution: 0 };
            let demand = Demand { batch_size: 1, is_lazy: true, ..Demand::new(usize::MAX, usize::MAX) };
            let wait = || asked.recv().map_err(|_| Halt::Enough);
            let deliver =
                &mut |point: &Point| found.send(point.clone()).map_err(|_| Halt::Enough).and_then(|()| wait());
            let mut report = Report::default();
            (wait().and_then(|()| meet(demand, &request, shard, &mut report, deliver)), report)
        };
        let its_control = control.clone();
        let worker = std::thread::Builder::new().stack_size(control::STACK_BYTES).spawn(move || {
            control::mark_stack_base();
            let _pool = control::worker::join_own_pool();
            its_control.enter(search)
        })?;
        let (requests, worker) = (Some(requests), Some(worker));
        Ok(LazySearch { control, requests, is_asked: false, points, worker, process: std::process::id() })
    }

    /// Sets the search going if it sleeps, and waits at most `patience` for a solution.
    pub fn advance(&mut self, patience: Duration) -> News {
        if self.process != std::process::id() {
            return News::Over;
        }
        if !std::mem::replace(&mut self.is_asked, true) {
            // A worker that has ended shows in the other channel.
            let _ = self.requests.as_ref().map(|requests| requests.send(()));
        }
        match self.points.recv_timeout(patience) {
            Ok(point) => {
                self.is_asked = false;
                News::Found(point)
            }
            Err(RecvTimeoutError::Timeout) => News::Searching,
            Err(RecvTimeoutError::Disconnected) => News::Over,
        }
    }

    /// Stops the search if it still runs, and tells how it ended.
    pub fn end(&mut self) -> (Result<(), Halt>, Report) {
        if self.process != std::process::id() {
            std::mem::forget((self.requests.take(), self.worker.take()));
            let reason = "this search was started in another process; call iter_solutions in the task instead";
            return (Err(Halt::Failed(reason.into())), Report::default());
        }
        self.control.interrupt();
        self.requests = None;
        let ending = self.worker.take().and_then(|worker| worker.join().ok());
        ending.unwrap_or_else(|| (Err(Halt::Failed("the search broke down".into())), Report::default()))
    }
}

impl Drop for LazySearch {
    fn drop(&mut self) {
        let _ = self.end();
    }
}

//! A search for all zeros on a thread of its own, while other routes to a basis take their turns.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::Duration;

use crate::control::{self, Control};
use crate::solve::cdcl::Cdcl;
use crate::solve::engine::{Engine, Job};
use crate::solve::planner::is_dense;
use crate::solve::point::Point;
use crate::solve::system::System;
use crate::solve::{Report, Request, solve};

pub enum Heard {
    Nothing,
    All(Vec<Point>),
    /// The zeros are too many, or the search broke down.
    Failure,
}

/// Dropping this ends the search.
pub struct Listing {
    control: Control,
    outcome: Receiver<Vec<Point>>,
    worker: Option<JoinHandle<()>>,
}

impl Listing {
    /// Lists up to `most` zeros as any other solve would.
    pub fn start(system: System, most: usize) -> io::Result<Listing> {
        let control = Control::new(Some(Control::current().budget()));
        let (sender, outcome) = mpsc::channel();
        let list = move || {
            // On a dense system the planner would only repeat, on all cores, the searches that have turns of their own.
            let engine = is_dense(&system).then_some(&Cdcl as &'static dyn Engine);
            let job = Job { system: &system, targets: None, wanted: most + 1 };
            let (request, mut points) = (Request { job, engine, bytes_per_solution: 0 }, Vec::new());
            let keep = &mut |point: &Point| Ok(control::push(&mut points, point.clone())?);
            if solve(&request, &mut Report::default(), keep).is_ok() && points.len() <= most {
                debug_assert!(points.iter().take(64).all(|point| system.holds_at(point)));
                let _ = sender.send(points);
            }
        };
        let its_control = control.clone();
        let worker = std::thread::Builder::new().stack_size(control::STACK_BYTES).spawn(move || {
            control::mark_stack_base();
            let _pool = control::worker::join_own_pool();
            its_control.enter(list);
        })?;
        Ok(Listing { control, outcome, worker: Some(worker) })
    }

    pub fn listen(&self, patience: Duration) -> Heard {
        match self.outcome.recv_timeout(patience) {
            Ok(points) => Heard::All(points),
            Err(RecvTimeoutError::Timeout) => Heard::Nothing,
            Err(RecvTimeoutError::Disconnected) => Heard::Failure,
        }
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        self.control.interrupt();
        let _ = self.worker.take().map(JoinHandle::join);
    }
}

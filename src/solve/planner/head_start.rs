//! Clause learning for a limited time. It cannot be priced, but often ends at once where a search would take seconds.

use std::time::Instant;

use crate::solve::engine::{Counters, Halt, Job, Search, Sink};
use crate::solve::sat::{Enumeration, Progress};

pub struct HeadStart;

impl Search for HeadStart {
    fn search(&self, job: Job, patience: f64, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        let start = Instant::now();
        let mut enumeration = Enumeration::start(job.system, job.targets)?;
        let mut listen = || {
            while start.elapsed().as_secs_f64() < patience {
                match enumeration.advance(true)? {
                    Progress::Searching => {}
                    Progress::Found(point) => sink(&point)?,
                    Progress::Complete => return Ok(()),
                }
            }
            Err(Halt::Unsuited("the head start is over".into()))
        };
        let outcome = listen();
        enumeration.count(counters);
        outcome
    }
}

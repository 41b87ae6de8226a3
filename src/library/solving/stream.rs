//! The iterator of `iter_solutions`.

use std::rc::Rc;

use std::time::{Duration, Instant};

use super::limits::Timeout;
use super::report::record;
use super::solutions::{DictMaker, Options, Question};
use crate::control;
use crate::runtime::{Error, Result, Value, error};
use crate::solve::lazy::{LazySearch, News};

/// How long a wait goes without a look at the interrupt flag and the clock.
const PATIENCE: Duration = Duration::from_millis(5);

pub struct Stream {
    /// `None` once it is over.
    search: Option<LazySearch>,
    is_complete: bool,
    maker: Rc<DictMaker>,
    timeout: Option<Timeout>,
    /// The time of the search, without what the script did between solutions.
    spent: Duration,
}

impl Stream {
    pub fn new(question: Question, options: Options, maker: Rc<DictMaker>, timeout: Option<Timeout>) -> Result<Stream> {
        let search = LazySearch::new(question.system, question.targets, options.engine, options.shard)?;
        Ok(Stream { search: Some(search), is_complete: false, maker, timeout, spent: Duration::ZERO })
    }

    /// The next solution, or `None` if the search has ended by itself.
    fn wait(&mut self, search: &mut LazySearch) -> Result<Option<Value>> {
        loop {
            control::check()?;
            if let Some(timeout) = self.timeout.filter(|timeout| self.spent >= timeout.0) {
                return Err(timeout.error());
            }
            let start = Instant::now();
            let news = search.advance(PATIENCE);
            self.spent += start.elapsed();
            match news {
                News::Searching => {}
                News::Found(point) => return Ok(Some(self.maker.dict(point))),
                News::Over => return Ok(None),
            }
        }
    }
}

impl Iterator for Stream {
    type Item = Result<Value>;

    fn next(&mut self) -> Option<Result<Value>> {
        let Some(mut search) = self.search.take() else {
            // A search that was cut short must not look like one that has no more solutions.
            return (!self.is_complete).then(|| Err(error!(RuntimeError, "this search was stopped, and cannot go on")));
        };
        let waited = self.wait(&mut search).transpose();
        if let Some(Ok(_)) = waited {
            self.search = Some(search);
            return waited;
        }
        let (outcome, report) = search.end();
        record(report, self.spent);
        let failure = waited.or_else(|| outcome.err().map(|halt| Err(Error::from(halt))));
        self.is_complete = failure.is_none();
        failure
    }
}

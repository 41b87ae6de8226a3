//! Division by a growing list of polynomials, of many dividends at once.
//!
//! Monomials are numbered as they turn up. Each has one bit for every dividend, and remembers the multiple of a divisor
//! that removes it, so a step of division is the same few word operations for one dividend as for 256.

use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bits::{self, Lanes};
use super::monomial::{Factors, Ranked, Summarised, without};
use super::numbering::{Numbering, Term};
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder, Variable};
use crate::control;
use crate::solve::engine::Halt;

/// Is told now and then how many bytes are held, and may call the work off.
pub type Pace<'a> = dyn FnMut(usize) -> Result<(), Halt> + 'a;

/// How many terms are handled between two calls of the pace.
const STRIDE: usize = 1 << 13;
/// Multiples are remembered until they have this many terms in all.
const REMEMBERED_TERMS: usize = 1 << 25;
/// With its entry in the table and in the heap.
const BYTES_PER_MONOMIAL: usize = 300;

pub struct Divisor {
    pub lead: Summarised,
    /// The leading one first.
    pub terms: Rc<[Term]>,
    pub degree: usize,
    /// Set once another divisor's leading monomial divides this one's.
    pub retired: bool,
}

#[derive(Clone, Default)]
struct Slot {
    /// The dividends that have this monomial.
    lanes: Lanes,
    queued: bool,
    /// The divisors before this one do not divide the monomial.
    first_untried: u32,
    /// A divisor, and the lesser terms of its multiple that starts with this monomial.
    replacement: Option<(u32, Rc<[Term]>)>,
}

pub struct Reducer<'a> {
    pub order: &'a TermOrder,
    pub monomials: Numbering,
    slots: Vec<Slot>,
    queue: BinaryHeap<Ranked<'a, Term>>,
    pub divisors: Vec<Divisor>,
    /// The divisors by the first variable of their leading monomial.
    starting_with: FxHashMap<Option<Variable>, Vec<u32>>,
    divisor_terms: usize,
    remembered_terms: usize,
    terms_since_pace: usize,
}

impl<'a> Reducer<'a> {
    pub fn new(order: &'a TermOrder) -> Reducer<'a> {
        Reducer {
            order,
            monomials: Numbering::default(),
            slots: Vec::new(),
            queue: BinaryHeap::new(),
            divisors: Vec::new(),
            starting_with: FxHashMap::default(),
            divisor_terms: 0,
            remembered_terms: 0,
            terms_since_pace: 0,
        }
    }

    pub fn factors(&self, term: Term) -> &Factors {
        self.monomials.factors(term)
    }

    pub fn degree(&self, terms: &[Term]) -> usize {
        terms.iter().map(|&term| self.factors(term).len()).max().unwrap_or(0)
    }

    pub fn bytes(&self) -> usize {
        self.monomials.count() * BYTES_PER_MONOMIAL + (self.divisor_terms + self.remembered_terms) * size_of::<Term>()
    }

    fn add_slots(&mut self) {
        self.slots.resize_with(self.monomials.count(), Slot::default);
    }

    /// The terms of a polynomial, the leading one first.
    pub fn import(&mut self, polynomial: &BooleanPolynomial) -> Result<Rc<[Term]>, Halt> {
        control::check()?;
        control::reserve::<[u8; BYTES_PER_MONOMIAL]>(polynomial.term_count())?;
        let mut monomials: Vec<_> = polynomial.monomials().collect();
        let lead = (0..monomials.len()).max_by(|&left, &right| self.order.compare(monomials[left], monomials[right]));
        lead.inspect(|&lead| monomials.swap(0, lead));
        let terms =
            monomials.into_iter().map(|monomial| self.monomials.number(monomial.variables().collect())).collect();
        self.add_slots();
        Ok(terms)
    }

    pub fn export(&self, ring: &BooleanRing, terms: &[Term]) -> BooleanPolynomial {
        ring.polynomial(terms.iter().map(|&term| self.factors(term).iter().copied()))
    }

    /// `terms` start with the leading one.
    pub fn add_divisor(&mut self, terms: Rc<[Term]>) {
        let lead = Summarised::new(self.factors(terms[0]).clone());
        self.starting_with.entry(lead.factors.first().copied()).or_default().push(self.divisors.len() as u32);
        self.divisor_terms += terms.len();
        self.divisors.push(Divisor { lead, degree: self.degree(&terms), terms, retired: false });
    }

    /// Adds `multiplier` times `terms` to the dividend in `lane`.
    pub fn load(&mut self, lane: usize, multiplier: &[Variable], terms: &[Term], pace: &mut Pace) -> Result<(), Halt> {
        let mut lanes = Lanes::default();
        bits::flip(&mut lanes, lane);
        self.multiples(terms, multiplier).iter().for_each(|&term| self.toggle(term, &lanes));
        self.account(terms.len(), pace)
    }

    /// Divides what was loaded, and returns the terms of the remainders in decreasing order, each with its lanes.
    pub fn divide(&mut self, pace: &mut Pace) -> Result<Vec<(Term, Lanes)>, Halt> {
        let mut remainders = Vec::new();
        while let Some(Ranked { tag: term, factors, .. }) = self.queue.pop() {
            let lanes = self.take(term);
            if lanes == Lanes::default() {
                continue;
            }
            match self.replacement(term, factors) {
                Some(lesser) => {
                    lesser.iter().for_each(|&other| self.toggle(other, &lanes));
                    self.account(1 + lesser.len(), pace)?;
                }
                None => control::push(&mut remainders, (term, lanes))?,
            }
        }
        Ok(remainders)
    }

    /// The remainder of each polynomial, with its terms in decreasing order.
    pub fn remainders(&mut self, dividends: &[&[Term]], pace: &mut Pace) -> Result<Vec<Vec<Term>>, Halt> {
        let mut remainders = vec![Vec::new(); dividends.len()];
        for (batch, remainders) in dividends.chunks(bits::LANE_COUNT).zip(remainders.chunks_mut(bits::LANE_COUNT)) {
            for (lane, terms) in batch.iter().enumerate() {
                self.load(lane, &[], terms, pace)?;
            }
            for (term, lanes) in self.divide(pace)? {
                bits::ones(&lanes).for_each(|lane| remainders[lane].push(term));
            }
        }
        Ok(remainders)
    }

    /// When the work is called off the dividends are dropped, so that it can be started again.
    fn account(&mut self, terms: usize, pace: &mut Pace) -> Result<(), Halt> {
        self.terms_since_pace += terms;
        if self.terms_since_pace < STRIDE {
            return Ok(());
        }
        self.terms_since_pace = 0;
        let bytes = self.bytes();
        control::check().map_err(Halt::from).and_then(|()| pace(bytes)).inspect_err(|_| {
            for entry in std::mem::take(&mut self.queue) {
                self.take(entry.tag);
            }
        })
    }

    fn multiples(&mut self, terms: &[Term], multiplier: &[Variable]) -> Rc<[Term]> {
        let multiples = self.monomials.multiples(terms, multiplier);
        self.add_slots();
        multiples
    }

    #[inline]
    fn toggle(&mut self, term: Term, lanes: &Lanes) {
        let slot = &mut self.slots[term as usize];
        bits::add_lanes(&mut slot.lanes, lanes);
        if !slot.queued {
            slot.queued = true;
            self.enqueue(term);
        }
    }

    #[inline(never)]
    fn enqueue(&mut self, term: Term) {
        self.queue.push(Ranked { order: self.order, factors: Factors::from_slice(self.factors(term)), tag: term });
    }

    fn take(&mut self, term: Term) -> Lanes {
        let slot = &mut self.slots[term as usize];
        slot.queued = false;
        std::mem::take(&mut slot.lanes)
    }

    /// Lesser terms whose sum equals this one modulo the divisors. They may repeat.
    fn replacement(&mut self, term: Term, factors: Factors) -> Option<Rc<[Term]>> {
        let slot = &mut self.slots[term as usize];
        match slot.replacement.take() {
            Some(known) if !self.divisors[known.0 as usize].retired => {
                return Some(slot.replacement.insert(known).1.clone());
            }
            Some((_, outdated)) => self.remembered_terms -= outdated.len(),
            None => {}
        }
        let monomial = Summarised::new(factors);
        let Some(index) = self.shortest_divisor(&monomial, self.slots[term as usize].first_untried) else {
            self.slots[term as usize].first_untried = self.divisors.len() as u32;
            return None;
        };
        let Divisor { lead, terms, .. } = &self.divisors[index as usize];
        let (multiplier, terms) = (without(&monomial.factors, &lead.factors), terms.clone());
        let lesser = self.multiples(&terms[1..], &multiplier);
        if self.remembered_terms < REMEMBERED_TERMS {
            self.remembered_terms += lesser.len();
            self.slots[term as usize].replacement = Some((index, lesser.clone()));
        }
        Some(lesser)
    }

    /// Prefers a divisor that does not raise the degree, and then one with few terms.
    pub fn shortest_divisor(&self, monomial: &Summarised, first_untried: u32) -> Option<u32> {
        let starts = monomial.factors.iter().copied().map(Some).chain([None]);
        let lists = starts.filter_map(|start| self.starting_with.get(&start));
        let untried = lists.flat_map(|list| list.iter().rev().take_while(|&&index| index >= first_untried));
        let divisors = untried.map(|&index| (index, &self.divisors[index as usize]));
        let fitting = divisors.filter(|(_, divisor)| !divisor.retired && divisor.lead.divides(monomial));
        let best =
            fitting.min_by_key(|(_, divisor)| (divisor.degree - divisor.lead.factors.len(), divisor.terms.len()));
        best.map(|(index, _)| index)
    }
}

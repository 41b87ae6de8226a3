//! Families of integer sequences, each visited by changing one sequence in place.

type Step = Box<dyn Fn(&mut Vec<usize>) -> bool>;

pub struct Walk {
    /// `None` once the family is exhausted.
    state: Option<Vec<usize>>,
    /// How much of the state is the sequence.
    shown: usize,
    started: bool,
    step: Step,
}

impl Walk {
    fn new(first: Option<Vec<usize>>, step: impl Fn(&mut Vec<usize>) -> bool + 'static) -> Walk {
        Walk { state: first, shown: usize::MAX, started: false, step: Box::new(step) }
    }

    pub fn advance(&mut self) -> Option<&[usize]> {
        if std::mem::replace(&mut self.started, true) && !(self.step)(self.state.as_mut()?) {
            self.state = None;
        }
        self.state.as_ref().map(|state| &state[..state.len().min(self.shown)])
    }
}

/// Increasing positions in the sorted `labels`, once for each choice of labels.
pub fn combinations(labels: &[usize], count: usize) -> Walk {
    let next_label: Vec<usize> = labels.iter().map(|label| labels.partition_point(|other| other <= label)).collect();
    Walk::new((count <= labels.len()).then(|| (0..count).collect()), move |state| {
        let has_room = |&place: &usize| next_label[state[place]] + count - place <= next_label.len();
        let Some(place) = (0..count).rev().find(has_room) else { return false };
        let first = next_label[state[place]];
        state[place..].iter_mut().zip(first..).for_each(|(entry, position)| *entry = position);
        true
    })
}

/// The different rows of `count` of the sorted `labels`, in lexicographic order.
pub fn arrangements(labels: Vec<usize>, count: usize) -> Walk {
    let walk = Walk::new((count <= labels.len()).then_some(labels), move |state| {
        // The unused labels in their last order make the next permutation change the row.
        state[count..].reverse();
        let Some(pivot) = state.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
        let successor = state.iter().rposition(|&label| label > state[pivot]).unwrap_or(pivot);
        state.swap(pivot, successor);
        state[pivot + 1..].reverse();
        true
    });
    Walk { shown: count, ..walk }
}

pub fn odometer(sizes: Vec<usize>, first_fastest: bool) -> Walk {
    Walk::new((!sizes.contains(&0)).then(|| vec![0; sizes.len()]), move |state| {
        (0..sizes.len()).any(|step| {
            let place = if first_fastest { step } else { sizes.len() - 1 - step };
            state[place] = if state[place] + 1 == sizes[place] { 0 } else { state[place] + 1 };
            state[place] != 0
        })
    })
}

pub fn vectors(total: usize, lower: Vec<usize>, upper: Vec<usize>) -> Walk {
    let room: Option<Vec<usize>> = upper.iter().zip(&lower).map(|(high, low)| high.checked_sub(*low)).collect();
    let spare = lower.iter().try_fold(total, |rest, low| rest.checked_sub(*low));
    let (Some(room), Some(spare)) = (room, spare) else { return Walk::new(None, |_| false) };
    let (mut first, least) = (vec![0; room.len()], lower.clone());
    let fill = move |state: &mut [usize], start: usize, mut spare: usize| {
        for place in start..state.len() {
            let taken = spare.min(room[place]);
            (state[place], spare) = (least[place] + taken, spare - taken);
        }
        spare == 0
    };
    Walk::new(fill(&mut first, 0, spare).then_some(first), move |state| {
        let (mut spare, mut has_room) = (0, false);
        for place in (0..state.len()).rev() {
            if has_room && state[place] > lower[place] {
                state[place] -= 1;
                return fill(state, place + 1, spare + 1);
            }
            has_room |= state[place] < upper[place];
            spare += state[place] - lower[place];
        }
        false
    })
}

pub fn partitions(total: usize, largest: usize, longest: usize) -> Walk {
    fn fill(state: &mut Vec<usize>, mut rest: usize, largest: usize) {
        while rest > 0 {
            state.push(rest.min(largest));
            rest -= rest.min(largest);
        }
    }
    let first = (total <= largest.saturating_mul(longest)).then(|| {
        let mut state = Vec::new();
        fill(&mut state, total, largest);
        state
    });
    Walk::new(first, move |state| {
        let mut rest = 0;
        while let Some(part) = state.pop() {
            rest += part;
            if rest <= (part - 1).saturating_mul(longest - state.len()) {
                fill(state, rest, part - 1);
                return true;
            }
        }
        false
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn all(mut walk: Walk) -> Vec<Vec<usize>> {
        std::iter::from_fn(|| walk.advance().map(<[usize]>::to_vec)).collect()
    }

    /// Every word of this length with digits below `base`, in lexicographic order.
    fn words(base: usize, length: usize) -> impl Iterator<Item = Vec<usize>> {
        let digits = move |code: usize| (0..length as u32).rev().map(|place| code / base.pow(place) % base).collect();
        (0..base.pow(length as u32)).map(digits)
    }

    #[test]
    fn selections_agree_with_filtering_all_words() {
        for labels in (0..5).flat_map(|length| words(3, length)).filter(|word| word.is_sorted()) {
            for count in 0..6 {
                let uses = |word: &[usize], label| word.iter().filter(|&&it| it == label).count();
                let fits = |word: &Vec<usize>| (0..3).all(|label| uses(word, label) <= uses(&labels, label));
                let mut expected: Vec<_> = words(3, count).filter(fits).collect();
                assert_eq!(all(arrangements(labels.clone(), count)), expected);
                expected.retain(|word| word.is_sorted());
                let mut found = all(combinations(&labels, count));
                found.iter_mut().flatten().for_each(|position| *position = labels[*position]);
                assert_eq!(found, expected);
            }
        }
        assert_eq!(all(odometer(vec![3; 4], false)), words(3, 4).collect::<Vec<_>>());
    }

    #[test]
    fn sums_agree_with_filtering_all_words() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..400 {
            let (total, length, largest) = (random.usize(..9), random.usize(..5), random.usize(..5));
            let lower: Vec<usize> = (0..length).map(|_| random.usize(..2)).collect();
            let upper: Vec<usize> = (0..length).map(|_| random.usize(..5)).collect();
            let sums = || words(5, length).filter(|word| word.iter().sum::<usize>() == total);
            let within = |word: &Vec<usize>| (0..length).all(|at| (lower[at]..=upper[at]).contains(&word[at]));
            let expected: BTreeSet<_> = sums().filter(within).collect();
            assert!(all(vectors(total, lower, upper)).iter().eq(expected.iter().rev()));
            let falling = sums().filter(|word| word.iter().rev().is_sorted() && word.iter().all(|&it| it <= largest));
            let expected: BTreeSet<Vec<_>> = falling.map(|it| it.into_iter().filter(|&it| it > 0).collect()).collect();
            assert!(all(partitions(total, largest, length)).iter().eq(expected.iter().rev()));
        }
    }
}

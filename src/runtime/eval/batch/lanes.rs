//! Sets of lanes.

/// A bit for each lane. The lowest is the earliest round.
pub type Lanes = u128;

pub const MOST_LANES: usize = Lanes::BITS as usize;

/// The lanes that run an instruction together. An operation takes out those for which it has no result.
#[derive(Clone, Copy)]
pub struct Group {
    /// How many lanes the batch has.
    pub width: usize,
    pub lanes: Lanes,
}

impl Group {
    pub fn whole(width: usize) -> Group {
        Group { width, lanes: Lanes::MAX >> (MOST_LANES - width) }
    }

    pub fn only(self, lanes: Lanes) -> Group {
        Group { lanes: self.lanes & lanes, ..self }
    }

    pub fn first(self) -> Option<usize> {
        (self.lanes != 0).then(|| self.lanes.trailing_zeros() as usize)
    }

    /// Takes out the first lane that fails the test, and all after it.
    #[inline(always)]
    pub fn keep_while(&mut self, mut test: impl FnMut(usize) -> bool) {
        if let Some(failed) = find(
            self.lanes,
            #[inline(always)]
            |lane| !test(lane),
        ) {
            self.lanes &= before_first(1 << failed);
        }
    }
}

#[inline(always)]
fn find(lanes: Lanes, mut test: impl FnMut(usize) -> bool) -> Option<usize> {
    if lanes & lanes.wrapping_add(1) == 0 {
        for lane in 0..lanes.trailing_ones() as usize {
            if test(lane) {
                return Some(lane);
            }
        }
        return None;
    }
    for (start, half) in halves(lanes) {
        for lane in ones(start, half) {
            if test(lane) {
                return Some(lane);
            }
        }
    }
    None
}

/// A loop over lanes takes a machine word at a time.
#[inline(always)]
fn halves(lanes: Lanes) -> [(usize, u64); 2] {
    [(0, lanes as u64), (64, (lanes >> 64) as u64)]
}

#[inline(always)]
fn ones(start: usize, mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (word != 0).then(|| start + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lane
    })
}

#[inline(always)]
pub fn for_each(lanes: Lanes, mut action: impl FnMut(usize)) {
    find(
        lanes,
        #[inline(always)]
        |lane| {
            action(lane);
            false
        },
    );
}

/// For loops that do much in each lane.
pub fn each(lanes: Lanes) -> impl Iterator<Item = usize> {
    halves(lanes).into_iter().flat_map(|(start, half)| ones(start, half))
}

#[inline(always)]
pub fn has(lanes: Lanes, lane: usize) -> bool {
    lanes >> lane & 1 == 1
}

pub fn all_if(truth: bool) -> Lanes {
    if truth { Lanes::MAX } else { 0 }
}

/// The lanes before the first of these; all lanes if there is none.
pub fn before_first(lanes: Lanes) -> Lanes {
    lanes.wrapping_sub(1) & !lanes
}

/// The lanes whose answers are `true`.
#[inline(always)]
pub fn where_true(answers: impl Iterator<Item = bool>) -> Lanes {
    let mut bytes = [0u8; MOST_LANES];
    for (byte, answer) in bytes.iter_mut().zip(answers) {
        *byte = answer.into();
    }
    // The product gathers the lowest bits of eight bytes in its highest byte.
    let eights = bytes.as_chunks().0;
    let packed = |index: usize| (u64::from_le_bytes(eights[index]).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
    Lanes::from_le_bytes(std::array::from_fn(packed))
}

//! Sage's ranges, whose terms need not be integers: `srange`, `[a..b]` and `(a..)`.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::control;
use crate::runtime::{BinaryOp, CompareOp, Iter, Keywords, Rest, Result, Value, builtins, error, fail};

/// The share of a step by which rounding may miss the end.
const TOLERANCE: f64 = 1e-5;

/// `start, start + step, …`, all of one type.
struct Progression {
    start: Value,
    step: Value,
    /// How many terms come by adding; `None` if there is no end.
    count: Option<IBig>,
    /// The end, if it follows those terms.
    last: Option<Value>,
}

impl Progression {
    fn new(start: Value, end: Option<&Value>, step: Value, inclusive: bool, tolerance: f64) -> Result<Progression> {
        if !step.truth()? {
            fail!(ValueError, "step argument must not be zero");
        }
        let (count, last) = match end {
            None => (None, None),
            Some(end) if is_infinite(end) => {
                let is_positive = |value: &Value| value.test(CompareOp::Gt, &Value::int(0));
                ((is_positive(end)? != is_positive(&step)?).then_some(IBig::ZERO), None)
            }
            Some(end) => {
                let (count, lands) = steps(&end.binary(BinaryOp::Sub, &start)?, &step, tolerance)?;
                let last = (inclusive && lands && count >= IBig::ZERO).then(|| end.clone());
                (Some(count.max(IBig::ZERO)), last)
            }
        };
        Ok(Progression { start, step, count, last })
    }

    fn single(term: Value) -> Progression {
        Progression { start: Value::None, step: Value::None, count: Some(IBig::ZERO), last: Some(term) }
    }

    /// Saturates at a count that no loop reaches.
    fn added_terms(&self) -> usize {
        self.count.as_ref().and_then(|count| usize::try_from(count).ok()).unwrap_or(usize::MAX)
    }

    fn terms(self) -> impl Iterator<Item = Result<Value>> {
        let (count, mut term, step) = (self.added_terms(), self.start, self.step);
        let added = (0..count).map(move |_| {
            let current = term.clone();
            term.accumulate(BinaryOp::Add, &step).map(|()| current)
        });
        added.chain(self.last.map(Ok))
    }
}

fn is_infinite(value: &Value) -> bool {
    matches!(value.as_float(), Ok(Some(number)) if number.is_infinite())
}

/// The number of steps that reach or pass `distance`, and whether they land on it.
fn steps(distance: &Value, step: &Value, tolerance: f64) -> Result<(IBig, bool)> {
    if let (Some(distance), Some(step)) = (distance.as_rational(), step.as_rational()) {
        let ratio = distance / step;
        return Ok((ratio.ceil(), ratio.is_int()));
    }
    let ratio = distance.extract::<f64>("a range's bound")? / step.extract::<f64>("a range's step")?;
    let count = (ratio - tolerance).ceil();
    let exact = RBig::try_from(count).map_err(|_| error!(ValueError, "this range has no definite length"))?;
    Ok((exact.ceil(), (ratio - count).abs() <= tolerance))
}

/// Brings the numbers among the values to the widest of their types.
fn unify(values: &mut [Value]) -> Result<()> {
    let is_finite_number = |value: &Value| value.is_number() && !is_infinite(value);
    let mut zero = Value::int(0);
    for value in values.iter().filter(|value| is_finite_number(value)) {
        zero.accumulate(BinaryOp::Add, &value.binary(BinaryOp::Sub, value)?)?;
    }
    values
        .iter_mut()
        .filter(|value| is_finite_number(value))
        .try_for_each(|value| value.accumulate(BinaryOp::Add, &zero))
}

fn to_list(progressions: Vec<Progression>) -> Result<Value> {
    control::reserve::<Value>(progressions.iter().map(Progression::added_terms).fold(0, usize::saturating_add))?;
    Iter::new(progressions.into_iter().flat_map(Progression::terms)).into_vec().map(Value::list)
}

/// What the arguments of `srange` ask for.
fn stepped(name: &str, args: &[Value], options: Keywords) -> Result<Progression> {
    const NAMES: [&str; 7] = ["start", "end", "step", "universe", "coerce", "include_endpoint", "endpoint_tolerance"];
    if args.len() > NAMES.len() {
        fail!(TypeError, "{name}() takes at most {} arguments ({} given)", NAMES.len(), args.len());
    }
    let mut given: [Option<&Value>; 7] = std::array::from_fn(|position| args.get(position));
    for (option, value) in options.0 {
        let Some(position) = NAMES.iter().position(|known| *known == option.as_str()) else {
            return Err(crate::runtime::Error::unexpected_keyword(name, option, NAMES.into_iter()));
        };
        if given[position].replace(value).is_some() {
            fail!(TypeError, "{name}() got multiple values for argument '{option}'");
        }
    }
    let [start, end, step, universe, coerce, inclusive, tolerance] = given.map(|it| it.filter(|it| !it.is_none()));
    let step = step.cloned().unwrap_or(Value::int(1));
    let mut bounds = match (start, end) {
        (Some(start), Some(end)) => [start.clone(), end.clone(), step],
        (Some(end), None) | (None, Some(end)) => [Value::int(0), end.clone(), step],
        (None, None) => fail!(TypeError, "{name}() missing required argument 'end'"),
    };
    if let Some(universe) = universe {
        for bound in &mut bounds {
            *bound = universe.call(std::slice::from_ref(bound))?;
        }
    } else if coerce.map_or(Ok(true), Value::truth)? {
        unify(&mut bounds)?;
    }
    let [start, end, step] = bounds;
    let tolerance = tolerance.map_or(Ok(TOLERANCE), |it| it.extract("endpoint_tolerance"))?;
    Progression::new(start, Some(&end), step, inclusive.map_or(Ok(false), Value::truth)?, tolerance)
}

/// The stretches that terms with `Ellipsis` between them stand for.
fn dotted(args: &[Value], step: Option<Value>) -> Result<Vec<Progression>> {
    let is_dots = |value: &Value| matches!(value, Value::Ellipsis);
    if args.first().is_some_and(is_dots) || args.windows(2).any(|pair| pair.iter().all(is_dots)) {
        fail!(ValueError, "'..' needs a term before it");
    }
    let mut values = args.to_vec();
    let step = match (step, args.iter().position(is_dots)) {
        (Some(step), _) => step,
        // The second of two terms before the first dots only shows the step.
        (None, Some(dots @ 2..)) => values.remove(dots - 1).binary(BinaryOp::Sub, &args[dots - 2])?,
        (None, _) => Value::int(1),
    };
    values.push(step);
    unify(&mut values)?;
    let step = values.pop().unwrap_or_default();
    let mut stretches: Vec<Progression> = Vec::new();
    for (position, term) in values.iter().enumerate().filter(|(_, term)| !is_dots(term)) {
        let ends_a_stretch = position > 0 && is_dots(&values[position - 1]);
        if values.get(position + 1).is_some_and(is_dots) {
            let stretch = Progression::new(term.clone(), values.get(position + 2), step.clone(), true, TOLERANCE)?;
            // In `a..b..c`, `b` comes once.
            if let Some(previous) = stretches.last_mut().filter(|_| ends_a_stretch)
                && (stretch.added_terms() > 0 || stretch.last.is_some())
            {
                previous.last = None;
            }
            stretches.push(stretch);
        } else if !ends_a_stretch {
            stretches.push(Progression::single(term.clone()));
        }
    }
    Ok(stretches)
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// `srange(end)` or `srange(start, end, step=1, universe=None, include_endpoint=False)`: a list like `range`'s,
    /// but of Sage's integers, rationals or reals.
    ///
    /// sbx: srange(0, 1, 1/3, include_endpoint=True)
    /// [0, 1/3, 2/3, 1]
    fn srange(bounds: Rest, options: Keywords) -> Result<Value> {
        to_list(vec![stepped("srange", bounds.0, options)?])
    }

    /// The terms of `srange`, one at a time.
    ///
    /// sbx: next(sxrange(5, 2^100))
    /// 5
    #[name("sxrange", "xsrange")]
    fn sxrange(bounds: Rest, options: Keywords) -> Result<Value> {
        Ok(Value::iterator("generator", stepped("sxrange", bounds.0, options)?.terms()))
    }

    /// What `[a..b]` calls, with `Ellipsis` for the dots. The end is included, and two first terms set the step.
    ///
    /// sbx: [1, 3..9], [1..3, 7..8]
    /// ([1, 3, 5, 7, 9], [1, 2, 3, 7, 8])
    fn ellipsis_range(terms: Rest, step: Option<Value>) -> Result<Value> {
        if matches!(terms.last(), Some(Value::Ellipsis)) {
            fail!(IndexError, "a list's range must have an end; (n..) is the endless sequence");
        }
        to_list(dotted(terms.0, step)?)
    }

    /// What `(a..b)` and the endless `(a..)` call: the terms of `ellipsis_range`, one at a time.
    ///
    /// sbx: next(n for n in (1..) if n^2 > 200)
    /// 15
    fn ellipsis_iter(terms: Rest, step: Option<Value>) -> Result<Value> {
        Ok(Value::iterator("generator", dotted(terms.0, step)?.into_iter().flat_map(Progression::terms)))
    }
);

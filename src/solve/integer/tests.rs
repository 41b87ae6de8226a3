use super::*;

#[test]
fn the_least_cost_is_that_of_trying_every_point() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut feasible = 0;
    for _ in 0..400 {
        let (width, height) = (random.usize(1..6), random.usize(0..6));
        let mut number = || f64::from(random.i32(-5..6));
        let mut program = Program {
            costs: (0..width).map(|_| number() / 2.0).collect(),
            is_integer: vec![true; width],
            rows: (0..height).map(|_| (0..width).map(|variable| (variable, number())).collect()).collect(),
            bounds: vec![(-1.0, 2.0); width],
        };
        for _ in 0..height {
            let lower = number();
            program.bounds.push((lower, if number() > 0.0 { f64::INFINITY } else { lower + number().abs() }));
        }
        let point = |code: u32| (0..width).map(|it| f64::from(code >> (2 * it) & 3) - 1.0).collect::<Vec<_>>();
        let points = (0..1 << (2 * width)).map(point).filter(|it| program.holds_at(it));
        let least = points.map(|it| program.cost(&it)).reduce(f64::min);
        let (ending, best) = program.minimize(f64::INFINITY, usize::MAX).unwrap();
        assert_eq!((ending, best.map(|it| program.cost(&it))), (Ending::Complete, least));
        feasible += usize::from(least.is_some());
    }
    assert!((100..350).contains(&feasible), "{feasible}");
}

const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

fn least_cost(program: &Program) -> (Ending, Option<f64>) {
    let (ending, best) = program.minimize(f64::INFINITY, 1 << 26).unwrap();
    assert!(best.iter().all(|point| program.holds_at(point)));
    (ending, best.map(|point| program.cost(&point)))
}

#[test]
fn switches_with_huge_coefficients_cost_what_trying_each_setting_does() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..500 {
        let (count, big, demand) = (random.usize(1..6), 10f64.powi(random.i32(3..13)), f64::from(random.i32(1..20)));
        let costs: Vec<f64> =
            (0..2 * count).map(|it| f64::from(random.i32(1..if it < count { 30 } else { 10 }))).collect();
        let limits: Vec<f64> =
            (0..count).map(|_| if random.bool() { big } else { f64::from(random.i32(1..10)) }).collect();
        let mut program = Program {
            costs: costs.clone(),
            is_integer: [vec![true; count], vec![random.bool(); count]].concat(),
            rows: (0..count).map(|it| vec![(count + it, 1.0), (it, -big)]).collect(),
            bounds: [vec![(0.0, 1.0); count], limits.iter().map(|&most| (0.0, most)).collect()].concat(),
        };
        program.rows.push((count..2 * count).map(|it| (it, 1.0)).collect());
        program.bounds.extend([vec![(FREE.0, 0.0); count], vec![(demand, FREE.1)]].concat());
        let cost_with = |setting: usize| {
            let mut open: Vec<usize> = (0..count).filter(|it| setting >> it & 1 == 1).collect();
            open.sort_by_key(|it| costs[count + it] as i64);
            let (left, cost) = open.iter().fold((demand, 0.0), |(left, cost), &it| {
                let taken = limits[it].min(left);
                (left - taken, cost + costs[it] + taken * costs[count + it])
            });
            (left == 0.0).then_some(cost)
        };
        let (expected, (ending, found)) =
            ((0..1 << count).filter_map(cost_with).reduce(f64::min), least_cost(&program));
        assert_eq!(
            (ending, found.map(|it| (it * 1e6).round() / 1e6)),
            (Ending::Complete, expected),
            "{big} {costs:?} {limits:?}"
        );
    }
}

#[test]
fn free_variables_cost_what_they_do_in_a_wide_box() {
    let mut random = fastrand::Rng::with_seed(3);
    let (mut bounded, mut unbounded) = (0, 0);
    for _ in 0..1500 {
        let (width, height, has_integer) = (random.usize(1..4), random.usize(1..7), random.bool());
        let mut number = || f64::from(random.i32(-3..4));
        let mut program = Program {
            costs: (0..width).map(|_| number()).collect(),
            is_integer: (0..width).map(|it| has_integer && it == 0).collect(),
            rows: (0..height).map(|_| (0..width).map(|variable| (variable, number())).collect()).collect(),
            bounds: (0..width).map(|_| if number() > 1.0 { (0.0, FREE.1) } else { FREE }).collect(),
        };
        program.bounds.extend((0..height).map(|_| (FREE.0, number() + 2.0)));
        let within = |radius: f64| {
            let mut boxed = program.clone();
            boxed.bounds[..width].iter_mut().for_each(|it| *it = (it.0.max(-radius), radius));
            least_cost(&boxed).1
        };
        match (least_cost(&program), within(2000.0), within(4000.0)) {
            ((Ending::Complete | Ending::Unbounded, None), None, None) => {}
            ((Ending::Unbounded, _), Some(near), Some(far)) if far < near - 1.0 => unbounded += 1,
            ((Ending::Complete, Some(cost)), Some(near), Some(far))
                if (cost - near).abs() + (cost - far).abs() < 1e-5 =>
            {
                bounded += 1;
            }
            outcome => panic!("{outcome:?} for {:?} {:?} {:?}", program.costs, program.rows, program.bounds),
        }
    }
    assert!(bounded > 300 && unbounded > 300, "{bounded} {unbounded}");
}

#[test]
fn jobs_that_must_not_overlap_start_in_the_best_order() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..300 {
        let big = 10f64.powi(random.i32(3..11));
        let [lengths, weights] = [10, 6].map(|end| [(); 3].map(|()| f64::from(random.i32(1..end))));
        let mut program = Program {
            costs: [weights, [0.0; 3]].concat(),
            is_integer: [[random.bool(); 3], [true; 3]].concat(),
            rows: Vec::new(),
            bounds: [[(0.0, FREE.1); 3], [(0.0, 1.0); 3]].concat(),
        };
        let mut expected = 0.0;
        for (one, other) in [(0, 1), (1, 2), (2, 0)] {
            program.rows.push(vec![(one, 1.0), (other, -1.0), (3 + one, -big)]);
            program.rows.push(vec![(other, 1.0), (one, -1.0), (3 + one, big)]);
            program.bounds.extend([(FREE.0, -lengths[one]), (FREE.0, big - lengths[other])]);
            // By Smith's rule, each pair can have its cheaper order.
            expected += (lengths[one] * weights[other]).min(lengths[other] * weights[one]);
        }
        let (ending, found) = least_cost(&program);
        assert!(
            ending == Ending::Complete && (found.unwrap() - expected).abs() < 1e-4,
            "{big} {lengths:?} {weights:?}"
        );
    }
}

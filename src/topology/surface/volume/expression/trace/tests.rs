use super::*;
use crate::algebra::point::roots_of;
use crate::testing::seeded;

/// A cubic with a double zero at the origin, which may be on a side or a corner. That side may be all zero.
#[test]
fn a_cone_has_as_many_zeros_on_each_shrunken_side() {
    let (budget, mut verdicts) = (&Budget::unlimited(), [0; 2]);
    seeded(600, |random| {
        let sides = [(); 2].map(|()| Interval::new(-random.between(0, 3) as f64, random.between(1, 3) as f64));
        let has_zero_side = sides[1].lo == 0.0 && random.below(2) == 0;
        let powers = [[2, 0], [1, 1], [0, 2], [3, 0], [2, 1], [1, 2], [0, 3]];
        let terms = powers.map(|[i, j]: [u32; 2]| {
            let size = random.between(-9, 9) << random.below(if i + j == 2 { 14 } else { 5 });
            ([i, j], if j == 0 && has_zero_side { 0 } else { size })
        });
        let all =
            terms.iter().filter(|term| term.1 != 0).map(|&(power, a)| Ok((power.into_iter().collect(), a.into())));
        let (p, a) = (Multi::collect(2, all, budget).unwrap(), terms.map(|term| term.1 as f64));
        let linear = [
            [2.0 * a[0], 6.0 * a[3], 2.0 * a[4]],
            [a[1], 2.0 * a[4], 2.0 * a[5]],
            [2.0 * a[2], 2.0 * a[5], 6.0 * a[6]],
        ];
        let h = linear.map(|row| row.map(Interval::point)).map(|[c, x, y]| c + x * sides[0] + y * sides[1]);
        let rim = Rim { zeros: Vec::new(), zero_sides: Vec::from_iter(has_zero_side.then_some((1, 0.0))) };
        let is_cone = is_cone(h, [Interval::point(0.0); 2], &sides, &rim);
        verdicts[usize::from(is_cone)] += 1;
        for (k, level) in
            (0..2).flat_map(|k| ends(sides[k]).map(|level| (k, level))).filter(|side| is_cone && side.1 != 0.0)
        {
            let counts = [1.0, 0.5, 0.125, 1.0 / 65536.0].map(|t| {
                let line = p.at(k, &(t * level).into(), budget).unwrap().to_dense(budget).unwrap();
                roots_of(line, Interval::new(t * sides[1 - k].lo, t * sides[1 - k].hi), budget).unwrap().len()
            });
            assert_eq!(counts, [counts[0]; 4], "{terms:?} on {sides:?}");
        }
    });
    assert!(verdicts.iter().all(|&count| count > 60), "{verdicts:?}");
}

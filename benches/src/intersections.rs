//! `zs_intersect`: pairs of cubics beside the Fortran core of the `bezier` package, rays, and long splines.

use libloading::Library;

use crate::library::Zeroset;
use crate::{Random, least_time, summarise};

/// Speed-ups: in the geometric mean, and on every set of pairs.
const TARGETS: [f64; 2] = [10.0, 3.0];
const RAY_SECONDS: f64 = 5e-6;
/// For ten times the spans.
const MOST_GROWTH: f64 = 15.0;

type Point = [f64; 2];
type Peer = extern "C" fn(&i32, *const Point, &i32, *const Point, &i32, *mut f64, &mut i32, &mut bool, &mut i32);

/// The point and the unit tangent of a cubic somewhere.
fn jet(cubic: &[Point], random: &mut Random) -> [Point; 2] {
    let t = 0.5 + 0.4 * random.uniform();
    let step =
        |line: &[Point]| Vec::from_iter(line.windows(2).map(|p| [0, 1].map(|c| p[0][c] + t * (p[1][c] - p[0][c]))));
    let last = step(&step(cubic));
    let [x, y] = [0, 1].map(|c| last[1][c] - last[0][c]);
    [step(&last)[0], [x / x.hypot(y), y / x.hypot(y)]]
}

/// Two random cubics. With a gap, the second is moved to touch the first, and then that far off it or into it.
fn pair(gap: Option<f64>, random: &mut Random) -> [Point; 8] {
    let mut points = [(); 8].map(|()| [(); 2].map(|()| random.uniform().abs()));
    if let Some(gap) = gap.map(|gap| gap.copysign(random.uniform())) {
        let ([p, a], [q, b]) = (jet(&points[..4], random), jet(&points[4..], random));
        for point in &mut points[4..] {
            let [x, y] = [point[0] - q[0], point[1] - q[1]];
            let (along, across) = (x * b[0] + y * b[1], y * b[0] - x * b[1] + gap);
            *point = [p[0] + along * a[0] - across * a[1], p[1] + along * a[1] + across * a[0]];
        }
    }
    points
}

fn cubics(zs: &Zeroset, random: &mut Random) -> bool {
    let path = std::env::var("BEZIER").ok().filter(|path| !path.is_empty()).expect("benches/run sets BEZIER");
    // SAFETY: the library is the peer's, and this is the signature in its header.
    let library = unsafe { Library::new(path) }.expect("the peer loads");
    // SAFETY: see above.
    let peer = *unsafe { library.get::<Peer>(b"BEZ_curve_intersections") }.expect("its routine");
    let mut ratios = Vec::new();
    for gap in [None, Some(1e-3), Some(1e-6), Some(1e-9), Some(1e-12)] {
        let (pairs, mut counts) = (Vec::from_iter((0..500).map(|_| pair(gap, random))), [Vec::new(), Vec::new()]);
        let theirs = |points: &[Point; 8]| {
            let (mut count, mut status) = (0, 0);
            peer(
                &4,
                points.as_ptr(),
                &4,
                points[4..].as_ptr(),
                &64,
                [0.0; 128].as_mut_ptr(),
                &mut count,
                &mut false,
                &mut status,
            );
            (status == 0).then_some(count as usize)
        };
        let peer_seconds = least_time(|| counts[0] = pairs.iter().map(theirs).collect());
        let seconds = least_time(|| counts[1] = zs.intersect_cubics(&pairs));
        let wrong = counts[0].iter().zip(&counts[1]).filter(|(theirs, ours)| theirs != ours).count();
        let name = gap.map_or("random cubics".into(), |gap| format!("a gap of {gap:e}"));
        let ([ours, theirs], ratio) = ([seconds, peer_seconds].map(|all| all * 1e6 / 500.0), peer_seconds / seconds);
        println!("{name:16} {ours:6.1} us, bezier {theirs:6.1} us {ratio:5.1}x; it misses {wrong} of 500");
        ratios.push(ratio);
    }
    summarise("intersections of cubics: bezier", &ratios, TARGETS)
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    let are_fast = cubics(zs, random);
    let net = (0..16).flat_map(|k| [f64::from(k % 4), f64::from(k / 4), 0.0].map(|x| x + 0.4 * random.uniform()));
    let patch = zs
        .parse(&format!("bezier(components = 3, degrees = [3, 3], points = double{:?})", Vec::from_iter(net)))
        .expect("a patch");
    let ray = |_| {
        let [x, y] = [(); 2].map(|()| 1.5 + 1.2 * random.uniform());
        zs.parse(&format!(
            "bezier(components = 3, degrees = [1], points = double[0, 1, 5, {}, {}, 4])",
            x / 5.0,
            1.0 + (y - 1.0) / 5.0
        ))
    };
    let (rays, mut hits) = (Vec::from_iter((0..1000).filter_map(ray)), 0);
    let bounds = [[0.0; 3], [f64::INFINITY, 1.0, 1.0]];
    let seconds = least_time(|| hits = patch.intersections(&rays, Some(&bounds))) / rays.len() as f64;
    println!("a ray and a bicubic patch: {:.1} us, {hits} hits (target {})", seconds * 1e6, RAY_SECONDS * 1e6);
    let [short, long] = [1000, 10_000].map(|spans| {
        let [a, b] = [(); 2].map(|()| {
            let points =
                Vec::from_iter((0..spans + 3).flat_map(|k| [f64::from(k) + random.uniform() / 2.0, random.uniform()]));
            let knots = Vec::from_iter(0..spans + 7);
            zs.parse(&format!("bspline(components = 2, degrees = [3], knots = {knots:?}, points = double{points:?})"))
                .expect("a curve")
        });
        let seconds = least_time(|| hits = a.intersections(std::slice::from_ref(&b), None));
        println!("two curves of {spans} spans: {:.2} ms, {hits} crossings", seconds * 1e3);
        seconds
    });
    println!("ten times the spans take {:.1} times as long (target {MOST_GROWTH})", long / short);
    are_fast && seconds <= RAY_SECONDS && long <= MOST_GROWTH * short
}

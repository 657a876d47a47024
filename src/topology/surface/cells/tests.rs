use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::Level;
use num_rational::BigRational;

use super::Job;
use super::disc::{Verdict, examine};
use super::grow::MOST_WASTE;
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::function::{Body, text};
use crate::number::interval::{Interval, contains};
use crate::poly::multi::Multi;
use crate::solve::Settings;
use crate::testing::{exact, seeded};
use crate::topology::surface::geometry::{Cell, Point, distance, minus, moved, unit};
use crate::topology::surface::volume::footprint::{Floor, Footprint};
use crate::topology::surface::volume::polynomial::Polynomial;
use crate::topology::surface::volume::{Model, Source, Volume};
use crate::topology::tolerance::Tolerance;
use crate::univariate::kernel::Scratch;

/// What the vertices and the samples may be off by.
const SLACK: f64 = 1e-11;

#[test]
fn a_sphere_and_its_triangles_are_within_their_errors_of_each_other() {
    let budget = Budget::unlimited();
    seeded(40, |random| {
        let ([a, b, c], r) = ([0; 3].map(|_| random.between(-9, 9)), random.between(8, 30));
        let text = format!("(16*x - ({a}))^2 + (16*y - ({b}))^2 + (16*z - ({c}))^2 - {r}^2");
        let function = text::parse(text.as_bytes(), None, &budget).unwrap();
        let Body::Polynomial(sparse) = &*function.body else { panic!("it is a polynomial") };
        let (p, centre) = (Multi::from_sparse(&sparse[0], 3, &budget).unwrap(), [a, b, c].map(|x| x as f64 / 16.0));
        let cell = [0; 3].map(|_| Interval::new(-0.1 - random.uniform().abs(), 0.1 + random.uniform().abs()));
        let (source, radius) = (Polynomial::new(&p, &cell, &budget).unwrap().unwrap(), r as f64 / 16.0);
        let tolerance = Tolerance::new(Some(0.005 + 0.1 * random.uniform().abs()), &cell);
        let scratch = &mut Scratch::new(Level::new());
        let work = Work { settings: Settings { threads: 1, effort: 1.0 }, scratch, budget: &budget };
        let complex = Job::new(&source, &cell, tolerance, &work, 10_000).run(false, &budget).unwrap().unwrap();
        for triangle in complex.triangles.iter().step_by(1 + complex.triangles.len() / 20) {
            let ([a, b, c], error) = (complex.points(triangle.corners), triangle.error + SLACK);
            let x = moved(a, 0.4 + 0.6 * random.uniform().abs(), minus(moved(b, 0.5, minus(c, b)), a));
            let square: BigRational = (0..3).map(|v| (exact(x[v]) - exact(centre[v])).pow(2)).sum();
            assert!(triangle.error <= tolerance.chord());
            assert!(exact(radius - error).pow(2) <= square && square <= exact(radius + error).pow(2));
        }
        for _ in 0..60 {
            let x = moved(centre, radius, unit([0; 3].map(|_| random.uniform())));
            let mut gaps = complex.triangles.iter().map(|own| distance(complex.points(own.corners), x) - own.error);
            assert!(!contains(&cell, &x.map(Interval::point)) || gaps.any(|gap| gap <= SLACK));
        }
    });
}

/// A function whose footprints take all the work that they get, and count it.
struct Endless<'a, T>(T, &'a AtomicUsize);

impl Source for Endless<'_, Polynomial<'_>> {
    fn open<'a>(&'a self, budget: &'a Budget<'a>) -> Result<Box<dyn Volume + 'a>> {
        Ok(Box::new(Endless(self.0.open(budget)?, self.1)))
    }
}

impl Volume for Endless<'_, Box<dyn Volume + '_>> {
    fn model(&mut self, cell: &Cell) -> Result<Model> {
        self.0.model(cell)
    }

    fn estimate(&mut self, point: &Point) -> Result<(Interval, Point)> {
        self.0.estimate(point)
    }

    fn precise(&mut self, point: &Point) -> Result<Interval> {
        self.0.precise(point)
    }

    fn is_zero(&mut self, point: &Point) -> Result<bool> {
        self.0.is_zero(point)
    }

    fn gradient(&mut self, cell: &Cell) -> Result<[Interval; 3]> {
        self.0.gradient(cell)
    }

    fn footprint(&mut self, _: &Floor, _: Tolerance, work: &mut Work) -> Result<Option<Footprint>> {
        loop {
            self.1.fetch_add(1 << 20, Ordering::Relaxed);
            work.budget.spend(1 << 20)?;
        }
    }
}

#[test]
fn the_limit_on_wasted_footprints_holds_for_all_tasks_together() {
    let (budget, cell, waste) = (&Budget::unlimited(), [Interval::new(0.0, 1.0); 3], AtomicUsize::new(0));
    let p = Multi::difference(2, &0.into(), 3);
    let source = Endless(Polynomial::new(&p, &cell, budget).unwrap().unwrap(), &waste);
    let work =
        Work { settings: Settings { threads: 1, effort: 1.0 }, scratch: &mut Scratch::new(Level::new()), budget };
    assert!(Job::new(&source, &cell, Tolerance::new(None, &cell), &work, 1000).run(false, budget).unwrap().is_none());
    assert!((1.0..2.5).contains(&(waste.load(Ordering::Relaxed) as f64 / MOST_WASTE[1])), "{waste:?}");
}

/// Its loop is a square in a plane, and its middle is 0.1 above that.
#[test]
fn a_disc_with_straight_sides_has_the_error_of_its_bulge() {
    let (budget, cell) = (&Budget::unlimited(), [Interval::new(-1.0, 1.0); 3]);
    let function = text::parse(b"(1 - x^2)(1 - y^2) - 10z", None, budget).unwrap();
    let Body::Polynomial(sparse) = &*function.body else { panic!("it is a polynomial") };
    let p = Multi::from_sparse(&sparse[0], 3, budget).unwrap();
    let source = Polynomial::new(&p, &cell, budget).unwrap().unwrap();
    let errors = [0.05, 0.2, 0.35, 1.0].map(|tolerance| {
        match examine(&mut *source.open(budget).unwrap(), &cell, &cell, tolerance) {
            Ok(Verdict::Disc(disc)) => Some(disc.error(0.0)),
            _ => None,
        }
    });
    assert!(errors[3].is_some() && errors.into_iter().flatten().all(|error| error >= 0.1));
}

//! One context and its handles, and every call that is made on them.

#![allow(unsafe_op_in_unsafe_fn, reason = "nearly every line is a C call")]

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_void};
use std::fmt::Debug;
use std::iter::empty;
use std::ptr::{null, null_mut};
use std::rc::Rc;

use zeroset_fuzz::Limits;

use crate::callbacks::{self, Model};
use crate::fenced::Arrays;
use crate::header::*;
use crate::input::Input;
use crate::trace;

const MOST_STEPS: usize = 8;
const USUAL: Limits = Limits { seconds: 0.01, bytes: 8 << 20 };

/// Makes a call on the session's context, and checks its status and its limits.
macro_rules! call {
    ($s:ident, $name:ident($($argument:expr),*)) => {
        call!(@ $s, $name, [] $($argument,)*)
    };
    // The arguments are made first, each under a name of its own, because they may make calls themselves.
    (@ $s:ident, $name:ident, [$($made:ident)*] $next:expr, $($rest:expr,)*) => {{
        let made = $next;
        call!(@ $s, $name, [$($made)* made] $($rest,)*)
    }};
    (@ $s:ident, $name:ident, [$($made:ident)*]) => {{
        trace(format_args!("{}{:?}", stringify!($name), ($($made,)*)));
        let status = $s.limits.watch(stringify!($name), || $name($s.ctx, $($made),*));
        check($s.ctx, status)
    }};
}

/// The same for a call whose last argument gets a handle, which joins the list.
macro_rules! make {
    ($s:ident.$list:ident, $name:ident($($argument:expr),*)) => {{
        let mut handle = std::ptr::dangling_mut();
        let out = if $s.input.one_in(128) { null_mut() } else { &raw mut handle };
        let is_made = call!($s, $name($($argument,)* out));
        assert!(if out.is_null() { !is_made } else { handle.is_null() != is_made });
        $s.$list.extend(is_made.then_some(handle));
        if is_made { handle } else { null_mut() }
    }};
}

/// The same for a call that ends with a buffer, its capacity and `needed`.
macro_rules! write_text {
    ($s:ident, $name:ident($($argument:expr),*)) => {{
        let capacity = $s.input.pick(&[1 << 20, 1 << 20, 0, 1, 24, 100]);
        let (buffer, needed) = ($s.array(capacity, [1; 100]), $s.room::<usize>(1));
        if call!($s, $name($($argument,)* buffer, capacity, needed)) && capacity > 0 {
            let length = CStr::from_ptr(buffer).count_bytes();
            assert!(needed.as_ref().is_none_or(|&needed| needed == length + 1));
        }
    }};
}

/// Whether there is a result.
unsafe fn check(ctx: *mut zs_context, status: i32) -> bool {
    let (name, message) = (CStr::from_ptr(zs_status_name(status)), CStr::from_ptr(zs_context_error(ctx)));
    trace(format_args!("  => {name:?} {message:?}"));
    assert!((ZS_ERR_CALLBACK..=ZS_NOT_ISOLATED).contains(&status), "{name:?}: {message:?}");
    assert_eq!(message.to_str().expect("a message is UTF-8").is_empty(), status >= 0);
    status >= 0
}

unsafe fn read<'a, T>(array: *const T, length: usize) -> &'a [T] {
    if length == 0 { &[] } else { std::slice::from_raw_parts(array, length) }
}

fn product(factors: impl IntoIterator<Item = usize>) -> usize {
    factors.into_iter().fold(1, usize::saturating_mul)
}

fn sum(terms: impl IntoIterator<Item = usize>) -> usize {
    terms.into_iter().fold(0, usize::saturating_add)
}

unsafe extern "C" fn go_on(fraction: f64, ctx: *mut c_void) -> i32 {
    assert!((0.0..=1.0).contains(&fraction));
    assert_eq!(zs_context_set_threads(ctx.cast(), 1), ZS_ERR_ARGUMENT, "the context is busy");
    0
}

unsafe extern "C" fn give_up(_: f64, _: *mut c_void) -> i32 {
    1
}

struct Session<'a> {
    input: Input<'a>,
    arrays: Arrays,
    ctx: *mut zs_context,
    limits: Limits,
    functions: Vec<*mut zs_function>,
    roots: Vec<*mut zs_roots>,
    partitions: Vec<*mut zs_partition>,
    boxes: Vec<*mut zs_boxes>,
    meshes: Vec<*mut zs_mesh>,
    models: Vec<Rc<Model>>,
}

pub fn run(bytes: &[u8]) {
    unsafe {
        assert!(zs_abi_version() >= 0 && !CStr::from_ptr(zs_version()).is_empty());
        let mut s = Session {
            input: Input::new(bytes),
            arrays: Arrays::default(),
            ctx: zs_context_new(),
            limits: USUAL,
            functions: Vec::new(),
            roots: Vec::new(),
            partitions: Vec::new(),
            boxes: Vec::new(),
            meshes: Vec::new(),
            models: Vec::new(),
        };
        s.limit(USUAL);
        for _ in 0..MOST_STEPS {
            if !s.input.is_empty() {
                s.step();
                s.arrays.clear();
            }
        }
        zs_context_free(s.ctx);
        s.functions.into_iter().chain([null_mut()]).for_each(|f| zs_function_free(f));
        s.roots.into_iter().chain([null_mut()]).for_each(|r| zs_roots_free(r));
        s.partitions.into_iter().chain([null_mut()]).for_each(|p| zs_partition_free(p));
        s.boxes.into_iter().chain([null_mut()]).for_each(|b| zs_boxes_free(b));
        s.meshes.into_iter().chain([null_mut()]).for_each(|m| zs_mesh_free(m));
    }
}

/// Arguments. Any pointer may be NULL.
impl Session<'_> {
    fn array<T: Debug>(&mut self, length: usize, items: impl IntoIterator<Item = T>) -> *mut T {
        if self.input.one_in(128) { null_mut() } else { self.arrays.of(length, items) }
    }

    fn room<T: Debug>(&mut self, length: usize) -> *mut T {
        self.array(length, empty())
    }

    fn doubles(&mut self, length: usize) -> *mut f64 {
        let items = self.input.doubles(length);
        self.array(length, items)
    }

    /// Mostly positive numbers, or NULL.
    fn sizes(&mut self, length: usize, offset: f64) -> *mut f64 {
        let (items, mood) = (self.input.doubles(length), self.input.below(4));
        let items = items.into_iter().map(|x| if mood == 3 { x.abs() } else { x.abs() + offset });
        if mood < 2 { null_mut() } else { self.array(length, items) }
    }

    fn text(&mut self, text: impl AsRef<[u8]>) -> *const c_char {
        trace(format_args!("  {:?}", String::from_utf8_lossy(text.as_ref())));
        self.array(text.as_ref().len() + 1, text.as_ref().iter().copied()).cast()
    }

    fn title(&mut self) -> *const c_char {
        let text = if self.input.one_in(2) { self.input.raw_text() } else { "<é&\n>".into() };
        self.text(text)
    }

    fn corners(&mut self, count: usize) -> [*const f64; 2] {
        let is_domain = self.input.one_in(8);
        self.input.corners(count).map(|corner| if is_domain { null() } else { self.array(count, corner).cast_const() })
    }

    fn any<T>(input: &mut Input, list: &[*mut T]) -> *mut T {
        if list.is_empty() || input.one_in(64) { null_mut() } else { input.pick(list) }
    }
}

/// Making functions.
impl Session<'_> {
    /// Mostly a new function of this shape.
    unsafe fn function(&mut self, variables: usize, components: usize) -> *mut zs_function {
        match self.input.below(16) {
            0..5 => self.parsed(variables, components, false),
            5..8 => self.parsed(variables, components, true),
            8 => self.sparse(variables, components),
            9 | 10 => self.callback(variables, components),
            _ => self.shape(variables, components),
        }
    }

    unsafe fn parsed(&mut self, variables: usize, components: usize, is_expression: bool) -> *mut zs_function {
        let depth = 1 + self.input.below(4);
        let parts = Vec::from_iter((0..components).map(|_| self.input.formula(variables, is_expression, depth)));
        let names = Vec::from_iter((0..variables).map(|v| format!("x{v}")));
        let [text, names] = [parts.join("; "), names.join(",")].map(|usual| {
            let text = if self.input.one_in(64) { self.input.raw_text() } else { usual.into() };
            self.text(text)
        });
        make!(self.functions, zs_function_parse(text, names))
    }

    unsafe fn sparse(&mut self, variables: usize, components: usize) -> *mut zs_function {
        let (n, m) = (self.input.size(variables), self.input.size(components));
        let counts = Vec::from_iter((0..m.min(64)).map(|_| self.input.size_below(6)));
        let total = sum(counts.iter().copied());
        let exponents = Vec::from_iter((0..product([n, total]).min(256)).map(|_| self.input.size_below(4)));
        let (counts, exponents) = (self.array(m, counts), self.array(product([n, total]), exponents));
        make!(self.functions, zs_function_from_terms(n, m, counts, exponents, self.doubles(total)))
    }

    unsafe fn callback(&mut self, variables: usize, components: usize) -> *mut zs_function {
        let is_complex = (variables, components) == (2, 2) && self.input.one_in(2);
        let [n, m] = [variables, components].map(|usual| if is_complex { usual } else { self.input.size(usual) });
        let model = Rc::new(Model {
            variables: n,
            components: m,
            coefficients: self.input.doubles(3 * components),
            honest_calls: Cell::new(if self.input.one_in(4) { self.input.below(256) } else { usize::MAX }),
            lie: self.input.wild(),
            status: self.input.pick(&[0, 0, 1, i32::MIN]),
        });
        trace(format_args!("  {model:?}"));
        let user = Rc::as_ptr(&model).cast_mut().cast::<c_void>();
        self.models.push(model);
        let evaluate = if is_complex { callbacks::evaluate_complex } else { callbacks::evaluate };
        let evaluate: zs_value_callback = (!self.input.one_in(64)).then_some(evaluate);
        let enclose: zs_enclosure_callback = self.input.one_in(3).then_some(callbacks::enclose);
        if is_complex {
            let [lipschitz, curvature, error] = [20.0, 6.0, 0.0].map(|usual| self.input.double(usual));
            make!(
                self.functions,
                zs_function_from_complex_callback(evaluate, enclose, user, lipschitz, curvature, error)
            )
        } else {
            let [lipschitz, curvature, errors] = [16.0, 6.0, 0.0].map(|offset| self.sizes(m, offset));
            make!(
                self.functions,
                zs_function_from_callback(n, m, evaluate, enclose, user, lipschitz, curvature, errors)
            )
        }
    }

    /// Mostly a new function from a tensor of coefficients.
    unsafe fn shape(&mut self, variables: usize, components: usize) -> *mut zs_function {
        let kind = self.input.below(12);
        if kind == 11 {
            return Self::any(&mut self.input, &self.functions);
        }
        let (n, m) = (self.input.size(variables), self.input.size(components));
        let highest = if variables == 1 { 6 } else { 3 };
        let degrees = Vec::from_iter((0..n.min(64)).map(|_| self.input.size_below(highest + 1)));
        // Degrees beyond those are 0, but counts of 0 would be refused before they are multiplied.
        let has_knots = matches!(kind, 6..10) && n <= 64;
        let extra = |s: &mut Self| if has_knots { s.input.size_below(4) } else { 0 };
        let counts = Vec::from_iter(degrees.iter().map(|&degree| sum([degree, extra(self)]).wrapping_add(1)));
        let points = product(counts.iter().map(|&count| if count == 0 { usize::MAX } else { count }));
        let (degrees_at, length) = (self.array(n, degrees.clone()), product([points, m]));
        let (mut counts_at, mut knots) = (null_mut(), null_mut());
        if has_knots {
            let all = Vec::from_iter(degrees.iter().zip(&counts).flat_map(|(&d, &count)| self.input.knots(d, count)));
            counts_at = self.array(n, counts.clone());
            knots = self.arrays.of(sum(degrees.iter().chain(&counts).copied().chain([n])), all);
        }
        match kind {
            0 => make!(self.functions, zs_function_from_power(n, m, degrees_at, self.doubles(length))),
            1 => {
                let texts = [(); 8].map(|()| self.input.number_text()).map(|text| self.text(text));
                let texts = Vec::from_iter((0..length.min(4096)).map(|_| self.input.pick(&texts)));
                make!(self.functions, zs_function_from_exact(n, m, degrees_at, self.array(length, texts)))
            }
            2..6 => {
                let (coefficients, weights) = (self.doubles(length), self.sizes(points, 1.0));
                make!(self.functions, zs_function_from_bezier(n, m, degrees_at, coefficients, weights))
            }
            6..9 => {
                let (coefficients, weights) = (self.doubles(length), self.sizes(points, 1.0));
                make!(
                    self.functions,
                    zs_function_from_bspline(n, m, degrees_at, counts_at, knots, coefficients, weights)
                )
            }
            _ => {
                let (width, mut length, mut strides_at) = (sum([m, 1]), sum([length, points]), null_mut());
                if self.input.one_in(2) && (knots.is_null() != has_knots) {
                    let strides = Vec::from_iter(counts.iter().map(|_| product([width, self.input.size_below(5)])));
                    let steps = counts.iter().zip(&strides).map(|(count, &by)| product([count.wrapping_sub(1), by]));
                    (length, strides_at) = (sum(steps.chain([width])), self.arrays.of(n, strides.clone()));
                }
                let mut items = self.input.doubles(length);
                items.iter_mut().skip(m).step_by(width).for_each(|w| *w = if *w == 0.0 { 1.0 } else { w.abs() });
                let points = self.array(length, items);
                make!(
                    self.functions,
                    zs_function_from_homogeneous(n, m, degrees_at, counts_at, knots, points, strides_at)
                )
            }
        }
    }

    /// A function, and a box for it.
    unsafe fn problem(&mut self, variables: usize, components: usize) -> (*mut zs_function, [*const f64; 2]) {
        let f = self.function(variables, components);
        (f, self.corners(zs_function_variables(f)))
    }
}

/// Options and questions.
impl Session<'_> {
    unsafe fn step(&mut self) {
        match self.input.below(24) {
            0 | 1 => self.set_option(),
            2 => self.free_one(),
            3 | 4 => self.direct_roots(),
            5 | 6 => self.inspect_function(),
            7..11 => self.find_zeros(),
            11 => {
                let r = Self::any(&mut self.input, &self.roots);
                self.inspect_roots(r);
            }
            12 | 13 => self.count_in_box(),
            14 => self.count_in_loop(),
            15 => self.exclude(),
            16..20 => self.find_topology(),
            _ => self.compare_shapes(),
        }
    }

    unsafe fn limit(&mut self, limits: Limits) {
        assert!(call!(self, zs_context_set_time_limit(limits.seconds)));
        assert!(call!(self, zs_context_set_memory_limit(limits.bytes)));
        self.limits = limits;
    }

    unsafe fn set_option(&mut self) {
        let mut limits = self.limits;
        match self.input.below(12) {
            0 => _ = call!(self, zs_context_set_time_limit(self.input.wild())),
            1 => _ = call!(self, zs_context_set_memory_limit(self.input.size_below(2))),
            2 => limits.seconds = self.input.pick(&[5e-324, 1e-4, 1e-3, 0.1]),
            3 => limits.bytes = 1 << self.input.below(24),
            4 => _ = call!(self, zs_context_set_threads(self.input.size_below(5))),
            5 | 6 => _ = call!(self, zs_context_set_effort(self.input.double(1e-3))),
            7 => _ = call!(self, zs_context_set_mesh_tolerance(self.input.double(0.3))),
            8 => {
                let callback = self.input.pick::<zs_progress_callback>(&[Some(go_on), Some(give_up), None]);
                call!(self, zs_context_set_progress(callback, self.ctx.cast::<c_void>()));
            }
            9 => {
                let ctx = Self::any(&mut self.input, &[self.ctx]);
                assert_eq!(zs_context_cancel(ctx) == ZS_OK, !ctx.is_null());
                self.step();
                assert_eq!(zs_context_resume(ctx) == ZS_OK, !ctx.is_null());
            }
            10 => {
                call!(self, zs_context_set_vector_path(self.input.pick(&[0, 1, 2, 3, -1, i32::MIN])));
                call!(self, zs_context_vector_path(self.room(1)));
            }
            _ => {
                // Results outlive their context.
                zs_context_free(std::mem::replace(&mut self.ctx, null_mut()));
                assert!(!call!(self, zs_context_set_effort(1.0)));
                // Without a context there are no limits, so the call must be short.
                let (a, roots) = (self.doubles(3), self.room(2));
                call!(self, zs_bezier_roots(2, a, roots, self.room(2), self.room(1)));
                self.ctx = zs_context_new();
            }
        }
        self.limit(limits);
    }

    unsafe fn free_one(&mut self) {
        if !self.functions.is_empty() {
            zs_function_free(self.functions.swap_remove(self.input.below(self.functions.len())));
        }
    }

    unsafe fn direct_roots(&mut self) {
        let (kind, degree) = (self.input.below(4), self.input.pick(&[1, 2, 3, 3, 4, 5, 9, 20, 31, 40]));
        let (degree, members) = (self.input.size(degree), if kind < 2 { 1 } else { self.input.size_below(20) });
        let (a, [lo, hi]) = (self.doubles(product([members, sum([degree, 1])])), self.input.corners(1).map(|x| x[0]));
        let (x, m) = (self.room(product([members, degree])), self.room(product([members, degree])));
        let (counts, statuses) = (self.room(members), self.room(members));
        let is_solved = match kind {
            0 => call!(self, zs_power_roots(degree, a, lo, hi, x, m, counts)),
            1 => call!(self, zs_bezier_roots(degree, a, x, m, counts)),
            2 => call!(self, zs_power_roots_batch(members, degree, a, lo, hi, x, m, counts, statuses)),
            _ => call!(self, zs_bezier_roots_batch(members, degree, a, x, m, counts, statuses)),
        };
        let domain = if kind % 2 == 0 { lo..=hi } else { 0.0..=1.0 };
        for (k, &count) in read(counts, if is_solved { members } else { 0 }).iter().enumerate() {
            let roots = read(x.wrapping_add(k * degree), count);
            assert!(count <= degree && roots.is_sorted() && roots.iter().all(|root| domain.contains(root)));
        }
    }

    unsafe fn inspect_function(&mut self) {
        let [n, m] = [(); 2].map(|()| 1 + self.input.below(3));
        let (f, [lo, hi]) = self.problem(n, m);
        let (n, m) = (zs_function_variables(f), zs_function_components(f));
        let index = self.input.size_below(4);
        assert_eq!(zs_function_variable_name(f, index).is_null(), index >= n);
        check(null_mut(), zs_function_degrees(f, self.room(n)));
        check(null_mut(), zs_function_domain(f, self.room(n), self.room(n)));
        call!(self, zs_function_eval(f, self.doubles(n), self.room(m)));
        call!(self, zs_function_gradient(f, self.doubles(n), self.room(n * m)));
        call!(self, zs_function_range(f, lo, hi, self.room(m), self.room(m)));
        write_text!(self, zs_function_to_text(f));
        let spans = Vec::from_iter((0..n.min(64)).map(|_| self.input.size_below(5)));
        let (degree, spans) = (self.input.size_below(4), self.array(n, spans));
        make!(self.functions, zs_function_approximate(f, lo, hi, degree, spans, self.room(m)));
    }

    unsafe fn find_zeros(&mut self) {
        let r = match self.input.below(4) {
            0 => {
                let (f, [lo, hi]) = self.problem(1, 1);
                make!(self.roots, zs_real_roots(f, lo, hi))
            }
            1 => {
                let (n, m) = self.input.pick(&[(1, 1), (1, 1), (1, 2), (2, 2)]);
                let (f, [lo, hi]) = (self.function(n, m), self.corners(2));
                make!(self.roots, zs_complex_roots(f, lo, hi))
            }
            _ => {
                let (n, m) = self.input.pick(&[(2, 2), (2, 2), (2, 2), (3, 3), (3, 3), (1, 2), (2, 3), (4, 4)]);
                let (f, [lo, hi]) = self.problem(n, m);
                make!(self.roots, zs_solve(f, lo, hi))
            }
        };
        self.inspect_roots(r);
    }

    unsafe fn count_in_box(&mut self) {
        let (kind, n) = (self.input.below(4), self.input.pick(&[2, 2, 1, 3, 4]));
        let (f, [lo, hi]) = if kind == 3 { self.problem(2, 2) } else { self.problem(n, n) };
        let n = zs_function_variables(f);
        match kind {
            0 => _ = call!(self, zs_degree(f, lo, hi, self.room(1))),
            1 => _ = call!(self, zs_count_zeros(f, lo, hi, self.room(1))),
            2 => {
                _ = call!(self, zs_bisect(f, lo, hi, self.input.double(0.0), self.room(n), self.room(n), self.room(n)))
            }
            _ => {
                let p = make!(self.partitions, zs_degree_partition(f, lo, hi));
                self.inspect_partition(p);
            }
        }
    }

    unsafe fn count_in_loop(&mut self) {
        let (kind, count) = (self.input.below(3), self.input.pick(&[3, 3, 4, 5, 1, 2]));
        let count = self.input.size(count);
        if kind == 0 {
            let curves = Vec::from_iter((0..count.min(3)).map(|_| self.shape(1, 2).cast_const()));
            let (curves, gap) = (self.array(count, curves.into_iter().cycle()), self.input.double(8.0));
            call!(self, zs_winding_number(count, curves, self.doubles(2), gap, self.room(1)));
            return;
        }
        let (f, xy) = (self.function(2, 2), self.doubles(product([count, 2])));
        if kind == 1 {
            call!(self, zs_degree_polygon(f, count, xy, self.room(1)));
        } else {
            let p = make!(self.partitions, zs_degree_polygon_partition(f, count, xy));
            self.inspect_partition(p);
        }
    }

    unsafe fn exclude(&mut self) {
        let (n, m) = (1 + self.input.below(3), 1 + self.input.below(2));
        let (f, [lo, hi]) = self.problem(n, m);
        call!(self, zs_exclusion_radius(f, self.doubles(zs_function_variables(f)), self.room(1)));
        let b = make!(self.boxes, zs_cover(f, lo, hi, self.input.double(0.3)));
        let length = zs_boxes_count(b) * zs_boxes_dimension(b);
        assert!(read(zs_boxes_lower(b), length).iter().zip(read(zs_boxes_upper(b), length)).all(|(lo, hi)| lo <= hi));
        write_text!(self, zs_boxes_svg(b, self.title()));
    }

    unsafe fn find_topology(&mut self) {
        // At the default tolerance, few meshes are finished within the time limit.
        if !self.input.one_in(4) {
            call!(self, zs_context_set_mesh_tolerance(0.3));
        }
        let m = match self.input.below(8) {
            0..3 => {
                let n = self.input.pick(&[2, 2, 2, 3, 3, 4]);
                let (f, [lo, hi]) = self.problem(n, n - 1);
                make!(self.meshes, zs_curve(f, lo, hi))
            }
            3..5 => {
                let (f, [lo, hi]) = self.problem(3, 1);
                make!(self.meshes, zs_surface(f, lo, hi))
            }
            5..7 => {
                let [a, b] = [(); 2].map(|()| self.shape(2, 3));
                let [lo, hi] = self.corners(zs_function_variables(a) + zs_function_variables(b));
                make!(self.meshes, zs_intersect_surfaces(a, b, lo, hi))
            }
            _ => {
                let ((f, [lo, hi]), g) = (self.problem(2, 1), self.function(2, 1));
                call!(self, zs_half_branches(f, g, lo, self.input.pick(&[lo, hi]), self.room(3)));
                Self::any(&mut self.input, &self.meshes)
            }
        };
        self.inspect_mesh(m);
    }

    unsafe fn compare_shapes(&mut self) {
        let (kind, space) = (self.input.below(8), self.input.pick(&[2, 3]));
        let [u, v] = [(); 2].map(|()| if space == 3 && self.input.one_in(3) { 2 } else { 1 });
        let a = self.shape(u, space);
        let b = match kind {
            0 | 1 => null_mut(),
            2 => self.function(space, 1),
            _ => self.shape(v, space),
        };
        let (components, variables) = (zs_function_components(a), zs_function_variables(b));
        let is_implicit = kind < 5 && variables == components && zs_function_components(b) < components;
        let [lo, hi] = self.corners(zs_function_variables(a) + if is_implicit { 0 } else { variables });
        let r = match kind {
            0 => make!(self.roots, zs_self_intersect(a, lo, hi)),
            1 => make!(self.roots, zs_closest_to_point(a, self.doubles(components), lo, hi, self.room(2))),
            2..5 => make!(self.roots, zs_intersect(a, b, lo, hi)),
            5 | 6 => make!(self.roots, zs_closest_points(a, b, lo, hi, self.room(2))),
            _ => make!(self.roots, zs_contacts(a, b, self.input.double(0.25), lo, hi)),
        };
        self.inspect_roots(r);
    }
}

/// Results, which may be NULL.
impl Session<'_> {
    unsafe fn inspect_roots(&mut self, r: *mut zs_roots) {
        let (count, n) = (zs_roots_count(r), zs_roots_dimension(r));
        let [x, lower, upper] = [zs_roots_points, zs_roots_lower, zs_roots_upper].map(|get| read(get(r), count * n));
        assert!((0..count * n).all(|k| lower[k] <= x[k] && x[k] <= upper[k]), "{x:?} is not in {lower:?}, {upper:?}");
        assert!(read(zs_roots_multiplicities(r), count).iter().all(|&multiplicity| multiplicity >= 0));
        assert!(read(zs_roots_kinds(r), count).iter().all(|kind| (0..=ZS_ROOT_UNDECIDED).contains(kind)));
        for _ in 0..if count == 0 { 1 } else { 3 } {
            let [index, coordinate, digits] = [count.max(1), n.max(1), 60].map(|bound| self.input.size_below(bound));
            match self.input.below(7) {
                0 => _ = call!(self, zs_roots_refine(r, digits)),
                1 => write_text!(self, zs_roots_decimal(r, index, coordinate, digits)),
                2 => write_text!(self, zs_roots_exact_bounds(r, index, coordinate)),
                3 => _ = call!(self, zs_roots_local_degree(r, index, self.room(1))),
                4 => {
                    let g = self.function(n.clamp(1, 4), 1);
                    call!(self, zs_roots_sign(r, index, g, self.room(zs_function_components(g))));
                }
                5 => {
                    let other = Self::any(&mut self.input, &self.roots);
                    call!(self, zs_roots_compare(r, index, other, self.input.size_below(2), self.room(1)));
                }
                _ => {
                    let (rur, t) = (self.room(1), self.room(1));
                    if call!(self, zs_roots_rur(r, index, rur, t)) {
                        self.functions.push(*rur);
                        self.roots.extend(t.as_ref());
                    }
                }
            }
        }
    }

    unsafe fn inspect_partition(&mut self, p: *mut zs_partition) {
        let count = zs_partition_count(p);
        assert!(4 * zs_partition_degree(p).unsigned_abs() as usize <= count);
        assert!(read(zs_partition_points(p), 2 * count).iter().all(|x| x.is_finite()));
        assert!(read(zs_partition_components(p), count).iter().all(|component| (0..2).contains(component)));
        assert!(read(zs_partition_signs(p), 2 * count).iter().all(|sign| sign.abs() == 1));
        write_text!(self, zs_partition_exact_point(p, self.input.size_below(count + 1)));
    }

    unsafe fn inspect_mesh(&mut self, m: *mut zs_mesh) {
        let (count, n, lines) = (zs_mesh_vertex_count(m), zs_mesh_dimension(m), zs_mesh_polyline_count(m));
        let (edges, triangles) = (zs_mesh_edge_count(m), zs_mesh_triangle_count(m));
        assert!(triangles > 0 || zs_mesh_euler_characteristic(m) == count as i32 - edges as i32);
        for (name, array, length) in [
            ("box", zs_mesh_box(m), 2 * n),
            ("vertices", zs_mesh_vertices(m), count * n),
            ("points", zs_mesh_points(m), 3 * count),
            ("normals", zs_mesh_normals(m), 3 * count),
            ("regions", zs_mesh_regions(m), 2 * n * zs_mesh_region_count(m)),
        ] {
            assert!(array.is_null() || read(array, length).iter().all(|x| !x.is_nan()), "a NaN in the {name}");
        }
        let along = if m.is_null() { 0 } else { read(zs_mesh_polyline_starts(m), lines + 1)[lines] as usize };
        assert_eq!(along, edges + lines, "the polylines hold every edge once");
        for (name, array, length, bound) in [
            ("flags", zs_mesh_vertex_flags(m), count, 16),
            ("components", zs_mesh_vertex_components(m), count, zs_mesh_component_count(m)),
            ("half-branches", zs_mesh_half_branches(m), count, edges + 1),
            ("edges", zs_mesh_edges(m), 2 * edges, count),
            ("triangles", zs_mesh_triangles(m), 3 * triangles, count),
            ("polylines", zs_mesh_polyline_vertices(m), along, count),
        ] {
            assert!(read(array, length).iter().all(|&k| (k as usize) < bound), "the {name} are out of range");
        }
        match self.input.below(3) {
            0 => write_text!(self, zs_mesh_svg(m, self.title())),
            1 => write_text!(self, zs_mesh_obj(m, self.title())),
            _ => write_text!(self, zs_mesh_ply(m, self.title())),
        }
    }
}

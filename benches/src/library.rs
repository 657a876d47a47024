//! The calls that are timed, loaded as a C program would reach them.

use std::ffi::{CString, c_char, c_void};
use std::ptr::{null, null_mut};

use libloading::Library;

type Handle = *mut c_void;
type Free = extern "C" fn(Handle);
type Bezier = extern "C" fn(Handle, usize, *const f64, *mut f64, *mut i32, &mut usize) -> i32;
type Intersect = extern "C" fn(Handle, Handle, Handle, *const f64, *const f64, &mut Handle) -> i32;

const PATHS: [&str; 3] = ["portable", "avx2", "avx512"];

#[derive(Clone, Copy)]
pub enum Basis {
    /// On `[0, 1]`.
    Power,
    Bezier,
}

pub struct Zeroset {
    library: Library,
    context: Handle,
}

/// Looks a function up. Every use states the signature that `zeroset.h` gives it, and passes buffers that are long
/// enough.
macro_rules! function {
    ($zs:expr, $name:literal, $signature:ty) => {
        *$zs.library.get::<$signature>($name.as_bytes()).expect($name)
    };
}

impl Zeroset {
    pub fn load(folder: &str) -> Self {
        let file = std::path::Path::new(folder).join(libloading::library_filename("zeroset"));
        // SAFETY: the library runs no code when it is loaded; see `function`.
        unsafe {
            let zs = Self { library: Library::new(file).expect("the library is built"), context: null_mut() };
            Self { context: function!(zs, "zs_context_new", extern "C" fn() -> Handle)(), ..zs }
        }
    }

    pub fn set_path(&self, name: &str) {
        let path = PATHS.iter().position(|&path| path == name).expect("portable, avx2 or avx512") as i32;
        // SAFETY: see `function`.
        let set = unsafe { function!(self, "zs_context_set_vector_path", extern "C" fn(Handle, i32) -> i32) };
        assert_eq!(set(self.context, path), 0, "this processor has no {name} path");
    }

    pub fn path(&self) -> &'static str {
        let mut path = 0;
        // SAFETY: see `function`.
        unsafe {
            function!(self, "zs_context_vector_path", extern "C" fn(Handle, &mut i32) -> i32)(self.context, &mut path)
        };
        PATHS[path as usize]
    }

    /// One call for each polynomial.
    pub fn each(&self, basis: Basis, degree: usize, coefficients: &[f64], roots: &mut [f64], counts: &mut [usize]) {
        type Power = extern "C" fn(Handle, usize, *const f64, f64, f64, *mut f64, *mut i32, &mut usize) -> i32;
        assert!(roots.len() >= degree);
        // SAFETY: see `function`.
        let (power, bezier) =
            unsafe { (function!(self, "zs_power_roots", Power), function!(self, "zs_bezier_roots", Bezier)) };
        for (a, count) in coefficients.chunks_exact(degree + 1).zip(counts) {
            let status = match basis {
                Basis::Power => {
                    power(self.context, degree, a.as_ptr(), 0.0, 1.0, roots.as_mut_ptr(), null_mut(), count)
                }
                Basis::Bezier => bezier(self.context, degree, a.as_ptr(), roots.as_mut_ptr(), null_mut(), count),
            };
            assert_eq!(status, 0);
        }
    }

    pub fn batch(&self, basis: Basis, degree: usize, coefficients: &[f64], roots: &mut [f64], counts: &mut [usize]) {
        type Power =
            extern "C" fn(Handle, usize, usize, *const f64, f64, f64, *mut f64, *mut i32, *mut usize, *mut i32) -> i32;
        type Bezier = extern "C" fn(Handle, usize, usize, *const f64, *mut f64, *mut i32, *mut usize, *mut i32) -> i32;
        let n = counts.len();
        assert!(coefficients.len() == n * (degree + 1) && roots.len() >= n * degree);
        let (ctx, a, x, counts) = (self.context, coefficients.as_ptr(), roots.as_mut_ptr(), counts.as_mut_ptr());
        // SAFETY: see `function`.
        let status = unsafe {
            match basis {
                Basis::Power => function!(self, "zs_power_roots_batch", Power)(
                    ctx,
                    n,
                    degree,
                    a,
                    0.0,
                    1.0,
                    x,
                    null_mut(),
                    counts,
                    null_mut(),
                ),
                Basis::Bezier => function!(self, "zs_bezier_roots_batch", Bezier)(
                    ctx,
                    n,
                    degree,
                    a,
                    x,
                    null_mut(),
                    counts,
                    null_mut(),
                ),
            }
        };
        assert_eq!(status, 0);
    }

    fn set<T>(&self, name: &str, value: T) {
        // SAFETY: see `function`.
        let set = unsafe { *self.library.get::<extern "C" fn(Handle, T) -> i32>(name.as_bytes()).expect(name) };
        assert_eq!(set(self.context, value), 0);
    }

    pub fn set_time_limit(&self, seconds: f64) {
        self.set("zs_context_set_time_limit", seconds);
    }

    pub fn set_mesh_tolerance(&self, chord: f64) {
        self.set("zs_context_set_mesh_tolerance", chord);
    }

    pub fn set_threads(&self, threads: usize) {
        self.set("zs_context_set_threads", threads);
    }

    /// `zs_bezier_roots`, whatever its status.
    pub fn try_bezier(&self, b: &[f64]) {
        // SAFETY: see `function`.
        let solve = unsafe { function!(self, "zs_bezier_roots", Bezier) };
        solve(self.context, b.len() - 1, b.as_ptr(), vec![0.0; b.len()].as_mut_ptr(), null_mut(), &mut 0);
    }

    pub fn cubic_spline(&self, knots: &[f64], points: &[f64]) -> Owned<'_> {
        type Make =
            extern "C" fn(Handle, usize, usize, &usize, &usize, *const f64, *const f64, *const f64, &mut Handle) -> i32;
        let (count, mut handle) = (points.len(), null_mut());
        // SAFETY: see `function`.
        unsafe {
            let make = function!(self, "zs_function_from_bspline", Make);
            assert_eq!(make(self.context, 1, 1, &3, &count, knots.as_ptr(), points.as_ptr(), null(), &mut handle), 0);
            Owned { zs: self, handle, free: function!(self, "zs_function_free", Free) }
        }
    }

    /// The intersections of two functions, if they are proven. The calls are looked up once.
    fn intersector(&self) -> impl Fn(Handle, Handle, [*const f64; 2]) -> Option<usize> {
        // SAFETY: see `function`.
        let (intersect, count, free) = unsafe {
            (
                function!(self, "zs_intersect", Intersect),
                function!(self, "zs_roots_count", extern "C" fn(Handle) -> usize),
                function!(self, "zs_roots_free", Free),
            )
        };
        move |a, b, [lo, hi]| {
            let mut roots = null_mut();
            let found = (intersect(self.context, a, b, lo, hi, &mut roots) == 0).then(|| count(roots));
            free(roots);
            found
        }
    }

    /// Makes, intersects and frees each pair of plane cubics.
    pub fn intersect_cubics(&self, pairs: &[[[f64; 2]; 8]]) -> Vec<Option<usize>> {
        type Make = extern "C" fn(Handle, usize, usize, &usize, *const [f64; 2], *const f64, &mut Handle) -> i32;
        // SAFETY: see `function`.
        let (make, free) =
            unsafe { (function!(self, "zs_function_from_bezier", Make), function!(self, "zs_function_free", Free)) };
        let intersect = self.intersector();
        let count = |points: &[[f64; 2]; 8]| {
            let mut cubics = [null_mut(); 2];
            cubics
                .iter_mut()
                .zip(points.chunks(4))
                .for_each(|(f, own)| _ = make(self.context, 1, 2, &3, own.as_ptr(), null(), f));
            (intersect(cubics[0], cubics[1], [null(); 2]), cubics.map(|f| free(f))).0
        };
        pairs.iter().map(count).collect()
    }

    pub fn parse(&self, text: &str) -> Option<Owned<'_>> {
        type Parse = extern "C" fn(Handle, *const c_char, *const c_char, &mut Handle) -> i32;
        let (text, mut handle) = (CString::new(text).expect("no NUL"), null_mut());
        // SAFETY: see `function`.
        unsafe {
            function!(self, "zs_function_parse", Parse)(self.context, text.as_ptr(), null(), &mut handle);
            (!handle.is_null()).then_some(Owned { zs: self, handle, free: function!(self, "zs_function_free", Free) })
        }
    }
}

type AtPoint = extern "C" fn(Handle, Handle, *const f64, *mut f64) -> i32;

/// A function or a result.
pub struct Owned<'a> {
    zs: &'a Zeroset,
    handle: Handle,
    free: Free,
}

impl Drop for Owned<'_> {
    fn drop(&mut self) {
        (self.free)(self.handle);
    }
}

impl Owned<'_> {
    /// Of a function, in the whole plane or in a square.
    pub fn complex_roots(&self, radius: f64) -> Option<Self> {
        type Solve = extern "C" fn(Handle, Handle, &[f64; 2], &[f64; 2], &mut Handle) -> i32;
        let (zs, mut handle) = (self.zs, null_mut());
        // SAFETY: see `function`.
        unsafe {
            function!(zs, "zs_complex_roots", Solve)(zs.context, self.handle, &[-radius; 2], &[radius; 2], &mut handle);
            (!handle.is_null()).then_some(Self { zs, handle, free: function!(zs, "zs_roots_free", Free) })
        }
    }

    /// Of a function, on the whole line.
    pub fn real_roots(&self) -> Option<Self> {
        type Solve = extern "C" fn(Handle, Handle, *const f64, *const f64, &mut Handle) -> i32;
        let (zs, mut handle) = (self.zs, null_mut());
        // SAFETY: see `function`.
        unsafe {
            function!(zs, "zs_real_roots", Solve)(zs.context, self.handle, null(), null(), &mut handle);
            (!handle.is_null()).then_some(Self { zs, handle, free: function!(zs, "zs_roots_free", Free) })
        }
    }

    /// Of a function, in a cube, if the status is `ZS_OK`.
    pub fn solve(&self, radius: f64) -> Option<Self> {
        type Solve = extern "C" fn(Handle, Handle, *const f64, *const f64, &mut Handle) -> i32;
        let (zs, mut handle) = (self.zs, null_mut());
        // SAFETY: see `function`.
        unsafe {
            let [lo, hi] = self.cube(radius);
            let status =
                function!(zs, "zs_solve", Solve)(zs.context, self.handle, lo.as_ptr(), hi.as_ptr(), &mut handle);
            Some(Self { zs, handle, free: function!(zs, "zs_roots_free", Free) }).filter(|_| status == 0)
        }
    }

    /// By `zs_curve` or `zs_surface`, in a cube or the whole plane, if the status is `ZS_OK`.
    fn mesh(&self, name: &str, radius: f64) -> Option<Self> {
        type Question = extern "C" fn(Handle, Handle, *const f64, *const f64, &mut Handle) -> i32;
        let (zs, [lo, hi], mut handle) = (self.zs, self.cube(radius), null_mut());
        // SAFETY: see `function`.
        unsafe {
            let ask = *zs.library.get::<Question>(name.as_bytes()).expect(name);
            let status = ask(zs.context, self.handle, lo.as_ptr(), hi.as_ptr(), &mut handle);
            Some(Self { zs, handle, free: function!(zs, "zs_mesh_free", Free) }).filter(|_| status == 0)
        }
    }

    /// Of a function: its vertices and the singular ones.
    pub fn curve(&self, radius: f64) -> Option<[usize; 2]> {
        let (zs, mesh) = (self.zs, self.mesh("zs_curve", radius)?);
        // SAFETY: see `function`; there is one flag for each vertex.
        unsafe {
            let count = function!(zs, "zs_mesh_vertex_count", extern "C" fn(Handle) -> usize)(mesh.handle);
            let flags = function!(zs, "zs_mesh_vertex_flags", extern "C" fn(Handle) -> *const i32)(mesh.handle);
            Some([count, (0..count).filter(|&k| *flags.add(k) & 1 != 0).count()])
        }
    }

    /// Of a function: its triangles.
    pub fn surface(&self, radius: f64) -> Option<usize> {
        // SAFETY: see `function`.
        let count = unsafe { function!(self.zs, "zs_mesh_triangle_count", extern "C" fn(Handle) -> usize) };
        self.mesh("zs_surface", radius).map(|mesh| count(mesh.handle))
    }

    /// Of some curves with this shape, in all.
    pub fn intersections(&self, curves: &[Self], bounds: Option<&[[f64; 3]; 2]>) -> usize {
        let (intersect, bounds) =
            (self.zs.intersector(), bounds.map_or([null(); 2], |[lo, hi]| [lo.as_ptr(), hi.as_ptr()]));
        curves.iter().map(|curve| intersect(curve.handle, self.handle, bounds).expect("it is proven")).sum()
    }

    /// Of two surfaces on their domains: the vertices and the components, if the status is `ZS_OK`.
    pub fn intersect_surface(&self, other: &Self) -> Option<[usize; 2]> {
        type Count = extern "C" fn(Handle) -> usize;
        let (zs, mut handle) = (self.zs, null_mut());
        // SAFETY: see `function`.
        unsafe {
            let intersect = function!(zs, "zs_intersect_surfaces", Intersect);
            let status = intersect(zs.context, self.handle, other.handle, null(), null(), &mut handle);
            let mesh = Self { zs, handle, free: function!(zs, "zs_mesh_free", Free) };
            let counts =
                [function!(zs, "zs_mesh_vertex_count", Count), function!(zs, "zs_mesh_component_count", Count)];
            (status == 0).then(|| counts.map(|count| count(mesh.handle)))
        }
    }

    /// The status and the number of entries of `zs_closest_points`, or with a distance of `zs_contacts`.
    pub fn near(&self, other: &Self, within: Option<f64>) -> (i32, usize) {
        type Closest = extern "C" fn(Handle, Handle, Handle, *const f64, *const f64, &mut [f64; 2], &mut Handle) -> i32;
        type Contacts = extern "C" fn(Handle, Handle, Handle, f64, *const f64, *const f64, &mut Handle) -> i32;
        let (zs, a, b, mut roots) = (self.zs, self.handle, other.handle, null_mut());
        // SAFETY: see `function`.
        unsafe {
            let status = match within {
                Some(distance) => {
                    function!(zs, "zs_contacts", Contacts)(zs.context, a, b, distance, null(), null(), &mut roots)
                }
                None => function!(zs, "zs_closest_points", Closest)(
                    zs.context,
                    a,
                    b,
                    null(),
                    null(),
                    &mut [0.0; 2],
                    &mut roots,
                ),
            };
            let count = function!(zs, "zs_roots_count", extern "C" fn(Handle) -> usize)(roots);
            function!(zs, "zs_roots_free", Free)(roots);
            (status, count)
        }
    }

    fn cube(&self, radius: f64) -> [Vec<f64>; 2] {
        // SAFETY: see `function`.
        let n = unsafe { function!(self.zs, "zs_function_variables", extern "C" fn(Handle) -> usize)(self.handle) };
        [-radius, radius].map(|end| vec![end; n])
    }

    /// Of a function, on a cube, if the status is `ZS_OK`.
    pub fn degree(&self, radius: f64) -> Option<i32> {
        type Degree = extern "C" fn(Handle, Handle, *const f64, *const f64, &mut i32) -> i32;
        // SAFETY: see `function`.
        let (call, [lo, hi], mut degree) = (unsafe { function!(self.zs, "zs_degree", Degree) }, self.cube(radius), 0);
        (call(self.zs.context, self.handle, lo.as_ptr(), hi.as_ptr(), &mut degree) == 0).then_some(degree)
    }

    fn at_point(&self, call: AtPoint, point: &[f64], length: usize) -> Vec<f64> {
        let mut values = vec![0.0; length];
        call(self.zs.context, self.handle, point.as_ptr(), values.as_mut_ptr());
        values
    }

    /// Of a function with as many components as variables.
    pub fn gradient(&self, point: &[f64]) -> Vec<f64> {
        // SAFETY: see `function`.
        self.at_point(unsafe { function!(self.zs, "zs_function_gradient", AtPoint) }, point, point.len().pow(2))
    }

    /// Of a function; 0 if the call fails.
    pub fn exclusion_radius(&self, point: &[f64]) -> f64 {
        // SAFETY: see `function`.
        self.at_point(unsafe { function!(self.zs, "zs_exclusion_radius", AtPoint) }, point, 1)[0]
    }

    /// Of a closed curve.
    pub fn winding_number(&self, point: &[f64; 2]) -> i32 {
        type Winding = extern "C" fn(Handle, usize, &Handle, &[f64; 2], f64, &mut i32) -> i32;
        // SAFETY: see `function`.
        let (call, mut winding) = (unsafe { function!(self.zs, "zs_winding_number", Winding) }, 0);
        assert_eq!(call(self.zs.context, 1, &self.handle, point, 0.0, &mut winding), 0);
        winding
    }

    /// Of a function in a cube: the number of boxes, or 0 if the call fails.
    pub fn cover(&self, radius: f64, size: f64) -> usize {
        type Cover = extern "C" fn(Handle, Handle, *const f64, *const f64, f64, &mut Handle) -> i32;
        let (zs, [lo, hi], mut handle) = (self.zs, self.cube(radius), null_mut());
        // SAFETY: see `function`.
        unsafe {
            function!(zs, "zs_cover", Cover)(zs.context, self.handle, lo.as_ptr(), hi.as_ptr(), size, &mut handle);
            let boxes = Self { zs, handle, free: function!(zs, "zs_boxes_free", Free) };
            function!(zs, "zs_boxes_count", extern "C" fn(Handle) -> usize)(boxes.handle)
        }
    }

    /// Of a function: its expanded text.
    pub fn text(&self) -> String {
        type Text = extern "C" fn(Handle, Handle, *mut u8, usize, &mut usize) -> i32;
        // SAFETY: see `function`.
        let (write, mut needed) = (unsafe { function!(self.zs, "zs_function_to_text", Text) }, 0);
        write(self.zs.context, self.handle, null_mut(), 0, &mut needed);
        let mut bytes = vec![0; needed];
        assert_eq!(write(self.zs.context, self.handle, bytes.as_mut_ptr(), needed, &mut needed), 0);
        String::from_utf8_lossy(&bytes[..needed - 1]).into()
    }

    /// Of a function, whatever its status.
    pub fn degree_polygon(&self, xy: &[f64]) {
        // SAFETY: see `function`.
        let degree = unsafe {
            function!(self.zs, "zs_degree_polygon", extern "C" fn(Handle, Handle, usize, *const f64, &mut i32) -> i32)
        };
        degree(self.zs.context, self.handle, xy.len() / 2, xy.as_ptr(), &mut 0);
    }

    /// Of a result.
    pub fn count(&self) -> usize {
        // SAFETY: see `function`.
        unsafe { function!(self.zs, "zs_roots_count", extern "C" fn(Handle) -> usize)(self.handle) }
    }

    /// Of a result's first root, whatever its status.
    pub fn decimal(&self, digits: usize) {
        type Decimal = extern "C" fn(Handle, Handle, usize, usize, usize, *mut c_char, usize, &mut usize) -> i32;
        // SAFETY: see `function`.
        unsafe {
            function!(self.zs, "zs_roots_decimal", Decimal)(
                self.zs.context,
                self.handle,
                0,
                0,
                digits,
                null_mut(),
                0,
                &mut 0,
            )
        };
    }
}

#include <list>
#include <zeroset.hpp>

#include "../../c_tests/check.h"

namespace zs = zeroset;
using zs::Function;
using Values = std::vector<double>;

template <class Work> static void throws(zs_status status, const char *cause, Work work) {
    try {
        work();
    } catch (const zs::Error &error) {
        CHECK(error.status() == status && strstr(error.what(), cause));
        return;
    }
    CHECK(!"an error is thrown");
}

static void any_container_goes_in() {
    const double plain[] = {-1, 0, 4};
    const Values wanted = {-0.5, 0.5};
    CHECK(zs::power_roots({-1, 0, 4}).roots == wanted && zs::power_roots(plain).roots == wanted);
    CHECK(zs::power_roots({plain, 3}).roots == wanted && zs::power_roots(Values{-1, 0, 4}).roots == wanted);
    CHECK(zs::power_roots(std::list<int>{-1, 0, 4}).roots == wanted);
    CHECK(zs::power_roots(std::array<float, 3>{{-1, 0, 4}}, 0, 1).roots == Values{0.5});
    CHECK(zs::power_roots({0, 0}).status == ZS_NOT_ISOLATED && zs::power_roots({0, 2}).roots == Values{0});
    zs::DirectRoots reused;
    const double *buffer = reused.power(plain).roots.data();
    CHECK(reused.bezier({1, -2, 4}).roots.data() == buffer && reused.multiplicities == std::vector<int32_t>{2});
    throws(ZS_ERR_ARGUMENT, "at least one", [] { zs::power_roots(Values{}); });
}

static void a_batch_keeps_the_members_that_succeed() {
    const zs::BatchRoots all = zs::power_roots_batch(1, {-1, 2, NAN, 1, -1, 4});
    CHECK(all.size() == 3 && all[1].empty() && *all[2].begin() == 0.25 && all.statuses[1] == ZS_ERR_ARGUMENT);
    CHECK(all.status == ZS_ERR_ARGUMENT && all.message.find("polynomial 1") == 0);
    CHECK(*zs::bezier_roots_batch(1, {-1, 3})[0].begin() == 0.25 && zs::bezier_roots_batch(3, {}).size() == 0);
    throws(ZS_ERR_ARGUMENT, "reversed", [] { zs::power_roots_batch(1, {-1, 2}, 1, 0); });
    throws(ZS_ERR_ARGUMENT, "degree + 1", [] { zs::bezier_roots_batch(1, {1, 2, 3}); });
}

static void functions_come_from_every_kind_of_data() {
    const Values knots = {0, 0, 1, 3, 3};
    CHECK(Function::from_power({1, 1}, {1, 2, 3, 4}).to_text() == "4*x*y + 2*x + 3*y + 1");
    CHECK(Function::from_power(std::vector<int>{1}, {1, 2, 3, 4}).components() == 2);
    CHECK(Function::from_exact({1}, {"1/3", "0.5"}).to_text() == "1/2*x + 1/3");
    CHECK(Function::from_terms(2, {1, 1}, {5, 0, 0, 1}, {2, -1}).to_text() == "2*x^5; -y");
    CHECK(Function::from_bezier({2}, {1, 2, 4}, {1, 3, 1}).eval({0.5}) == Values{2.125});
    CHECK(Function::from_bspline({1}, {knots}, {1, 2, 4}).domain()[0].hi == 3);
    CHECK(Function::from_bspline({1, 0}, {{0, 0, 1, 1}, {2, 5}}, {1, 3}).eval({0.5, 4}) == Values{2});
    CHECK(Function::from_homogeneous({1}, 1, {knots}, {1, 1, 6, 3, 4, 1}).eval({2}) == Values{2.5});
    CHECK(Function::from_homogeneous({1}, 1, {}, {1, 1, NAN, 6, 3}, {3}).eval({1}) == Values{2});

    const Function f = Function::parse("u^2 t", "u, t"), copy = f;
    CHECK(copy.get() == f.get() && f.variables() == 2 && f.variable_names()[1] == "t" && f.degrees()[0] == 2);
    CHECK(f.gradient({2, 3}) == (Values{12, 4}) && f.range({0, 0}, {2, 3})[0].hi == 12);
    CHECK(Function::parse("(x + 1)^200").to_text().size() > 9000);

    throws(ZS_ERR_PARSE, "column 4", [] { Function::parse("x +"); });
    throws(ZS_ERR_ARGUMENT, "NUL", [] { Function::parse(std::string("x\0+1", 4)); });
    throws(ZS_ERR_ARGUMENT, "does not fit", [] { Function::from_power({2}, {1, 2}); });
    throws(ZS_ERR_ARGUMENT, "one weight", [] { Function::from_bezier({1}, {1, 2}, {1}); });
    throws(ZS_ERR_ARGUMENT, "too few", [] { Function::from_homogeneous({1}, 1, {}, {1, 1, 6, 3}, {3}); });
    throws(ZS_ERR_ARGUMENT, "each term", [] { Function::from_terms(2, {1}, {5}, {2}); });
    throws(ZS_ERR_ARGUMENT, "each variable", [&] { f.eval({1}); });
}

static void results_own_their_handles() {
    zs::Roots moved = zs::real_roots(Function::parse("(x^2 - 2)(2x - 1)^2"));
    zs::Roots roots = std::move(moved);
    int total = 0;
    for (const zs::Root &root : roots) total += root.multiplicity;
    CHECK(total == 4 && roots.status() == ZS_OK && roots.points()[1] == 0.5 && *roots[2].lower < *roots[2].upper);
    roots.refine(400);
    CHECK(roots.decimal(2, 5) == "1.4142" && roots.exact_bounds(1).second == "1/2" &&
          roots.exact_bounds(0).first.size() > 800);
    CHECK(roots.sign(0, Function::parse("x; x^4 - 4")) == (std::vector<int32_t>{-1, 0}) &&
          roots.compare(2, roots, 1) == 1);
    CHECK(zs::real_roots(Function::parse("0"), {1}, {2})[0].kind == ZS_ROOT_CONTINUUM);

    const Function f = Function::parse("y; x");
    const zs::Partition proof = zs::degree_partition(f, {-1, -1}, {1, 1});
    CHECK(proof.degree() == -1 && proof.entries().size() == 4 && !proof.exact_point(3).first.empty());
    CHECK(proof.entries()[0].signs[0] * proof.entries()[0].point[1] > 0);
    CHECK(zs::degree(f, {-1, -1}, {1, 1}) == -1 && zs::degree_polygon(f, {{{-1, -1}}, {{2, -1}}, {{0, 2}}}) == -1);
    throws(ZS_ERR_ZERO_ON_BOUNDARY, "(0.0, 0.0)", [&] { zs::degree(f, {0, 0}, {1, 1}); });
}

static void systems_are_solved() {
    const zs::Roots zeros = zs::solve(Function::parse("x^2 + y^2 - 3; 2x y - 3"), {0, 0}, {2, 2});
    CHECK(zeros.status() == ZS_OK && zeros.size() == 1 && zeros.dimension() == 2 && zeros[0].multiplicity == 2);
    const std::pair<Function, zs::Roots> rur = zeros.rur(0);
    CHECK(zeros.decimal(0, 1, 5) == "1.2247" && rur.first.components() == 4 && rur.second.sign(0, rur.first)[0] == 0);
    zs::Context ctx;
    const zs::Roots axes = zs::solve(Function::parse("x y; y z; z x"), {}, {}, ctx.set_effort(1e-3));
    CHECK(axes.status() == ZS_UNPROVEN && axes[0].kind == ZS_ROOT_UNDECIDED);
    throws(ZS_ERR_ARGUMENT, "as many equations", [] { zs::solve(Function::parse("x + y")); });
}

static void an_exception_in_a_callback_comes_out_of_the_call() {
    const auto slow = [](const zs::Context &ctx) { Function::parse("(x + y + 1)^300 (x - y + 2)^300", "", ctx); };
    zs::Context first;
    first.set_threads(2).set_memory_limit(1 << 28).set_mesh_tolerance(0).set_vector_path(ZS_PATH_PORTABLE);
    first.set_progress([](double) -> bool { throw std::string("enough"); });
    zs::Context ctx = std::move(first);
    try {
        slow(ctx);
        CHECK(!"the exception comes out");
    } catch (const std::string &thrown) {
        CHECK(thrown == "enough");
    }
    throws(ZS_ERR_CANCELLED, "cancelled", [&] { slow(ctx.set_progress([](double) { return false; })); });
    throws(ZS_ERR_LIMIT, "time", [&] { slow(ctx.set_progress(nullptr).set_time_limit(1e-3)); });
    ctx.cancel();
    throws(ZS_ERR_CANCELLED, "cancelled", [&] { zs::bezier_roots({-1, 1}, ctx); });
    ctx.resume();
    CHECK(zs::bezier_roots({-1, 1}, ctx).roots == Values{0.5} && ctx.vector_path() == ZS_PATH_PORTABLE);
}

static void lambdas_are_functions() {
    int calls = 0;
    const auto turn = [&calls](const double *x, double *f) { calls++, f[0] = x[1] - 0.25, f[1] = sin(x[0]); };
    const Values lo = {-1, -1}, hi = {1, 1};
    const Function f = Function::from_callback(2, 2, turn, zs::Statements().with_lipschitz({1}).with_curvature({0, 1}));
    CHECK(zs::degree(f, lo, hi) == -1 && zs::count_zeros(f, lo, hi) == 1 && calls > 0);
    CHECK(zs::solve(f, lo, hi).local_degree(0) == -1 && zs::degree_polygon(f, {{{-1, -1}}, {{2, -1}}, {{0, 2}}}) == -1);
    const zs::Bisection found = zs::bisect(f, lo, hi, 1e-6);
    CHECK(found.status == ZS_OK && found.lower[1] <= 0.25 && 0.25 <= found.upper[1] && fabs(found.point[0]) < 1e-6);
    const zs::Approximation near = f.approximate(lo, hi, 2, {8, 1});
    CHECK(fabs(near.spline.eval({0.5, 0})[1] - sin(0.5)) <= near.errors[1] && near.errors[0] < 1e-12);
    const auto line = [](const double *lo, const double *hi, double *lower, double *upper) {
        *lower = *lo, *upper = *hi;
    };
    CHECK(zs::degree(Function::from_callback(
                         1, 1, [](const double *x, double *y) { *y = *x; }, zs::Statements().with_enclosure(line)),
                     {-1}, {2}) == 1);
    try {
        zs::degree(Function::from_callback(2, 2, turn), lo, hi);
        CHECK(!"a guess is thrown");
    } catch (const zs::Unproven &guess) {
        CHECK(guess.estimate() == -1 && guess.status() == ZS_UNPROVEN);
    }
    try {
        zs::solve(Function::from_callback(1, 1, [](const double *, double *) { throw std::string("no"); }), {0}, {1});
        CHECK(!"the exception comes out");
    } catch (const std::string &thrown) {
        CHECK(thrown == "no");
    }
    throws(ZS_ERR_ARGUMENT, "one for each",
           [&] { Function::from_callback(2, 2, turn, zs::Statements().with_errors({1, 2, 3})); });
}

static void loops_and_exclusion() {
    const std::vector<Function> lens = {Function::from_bezier({2}, {0, 0, 1, -2, 2, 0}),
                                        Function::from_bezier({2}, {2, 0, 1, 2, 0, 0})};
    CHECK(zs::winding_number(lens, {{1, 0.5}}) == 1 && zs::winding_number({lens[0]}, {{1, 0.5}}, 2) == 0);
    throws(ZS_ERR_ZERO_ON_BOUNDARY, "(1.0, 1.0)", [&] { zs::winding_number(lens, {{1, 1}}); });
    const Function circle = Function::parse("x^2 + y^2 = 2");
    CHECK(fabs(zs::exclusion_radius(circle, {0, 0}) - 0.995) < 0.005);
    const zs::Boxes boxes = zs::cover(circle, {0, 0}, {2, 2}, 1);
    CHECK(boxes.size() == 4 && boxes.upper[0] - boxes.lower[0] == 1 &&
          zs::cover(circle, {2, 2}, {3, 3}, 1).size() == 0);
}

static void complex_numbers_go_in_and_come_out() {
    using zs::Complex;
    using Points = std::vector<Complex>;
    const Complex i(0, 1);
    const Function p = Function::from_complex_power({2.0 * i, -2.0 - i, 1});
    CHECK(zs::complex_roots(p).complex_points() == (Points{i, 2}));
    CHECK(zs::complex_roots(p, {}, {}, zs::Context()).size() == 2 && zs::complex_roots(p, {1, 0}).size() == 1);
    CHECK(zs::complex_roots(Function::from_complex_power(Points{1, 0, 1}), -i, 0.5 * i).complex_points() == Points{-i});
    CHECK(zs::complex_roots(Function::parse("exp(z) - i"), {-1, 0}, {1, 2}).decimal(0, 1, 10) == "1.570796327");
    const auto square = [i](Complex z) { return z * z + 0.5 * i; };
    const zs::Statements known = zs::Statements().with_lipschitz({3}).with_curvature({2}).with_errors({1e-14});
    const zs::Roots roots = zs::complex_roots(Function::from_complex_callback(square, known), {-1, -1}, {1, 1});
    CHECK(roots.status() == ZS_OK && roots.size() == 2 && abs(roots.complex_points()[1] - Complex(0.5, -0.5)) < 1e-9);
    CHECK(zs::complex_roots(Function::from_complex_callback(square), {-1, -1}, {1, 1}).status() == ZS_UNPROVEN);
    throws(ZS_ERR_LIMIT, "mine", [] {
        const auto fails = [](Complex) -> Complex { throw zs::Error(ZS_ERR_LIMIT, "mine"); };
        zs::complex_roots(Function::from_complex_callback(fails), {0, 0}, {1, 1});
    });
    throws(ZS_ERR_ARGUMENT, "one entry",
           [&] { Function::from_complex_callback(square, zs::Statements().with_errors({1, 2})); });
    throws(ZS_ERR_ARGUMENT, "at least one", [] { Function::from_complex_power(Points{}); });
    throws(ZS_ERR_ARGUMENT, "plane", [] { zs::real_roots(Function::parse("x")).complex_points(); });
}

static void curves_are_meshes() {
    const Function f = Function::parse("x^2 (x + 1) - y^2");
    zs::Mesh moved = zs::curve(f, {-2, -3}, {1, 3});
    const zs::Mesh mesh = std::move(moved);
    CHECK(mesh.status() == ZS_OK && mesh.dimension() == 2 && mesh.box()[0].hi == 1 && mesh.box()[1].lo == -3);
    CHECK(mesh.component_count() == 1 && mesh.euler_characteristic() == 0 && mesh.triangles().empty());
    std::vector<int> ends(mesh.vertices().size());
    for (const zs::Mesh::Edge &edge : mesh.edges()) ends.at(edge[0])++, ends.at(edge[1])++;
    int nodes = 0;
    for (std::size_t k = 0; k < ends.size(); k++) {
        const zs::Mesh::Vertex &vertex = mesh.vertices()[k];
        CHECK(vertex.half_branches == ends[k] && vertex.component == 0 && fabs(f.eval({vertex.point, 2})[0]) < 1e-10);
        nodes += vertex.flags == ZS_VERTEX_SINGULAR && vertex.half_branches == 4;
    }
    std::size_t steps = 0;
    for (const zs::Mesh::Polyline &line : mesh.polylines()) {
        CHECK(mesh.vertices().at(line.front()).flags && mesh.vertices().at(line.back()).flags);
        steps += line.size() - 1;
    }
    CHECK(nodes == 1 && mesh.polylines().size() == 6 && steps == mesh.edges().size());
    CHECK(zs::curve(Function::parse("x^2 + y^2 + 1")).vertices().empty());
    CHECK(zs::curve(Function::parse("0", "x, y"), {0, 0}, {1, 1}).status() == ZS_NOT_ISOLATED);
    throws(ZS_ERR_ARGUMENT, "each variable", [&] { zs::curve(f, {0}, {1}); });

    const zs::HalfBranches signs = zs::half_branches(f, Function::parse("x + y + 2x^2"), {0, 0}, {0, 0});
    CHECK(signs.total == 4 && signs.positive == 3 && signs.negative == 1);
    CHECK(zs::half_branches(f) == 4 && zs::half_branches(f, {-1, 0}, {-1, 0}, zs::Context()) == 2);

    const std::string title(20000, 't');
    CHECK(mesh.svg("a < b").find("<title>a &lt; b<") != title.npos && mesh.obj(title).find(title) != title.npos);
    const zs::Boxes boxes = zs::cover(f, {-2, -2}, {2, 2}, 1), copy = boxes;
    CHECK(copy.svg("cells").find("<title>cells<") != title.npos);
    throws(ZS_ERR_ARGUMENT, "NUL", [&] { mesh.svg(std::string("a\0b", 3)); });
    throws(ZS_ERR_ARGUMENT, "two variables", [] { zs::cover(Function::parse("x"), {0}, {1}, 1).svg(); });
}

static void surfaces_are_meshes() {
    const Function f = Function::parse("x^2 + y^2 + z^2 = 1");
    zs::Context ctx;
    ctx.set_mesh_tolerance(0.3);
    const zs::Mesh mesh = zs::surface(f, {-2, -2, -2}, {2, 2, 2}, ctx);
    CHECK(mesh.status() == ZS_OK && mesh.component_count() == 1 && mesh.euler_characteristic() == 2);
    CHECK(mesh.triangles().size() == 2 * mesh.vertices().size() - 4 && mesh.edges().empty() && mesh.points().empty());
    for (const zs::Mesh::Triangle &triangle : mesh.triangles())
        for (const int32_t k : triangle)
            for (int v = 0; v < 3; v++) CHECK(fabs(mesh.normals().at(k)[v] - mesh.vertices().at(k).point[v]) < 1e-10);
    CHECK(mesh.obj().find("\nf ") != std::string::npos && mesh.ply("ball").find("comment ball\n") != std::string::npos);
    CHECK(zs::curve(Function::parse("x - y")).normals().empty());
    throws(ZS_ERR_ARGUMENT, "surface", [&] { mesh.svg(); });
    throws(ZS_ERR_ARGUMENT, "finite box", [&] { zs::surface(f); });
    throws(ZS_ERR_ARGUMENT, "each variable", [&] { zs::surface(f, {0}, {1}); });
}

static void shapes_intersect() {
    const Function arch = Function::from_bezier({2}, {0, 0, 1, 2, 2, 0}), circle = Function::parse("x^2 + y^2 = 4");
    const Function step = Function::from_bezier({1}, {0, 1, 0.25, 1});
    const zs::Roots touch = zs::intersect(step, arch, {0, 0}, {INFINITY, 1}, zs::Context());
    CHECK(touch.status() == ZS_OK && touch.points() == (Values{4, 0.5}) && touch[0].multiplicity == 2);
    CHECK(zs::intersect(step, arch).empty() && zs::intersect(arch, arch).status() == ZS_NOT_ISOLATED);
    CHECK(zs::intersect(step, circle, {0}, {INFINITY}).decimal(0, 10) == "6.928203230");
    const Function line = Function::parse("2; 3; t"), saddle = Function::parse("u; v; u v");
    CHECK(zs::intersect(line, saddle, {0, 0, 0}, {9, 9, 9}).points() == (Values{6, 2, 3}));
    throws(ZS_ERR_ARGUMENT, "each parameter", [&] { zs::intersect(step, arch, {0}); });
    throws(ZS_ERR_ARGUMENT, "each parameter", [&] { zs::intersect(step, circle, {}, {1, 1, 1}); });
    throws(ZS_ERR_ARGUMENT, "another space", [&] { zs::intersect(step, line); });

    const Function loop = Function::parse("t^2; t^3 - t");
    CHECK(zs::self_intersect(loop).points() == (Values{-1, 1}) && zs::self_intersect(loop, {0}, {2}).empty());
    throws(ZS_ERR_ARGUMENT, "each variable", [&] { zs::self_intersect(loop, {0, 0}); });
}

static void surfaces_meet_in_curves() {
    const Function bowl = Function::parse("u; v; u^2 + v^2"), level = Function::parse("u; v; 1");
    const zs::Mesh ring = zs::intersect_surfaces(bowl, level, {-2, -2, -3, -3}, {2, 2, 3, 3}, zs::Context());
    CHECK(ring.status() == ZS_OK && ring.dimension() == 4 && ring.box()[2].hi == 3 && ring.regions().empty());
    CHECK(ring.component_count() == 1 && ring.euler_characteristic() == 0);
    CHECK(ring.points().size() == ring.vertices().size());
    for (std::size_t k = 0; k < ring.points().size(); k++) {
        const zs::Mesh::SpacePoint &p = ring.points()[k];
        CHECK(fabs(hypot(p[0], p[1]) - 1) + fabs(p[2] - 1) + fabs(p[1] - ring.vertices()[k].point[3]) < 1e-10);
    }
    const zs::Mesh overlap = zs::intersect_surfaces(level, level, {0, 2, 0, 2}, {1, 3, 1, 3});
    CHECK(overlap.status() == ZS_NOT_ISOLATED && !overlap.regions().empty());
    for (const std::vector<zs::Interval> &sides : overlap.regions())
        CHECK(sides.size() == 4 && sides[0].hi <= 1 && 2 <= sides[3].lo && sides[3].lo < sides[3].hi);
    CHECK(zs::curve(Function::parse("x - y")).points().empty());
    throws(ZS_ERR_ARGUMENT, "each parameter", [&] { zs::intersect_surfaces(bowl, level, {0, 0}); });
    throws(ZS_ERR_ARGUMENT, "finite box", [&] { zs::intersect_surfaces(bowl, level); });
}

static void shapes_are_near() {
    const Function arch = Function::from_bezier({2}, {0, 0, 1, 2, 2, 0});
    const Function roof = Function::from_bezier({1}, {0, 3, 4, 3});
    const zs::Closest top = zs::closest_points(arch, roof);
    CHECK(top.distance.lo <= 2 && 2 <= top.distance.hi && top.distance.hi - top.distance.lo < 1e-14);
    CHECK(top.pairs.status() == ZS_OK && top.pairs.points() == (Values{0.5, 0.25}));
    CHECK(zs::closest_points(arch, roof, {0, 0.5}, {0, 1}, zs::Context()).pairs.points() == (Values{0, 0.5}));
    CHECK(zs::closest_to_point(arch, {1, -9}).pairs.points() == (Values{0, 1}));
    CHECK(zs::contacts(arch, roof, 2.25).size() == 1 && zs::contacts(arch, roof, 2.25, {0, 0}, {0.125, 1}).empty());
    throws(ZS_ERR_ARGUMENT, "each parameter", [&] { zs::closest_points(arch, roof, {0}); });
    throws(ZS_ERR_ARGUMENT, "each component", [&] { zs::closest_to_point(arch, {1}); });
    throws(ZS_ERR_ARGUMENT, "positive", [&] { zs::contacts(arch, roof, 0); });
}

// Its destructor runs after the thread's own storage is gone.
static struct Late {
    ~Late() { CHECK(zs::real_roots(Function::parse("x - 1")).size() == 1); }
} late;

int main() {
    CHECK(zs::version() == zs_version() && zs::abi_version() == 1 && zs::status_name(0) == "ZS_OK");
    any_container_goes_in();
    a_batch_keeps_the_members_that_succeed();
    functions_come_from_every_kind_of_data();
    results_own_their_handles();
    systems_are_solved();
    lambdas_are_functions();
    loops_and_exclusion();
    complex_numbers_go_in_and_come_out();
    curves_are_meshes();
    surfaces_are_meshes();
    shapes_intersect();
    surfaces_meet_in_curves();
    shapes_are_near();
    an_exception_in_a_callback_comes_out_of_the_call();
}

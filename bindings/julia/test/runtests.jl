using Test
using Zeroset

function fails(work, status, cause)
    try
        work()
    catch error
        return error isa ZerosetError && error.status == status && occursin(cause, sprint(showerror, error))
    end
    false
end

slow(ctx) = Map("(x + y + 1)^300 * (x - y + 2)^300"; ctx = ctx)

@testset "Zeroset" begin
    @testset "roots without handles" begin
        @test power_roots([2, -11, 12, 9]) == (roots = [-2, 1 / 3], multiplicities = [1, 2], status = :ZS_OK)
        @test power_roots(view([-1.0 0 4; 0 0 0], 1, :), 0, 1).roots == [0.5]
        @test bezier_roots(-1:2:3).roots == [0.25]
        @test bezier_roots([0, 0]).status == :ZS_NOT_ISOLATED
        @test fails(() -> power_roots([1 // 3, 1]), :ZS_ERR_ARGUMENT, "not exactly a Float64")
        @test fails(() -> power_roots([1, NaN]), :ZS_ERR_ARGUMENT, "NaN")
        @test fails(() -> bezier_roots(Float64[]), :ZS_ERR_ARGUMENT, "at least one")
        batch = power_roots_batch([-1 NaN -1; 2 1 4])
        @test (batch.counts, batch.statuses, batch.roots[1, 3]) == ([1, 0, 1], [0, -1, 0], 0.25)
        @test bezier_roots_batch([-1 -1; 1 3]).roots == [0.5 0.25]
        @test fails(() -> power_roots_batch(ones(2, 2), 1, 0), :ZS_ERR_ARGUMENT, "reversed")
    end

    @testset "maps" begin
        net = reshape(1.0:12.0, 3, 2, 2)
        @test from_power([1.0, 2.0, 4.0])(2) == [21]
        @test string(from_power([1 // 3, big(10)^30])) == "1" * "0"^30 * "*x + 1/3"
        @test string(from_power(["0.1", "-2/3"])) == "-2/3*x + 1/10"
        @test from_terms([5 0; 0 1], [2, -1]; term_counts = [1, 1])(2, 3) == [64, -3]
        @test from_bezier(net)([1, 0]) == [4, 5, 6]
        @test from_bezier([1, 2, 4]; weights = [1, 3, 1])(0.5) == [2.125]
        @test domain(from_bspline(1, [0, 0, 1, 3, 3], [1, 2, 4])) == ([0], [3])
        @test from_bspline((1, 1), ([0, 0, 2, 2], [0, 0, 1, 1]), net[1:2, :, :]; weights = net[3, :, :])(1, 0) == [3, 4]
        @test from_homogeneous(net[2:3, :, 2])(1) == [11 / 12]
        @test from_homogeneous(net[:, :, 1]; degrees = 1, knots = [0, 0, 4, 4])(4) == [4 / 6, 5 / 6]
        f = Map("θ^2 * t; t"; variables = (:θ, :t))
        @test (variables(f), variable_names(f), components(f), degrees(f)) == (2, ["θ", "t"], 2, [2, 1])
        @test jacobian(f, (2, 3)) == [12 4; 0 1]
        @test enclosure(f, [0, 0], [2, 3]) == ([0, 0], [12, 3])
        @test repr(Map(string(f))) == repr(f)
        @test length(string(Map("(x + 1)^200"))) > 9000
        @test fails(() -> Map("x +"), :ZS_ERR_PARSE, "line 1, column 4")
        @test fails(() -> f(1), :ZS_ERR_ARGUMENT, "each variable")
        @test fails(() -> from_bspline(1, [0, 1], [1, 2]), :ZS_ERR_ARGUMENT, "knots")
        @test fails(() -> from_bezier([1, 2]; weights = [1]), :ZS_ERR_ARGUMENT, "one weight")
    end

    @testset "results" begin
        roots = real_roots(Map("(x^2 - 2) * (2x - 1)^2"))
        GC.gc()
        @test [(root.point[1], root.multiplicity) for root in roots] == [(-sqrt(2), 1), (0.5, 2), (sqrt(2), 1)]
        @test (roots.status, roots[1].kind, decimal(roots, 3, 5)) == (:ZS_OK, :unique, "1.4142")
        lo, hi = exact_bounds(refine!(roots, 400), 3)
        @test lo^2 < 2 < hi^2 && hi - lo < 2 // big(10)^400
        @test exact_bounds(roots, 2) == (1 // 2, 1 // 2)
        @test sign_at(roots, 1, Map("x; x^4 - 4")) == [-1, 0]
        @test compare(roots, 3, roots, 2) == 1
        @test_throws BoundsError decimal(roots, 0, 5)
        @test isempty(real_roots(Map("x^2 + 1")))
        @test real_roots(Map("0"), 1, 2)[1].kind == :continuum
    end

    @testset "systems" begin
        zeros = solve(Map("x^2 + y^2 - 3; 2x*y - 3"), (0, 0), (2, 2))
        @test [(zero.point, zero.multiplicity) for zero in zeros] == [([sqrt(1.5), sqrt(1.5)], 2)]
        @test decimal(zeros, 1, 5; coordinate = 2) == "1.2247"
        map, t = rur(zeros, 1)
        GC.gc()
        _, denominator, x, _ = map(t[1].point)
        @test sign_at(t, 1, map)[1] == 0 && x / denominator ≈ sqrt(1.5)
        axes = solve(Map("x*y; y*z; z*x"); ctx = Context(effort = 1e-3))
        @test (axes.status, axes[1].kind) == (:ZS_UNPROVEN, :undecided)
        @test fails(() -> solve(Map("x + y")), :ZS_ERR_ARGUMENT, "as many equations")
    end

    @testset "degrees" begin
        f = Map("y; x")
        proof = degree_partition(f, (-1, -1), (1, 1))
        @test degree(f, (-1, -1), (1, 1)) == proof.degree == -1
        @test degree_polygon(f, [(-1, -1), (2, -1), (0, 2)]) == degree_polygon(f, [-1 2 0; -1 -1 2]) == -1
        @test sort(proof.components) == [1, 1, 2, 2] && proof.signs[1, :] == sign.(proof.points[2, :])
        @test collect(exact_point(proof, 4)) == proof.points[:, 4]
        @test fails(() -> degree(f, (0, 0), (1, 1)), :ZS_ERR_ZERO_ON_BOUNDARY, "(0.0, 0.0)")
    end

    @testset "closures" begin
        level, box = 0.25, ((-1, -1), (1, 1))
        turn = x -> (x[2] - level, sin(x[1]))
        f = from_callback(turn, 2; lipschitz = 1, curvature = (0, 1))
        GC.gc()
        @test degree(f, box...) == local_degree(solve(f, box...), 1) == -1 && zero_count(f, box...) == 1
        found = bisect(f, box...; tolerance = 1e-6)
        @test found.kind == :exists && all(found.lower .<= [0, level] .<= found.upper)
        spline, errors = approximate(f, box...; spans = 8)
        @test abs(spline(0.5, 0)[2] - sin(0.5)) <= errors[2] < 0.1
        @test degree(from_callback(first, 1; enclosure = tuple), -1, 2) == 1
        @test_throws UnprovenError(-1) degree(from_callback(turn, 2), box...)
        @test_throws DomainError solve(from_callback(x -> sqrt(x[1]), 1), -2, 1)
        @test_throws DimensionMismatch from_callback(x -> (1, 2), 1)(0)
        @test fails(() -> degree(from_callback(turn, 2; lipschitz = 0.01), box...), :ZS_ERR_ARGUMENT, "contradict")
    end

    @testset "loops and exclusion" begin
        lens = [from_bezier([0 1 2; 0 -2 0]), from_bezier([2 1 0; 0 2 0])]
        @test winding_number(lens, (1, 0.5)) == 1 && winding_number(lens[1], (1, 0.5); gap = 2) == 0
        circle = Map("x^2 + y^2 = 2")
        @test 0.99 < exclusion_radius(circle, (0, 0)) < 1
        @test size(cover(circle, (0, 0), (2, 2); size = 1).lower) == (2, 4)
    end

    @testset "complex numbers" begin
        p = from_power([2.0im, -2 - im, 1])
        @test complex.(complex_roots(p)) == [im, 2] && complex.(complex_roots(p, 1, complex(Inf, 0))) == [2]
        @test decimal(complex_roots(from_power([-im // 3, 1])), 1, 20; coordinate = 2) == "0.33333333333333333333"
        box = (-1 - im, 1 + im)
        @test complex.(complex_roots(Map("exp(2z) - i"), box...)) ≈ [pi / 4 * im]
        @test fails(() -> complex_roots(Map("log(z)"), box...), :ZS_ERR_ARGUMENT, "branch cut")
        square = z -> z^2 + im / 2
        f = from_complex_callback(square; lipschitz = 3, curvature = 2, error = 1e-14)
        GC.gc()
        roots = complex_roots(f, box...)
        @test roots.status == :ZS_OK && complex.(roots) ≈ [-0.5 + 0.5im, 0.5 - 0.5im]
        @test complex_roots(from_complex_callback(identity; enclosure = tuple), box...).status == :ZS_OK
        @test complex_roots(from_complex_callback(square), box...).status == :ZS_UNPROVEN
        @test_throws DomainError complex_roots(from_complex_callback(z -> sqrt(-1)), box...)
        @test fails(() -> complex_roots(p, im // 3), :ZS_ERR_ARGUMENT, "not exactly")
        @test fails(() -> complex(real_roots(Map("x"))[1]), :ZS_ERR_ARGUMENT, "plane")
    end

    @testset "curves" begin
        f = Map("x^2 * (x + 1) - y^2")
        mesh, boxes = curve(f, (-2, -3), (1, 3)), cover(f, (-2, -2), (2, 2); size = 1)
        GC.gc()
        @test (mesh.status, mesh.component_count, mesh.euler_characteristic) == (:ZS_OK, 1, 0)
        @test mesh.box == ([-2, -3], [1, 3]) && all(==(1), mesh.vertex_components) && size(mesh.triangles) == (3, 0)
        @test mesh.vertices[:, mesh.singular] == zeros(2, 1) && mesh.half_branches[mesh.singular] == [4]
        @test count.((mesh.boundary, mesh.critical, mesh.unproven)) == (2, 3, 0)
        @test [count(==(k), mesh.edges) for k in axes(mesh.vertices, 2)] == mesh.half_branches
        steps = [minmax(line[k - 1], line[k]) for line in mesh.polylines for k in 2:length(line)]
        @test length(mesh.polylines) == 6 && sort(steps) == sort([minmax(edge...) for edge in eachcol(mesh.edges)])
        @test repr(curve(Map("x^2 + y^2 + 1"))) == "Mesh(ZS_OK, components: 0, vertices: 0)"
        @test curve(Map("0"; variables = (:x, :y)), (0, 0), (1, 1)).status == :ZS_NOT_ISOLATED
        crossing = curve(Map("sin(x)^2 - y^2"), (-2, -2), (2, 2); ctx = Context(effort = 1e-2))
        @test crossing.status == :ZS_UNPROVEN && any(crossing.unproven)
        @test fails(() -> curve(f, 0, 1), :ZS_ERR_ARGUMENT, "each variable")
        @test half_branches(f, (0, 0), (0, 0); g = Map("x + y + 2x^2")) == (total = 4, positive = 3, negative = 1)
        @test half_branches(f, (-1, 0), (-1, 0)).total == 2
        @test occursin("<title>θ &lt; 1<", to_svg(mesh; title = "θ < 1")) && occursin("\nl ", to_obj(mesh))
        @test occursin("<title>cells<", to_svg(boxes; title = "cells"))
        @test fails(() -> to_obj(mesh; title = "a\0b"), :ZS_ERR_ARGUMENT, "NUL")
        @test fails(() -> to_svg(curve(Map("x; y - z"), -ones(3), ones(3))), :ZS_ERR_ARGUMENT, "two variables")
        @test isempty(intersect(names(Zeroset), names(Base)))
    end

    @testset "surfaces" begin
        f, ctx = Map("x^2 + y^2 + z^2 = 1"), Context(mesh_tolerance = 0.3)
        ball = surface(f, (-2, -2, -2), (2, 2, 2); ctx)
        @test (ball.status, ball.component_count, ball.euler_characteristic) == (:ZS_OK, 1, 2) && isempty(ball.edges)
        count = size(ball.vertices, 2)
        @test size(ball.triangles) == (3, 2count - 4) && extrema(ball.triangles) == (1, count)
        @test ball.normals ≈ ball.vertices && size(curve(Map("x - y")).normals) == (3, 0)
        cone = surface(Map("x^2 + y^2 = 2z^2"), -ones(3), ones(3); ctx)
        @test cone.vertices[:, cone.singular] == cone.normals[:, cone.singular] == zeros(3, 1)
        @test occursin("\nf ", to_obj(ball)) && occursin("comment ball\n", to_ply(ball; title = "ball"))
        @test fails(() -> to_svg(ball), :ZS_ERR_ARGUMENT, "surface")
        @test fails(() -> surface(f), :ZS_ERR_ARGUMENT, "finite box")
        @test fails(() -> surface(f, 0, 1), :ZS_ERR_ARGUMENT, "each variable")
    end

    @testset "intersections" begin
        step, arch, circle = from_bezier([0 0.25; 1 1]), from_bezier([0 1 2; 0 2 0]), Map("x^2 + y^2 = 4")
        touch = only(intersect(step, arch, (0, 0), (Inf, 1)))
        @test (touch.point, touch.multiplicity) == ([4, 0.5], 2)
        @test isempty(intersect(step, arch)) && intersect(arch, arch).status == :ZS_NOT_ISOLATED
        @test decimal(intersect(step, circle, 0, Inf), 1, 10) == "6.928203230"
        @test only(intersect(Map("2; 3; t"), Map("u; v; u*v"), zeros(3))).point == [6, 2, 3]
        @test fails(() -> intersect(step, arch, 0), :ZS_ERR_ARGUMENT, "each parameter")
        @test fails(() -> intersect(step, circle, nothing, ones(3)), :ZS_ERR_ARGUMENT, "each parameter")
        @test fails(() -> intersect(step, circle, 1 // 3), :ZS_ERR_ARGUMENT, "not exactly")
        loop = Map("t^2; t^3 - t")
        @test only(self_intersect(loop)).point == [-1, 1] && isempty(self_intersect(loop, 0, 2))
        @test fails(() -> self_intersect(loop, (0, 0)), :ZS_ERR_ARGUMENT, "each variable")
    end

    @testset "two surfaces" begin
        bowl, level = Map("u; v; u^2 + v^2"), Map("u; v; 1")
        ring = intersect_surfaces(bowl, level, (-2, -2, -3, -3), (2, 2, 3, 3))
        @test (ring.status, ring.component_count, ring.euler_characteristic) == (:ZS_OK, 1, 0) && isempty(ring.regions)
        @test all(p -> hypot(p[1], p[2]) ≈ 1 ≈ p[3], eachcol(ring.points))
        @test ring.points[1:2, :] ≈ ring.vertices[3:4, :]
        @test occursin("\nl ", to_obj(ring)) && size(curve(Map("x - y")).points) == (3, 0)
        overlap = intersect_surfaces(level, level, (0, 2, 0, 2), (1, 3, 1, 3))
        @test overlap.status == :ZS_NOT_ISOLATED && !isempty(overlap.regions)
        @test all(all([0, 2, 0, 2] .<= lo .< hi .<= [1, 3, 1, 3]) for (lo, hi) in overlap.regions)
        @test fails(() -> intersect_surfaces(bowl, level, (0, 0)), :ZS_ERR_ARGUMENT, "each parameter")
        @test fails(() -> intersect_surfaces(bowl, level), :ZS_ERR_ARGUMENT, "finite box")
    end

    @testset "distances" begin
        arch, roof = from_bezier([0 1 2; 0 2 0]), from_bezier([0 4; 3 3])
        top = closest_points(arch, roof)
        @test top.distance[1] <= 2 <= top.distance[2] < top.distance[1] + 1e-14 && only(top.pairs).point == [0.5, 0.25]
        @test [pair.point for pair in closest_to_point(arch, (1, -9)).pairs] == [[0], [1]]
        @test only(contacts(arch, roof, 2.25)).lower[1] ≈ 0.25 && isempty(contacts(arch, roof, 2.25, (0, 0), (0.125, 1)))
        @test fails(() -> closest_points(arch, roof, 0), :ZS_ERR_ARGUMENT, "each parameter")
        @test fails(() -> closest_to_point(arch, 1), :ZS_ERR_ARGUMENT, "each component")
        @test fails(() -> contacts(arch, roof, 0), :ZS_ERR_ARGUMENT, "positive")
    end

    @testset "contexts" begin
        @test Zeroset.version() >= v"0.1" && Zeroset.abi_version() == 1
        ctx = Context(threads = 2, memory_limit = 2^28, mesh_tolerance = 0, vector_path = :portable)
        @test Zeroset.vector_path(ctx) == :portable
        heard = Float64[]
        configure!(ctx; progress = fraction -> (GC.gc(); real_roots(Map("x - 1")); length(push!(heard, fraction)) < 2))
        @test fails(() -> slow(ctx), :ZS_ERR_CANCELLED, "cancelled") && length(heard) == 2
        @test_throws DomainError slow(configure!(ctx; progress = _ -> sqrt(-1)))
        @test fails(() -> slow(configure!(ctx; progress = nothing, time_limit = 1e-3)), :ZS_ERR_LIMIT, "time")
        @test fails(() -> bezier_roots([-1, 1]; ctx = cancel!(ctx)), :ZS_ERR_CANCELLED, "cancelled")
        @test bezier_roots([-1, 1]; ctx = resume!(ctx)).roots == [0.5]
    end

    @testset "tasks share a map while the collector frees results" begin
        f = Map("x^5 - 3x + 1")
        wanted = [root.point for root in real_roots(f)]
        work(k) = (k % 100 == 0 && GC.gc(false); [root.point for root in real_roots(f)] == wanted && fails(() -> Map("x"^k * "+"), :ZS_ERR_PARSE, "column $(k + 2)"))
        @test all(fetch, [Threads.@spawn all(work, 1:200) for _ in 1:8])
    end
end

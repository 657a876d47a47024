# Distances between points, curves and surfaces.

const Closest = @NamedTuple{distance::NTuple{2,Float64}, pairs::Roots}

corner(::Map, ::Map, ::Nothing)::Ptr{Cvoid} = C_NULL
function corner(a::Map, b::Map, point)
    coordinates(point, variables(a) + variables(b), "a bound needs one coordinate for each parameter of a and of b")
end

function closest(call::Function, ctx::Context)::Closest
    distance = zeros(2)
    pairs = Roots(out -> call(distance, out), ctx)
    (distance = (distance[1], distance[2]), pairs = pairs)
end

"""
A proven lower and upper bound on the least distance between two curves or surfaces, and the pairs of points that have
it, as `(distance, pairs)`. The corners and the pairs have the parameters of `a`, and then those of `b`.
"""
function closest_points(a::Map, b::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Closest
    closest((distance, out) -> Raw.zs_closest_points(ctx, a, b, corner(a, b, lo), corner(a, b, hi), distance, out), ctx)
end

"As [`closest_points`](@ref), between a curve or surface and a point."
function closest_to_point(f::Map, point, lo = nothing, hi = nothing; ctx::Context = task_context())::Closest
    at = coordinates(point, components(f), "the point needs one coordinate for each component")
    closest((distance, out) -> Raw.zs_closest_to_point(ctx, f, at, corner(f, lo), corner(f, hi), distance, out), ctx)
end

"One entry for each stretch on which a curve is within a distance of another curve or a surface."
function contacts(a::Map, b::Map, distance::Real, lo = nothing, hi = nothing; ctx::Context = task_context())::Roots
    Roots(out -> Raw.zs_contacts(ctx, a, b, double(distance), corner(a, b, lo), corner(a, b, hi), out), ctx)
end

"One entry of [`Roots`](@ref). `kind` is `:unique`, `:exists`, `:continuum` or `:undecided`."
struct Root
    point::Vector{Float64}
    lower::Vector{Float64}
    upper::Vector{Float64}
    multiplicity::Int
    kind::Symbol
end

const KINDS = (:unique, :exists, :continuum, :undecided)

mutable struct RootsHandle <: Owner
    handle::Ptr{Cvoid}
end

"Zeros, as a vector of [`Root`](@ref), with the exact numbers behind their doubles. `status` is `:ZS_OK` if each is one proven zero."
struct Roots <: AbstractVector{Root}
    status::Symbol
    entries::Vector{Root}
    exact::RootsHandle
end

Base.size(roots::Roots) = size(roots.entries)
Base.getindex(roots::Roots, index::Int) = roots.entries[index]

function Roots(call::Function, ctx::Context)
    out = Ref(C_NULL)
    status = check(ctx, call(out))
    r = finalizer(Raw.zs_roots_free, RootsHandle(out[]))
    count, width = Int(Raw.zs_roots_count(r)), Int(Raw.zs_roots_dimension(r))
    points, lower, upper = (copied(r, part, width, count) for part in (Raw.zs_roots_points, Raw.zs_roots_lower, Raw.zs_roots_upper))
    multiplicities, kinds = copied(r, Raw.zs_roots_multiplicities, count), copied(r, Raw.zs_roots_kinds, count)
    Roots(status_name(status), [Root(points[:, k], lower[:, k], upper[:, k], multiplicities[k], KINDS[kinds[k] + 1]) for k in 1:count], r)
end

"Every real root of a function in a closed interval; a bound of `nothing` is that of its domain."
function real_roots(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Roots
    Roots(out -> Raw.zs_real_roots(ctx, f, corner(f, lo), corner(f, hi), out), ctx)
end

"Every zero of a system in a closed box; a corner of `nothing` is that of its domain."
function solve(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Roots
    Roots(out -> Raw.zs_solve(ctx, f, corner(f, lo), corner(f, hi), out), ctx)
end

"""
The parameters at which a curve meets a curve or a surface. The corners and the points have the parameters of `a`, and
then those of `b`, which has none if it is implicit. A corner of `nothing` is that of the domains.
"""
function Base.intersect(a::Map, b::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Roots
    is_implicit = variables(b) == components(a) > components(b)
    count = variables(a) + (is_implicit ? 0 : variables(b))
    message = "a bound needs one coordinate for each parameter of a, and of b unless it is implicit"
    bound(point) = point === nothing ? C_NULL : coordinates(point, count, message)
    Roots(out -> Raw.zs_intersect(ctx, a, b, bound(lo), bound(hi), out), ctx)
end

"The pairs of parameters `s < t` in a closed interval at which a curve has the same point."
function self_intersect(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Roots
    Roots(out -> Raw.zs_self_intersect(ctx, f, corner(f, lo), corner(f, hi), out), ctx)
end

offset(items::AbstractVector, index::Integer)::Int = (checkbounds(items, index); index - 1)

"Narrows the exact bounds of every root to so many digits."
function refine!(roots::Roots, digits::Integer; ctx::Context = task_context())::Roots
    check(ctx, Raw.zs_roots_refine(ctx, roots.exact, max(digits, 0)))
    roots
end

"A root, correctly rounded to so many significant digits."
function decimal(roots::Roots, index::Integer, digits::Integer; coordinate::Integer = 1, ctx::Context = task_context())::String
    at = offset(roots, index), offset(roots[index].point, coordinate)
    text((buffer...) -> Raw.zs_roots_decimal(ctx, roots.exact, at..., max(digits, 0), buffer...), ctx, Int(clamp(digits, 0, 2^20)) + 24)
end

"Two rationals that are equal to a root, or lie strictly below and above it."
function exact_bounds(roots::Roots, index::Integer; coordinate::Integer = 1, ctx::Context = task_context())::NTuple{2,Rational{BigInt}}
    at = offset(roots, index), offset(roots[index].point, coordinate)
    fractions(text((buffer...) -> Raw.zs_roots_exact_bounds(ctx, roots.exact, at..., buffer...), ctx))
end

"The exact sign of each component of `g` at a root."
function sign_at(roots::Roots, index::Integer, g::Map; ctx::Context = task_context())::Vector{Int}
    signs = zeros(Int32, components(g))
    check(ctx, Raw.zs_roots_sign(ctx, roots.exact, offset(roots, index), g, signs))
    signs
end

"-1, 0 or 1 as `a[i]` is less than, exactly equal to, or greater than `b[j]`."
function compare(a::Roots, i::Integer, b::Roots, j::Integer; ctx::Context = task_context())::Int
    order = Ref{Int32}()
    check(ctx, Raw.zs_roots_compare(ctx, a.exact, offset(a, i), b.exact, offset(b, j), order))
    order[]
end

"""
The rational univariate representation of a root: a map of `t` whose components are a polynomial, a denominator and a
numerator for each coordinate; and the root of that polynomial at which the quotients are the coordinates.
"""
function rur(roots::Roots, index::Integer; ctx::Context = task_context())::Tuple{Map,Roots}
    t = Ref(C_NULL)
    map = Map(out -> Raw.zs_roots_rur(ctx, roots.exact, offset(roots, index), out, t), ctx)
    map, Roots(out -> (out[] = t[]; Int32(Raw.ZS_OK)), ctx)
end

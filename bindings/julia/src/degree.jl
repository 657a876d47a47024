"""
The certificate of a plane degree. Component `components[k]`, which is 1 or 2, keeps its sign on the boundary from
`points[:, k]` to the next point; both have the signs `signs[:, k]` there. `status` is `:ZS_OK` if that is proven.
"""
mutable struct Partition <: Owner
    handle::Ptr{Cvoid}
    status::Symbol
    degree::Int
    points::Matrix{Float64}
    components::Vector{Int}
    signs::Matrix{Int}

    function Partition(call::Function, ctx::Context)
        out = Ref(C_NULL)
        status = check(ctx, call(out))
        p = finalizer(Raw.zs_partition_free, new(out[], status_name(status)))
        count = Int(Raw.zs_partition_count(p))
        p.degree, p.points = Raw.zs_partition_degree(p), copied(p, Raw.zs_partition_points, 2, count)
        p.components, p.signs = copied(p, Raw.zs_partition_components, count) .+ 1, copied(p, Raw.zs_partition_signs, 2, count)
        p
    end
end

Base.show(io::IO, p::Partition) = print(io, "Partition(degree ", p.degree, ", ", length(p.components), " points)")

"Runs a call that writes a whole number, and throws [`UnprovenError`](@ref) unless that is proven."
function proven(call::Function, ctx::Context, T::Type = Int32)::Int
    found = Ref{T}()
    check(ctx, call(found)) == Raw.ZS_OK ? found[] : throw(UnprovenError(found[]))
end

"The topological degree on a box."
function degree(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Int
    proven(found -> Raw.zs_degree(ctx, f, corner(f, lo), corner(f, hi), found), ctx)
end

"The certificate of [`degree`](@ref) on a rectangle."
function degree_partition(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Partition
    Partition(out -> Raw.zs_degree_partition(ctx, f, corner(f, lo), corner(f, hi), out), ctx)
end

"The number of vertices, and their coordinates in turn."
function polygon(vertices)::Tuple{Int,Vector{Float64}}
    points = vertices isa AbstractMatrix ? collect(eachcol(vertices)) : collect(vertices)
    require(all(point -> length(point) == 2, points), "each vertex needs two coordinates")
    length(points), Float64[double(x) for point in points for x in point]
end

"The topological degree on a simple polygon, given as a list of points or as the columns of a matrix."
function degree_polygon(f::Map, vertices; ctx::Context = task_context())::Int
    proven(found -> Raw.zs_degree_polygon(ctx, f, polygon(vertices)..., found), ctx)
end

"The certificate of [`degree_polygon`](@ref)."
function degree_polygon_partition(f::Map, vertices; ctx::Context = task_context())::Partition
    Partition(out -> Raw.zs_degree_polygon_partition(ctx, f, polygon(vertices)..., out), ctx)
end

"The exact coordinates of a point of a partition."
function exact_point(p::Partition, index::Integer; ctx::Context = task_context())::NTuple{2,Rational{BigInt}}
    fractions(text((buffer...) -> Raw.zs_partition_exact_point(ctx, p, offset(p.components, index), buffer...), ctx))
end

"How often a closed curve, or a loop of several whose ends are within `gap`, runs counterclockwise around a point."
function winding_number(curves, point; gap::Real = 0, ctx::Context = task_context())::Int
    loop = curves isa Map ? [curves] : collect(Map, curves)
    handles, xy = [curve.handle for curve in loop], polygon([point])[2]
    GC.@preserve loop proven(found -> Raw.zs_winding_number(ctx, length(handles), handles, xy, gap, found), ctx)
end

"The number of zeros in a box, which must all be simple."
function zero_count(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Int
    proven(found -> Raw.zs_count_zeros(ctx, f, corner(f, lo), corner(f, hi), found), ctx, Csize_t)
end

"The degree of the map on a small box around one of its zeros."
function local_degree(roots::Roots, index::Integer; ctx::Context = task_context())::Int
    proven(found -> Raw.zs_roots_local_degree(ctx, roots.exact, offset(roots, index), found), ctx)
end

"One zero from the signs of a map alone, as a [`Root`](@ref) of the kind `:exists` if its box is proven to hold one."
function bisect(f::Map, lo = nothing, hi = nothing; tolerance::Real = 0, ctx::Context = task_context())::Root
    point, lower, upper = (zeros(variables(f)) for _ in 1:3)
    status = check(ctx, Raw.zs_bisect(ctx, f, corner(f, lo), corner(f, hi), tolerance, point, lower, upper))
    Root(point, lower, upper, 0, status == Raw.ZS_OK ? :exists : :undecided)
end

"""
The certificate of a plane degree. Component `components[k]`, which is 1 or 2, keeps its sign on the boundary from
`points[:, k]` to the next point; both have the signs `signs[:, k]` there.
"""
mutable struct Partition <: Owner
    handle::Ptr{Cvoid}
    degree::Int
    points::Matrix{Float64}
    components::Vector{Int}
    signs::Matrix{Int}

    function Partition(call::Function, ctx::Context)
        out = Ref(C_NULL)
        check(ctx, call(out))
        p = finalizer(Raw.zs_partition_free, new(out[]))
        count = Int(Raw.zs_partition_count(p))
        p.degree, p.points = Raw.zs_partition_degree(p), copied(p, Raw.zs_partition_points, 2, count)
        p.components, p.signs = copied(p, Raw.zs_partition_components, count) .+ 1, copied(p, Raw.zs_partition_signs, 2, count)
        p
    end
end

Base.show(io::IO, p::Partition) = print(io, "Partition(degree ", p.degree, ", ", length(p.components), " points)")

"The topological degree on an interval or a rectangle."
function degree(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Int
    found = Ref{Int32}()
    check(ctx, Raw.zs_degree(ctx, f, corner(f, lo), corner(f, hi), found))
    found[]
end

"The certificate of [`degree`](@ref) on a rectangle."
function degree_partition(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Partition
    Partition(out -> Raw.zs_degree_partition(ctx, f, corner(f, lo), corner(f, hi), out), ctx)
end

"The topological degree on a simple polygon, given as a list of points or as the columns of a matrix."
degree_polygon(f::Map, vertices; ctx::Context = task_context())::Int = degree_polygon_partition(f, vertices; ctx = ctx).degree

"The certificate of [`degree_polygon`](@ref)."
function degree_polygon_partition(f::Map, vertices; ctx::Context = task_context())::Partition
    points = vertices isa AbstractMatrix ? collect(eachcol(vertices)) : collect(vertices)
    require(all(point -> length(point) == 2, points), "each vertex needs two coordinates")
    xy = Float64[double(x) for point in points for x in point]
    Partition(out -> Raw.zs_degree_polygon_partition(ctx, f, length(points), xy, out), ctx)
end

"The exact coordinates of a point of a partition."
function exact_point(p::Partition, index::Integer; ctx::Context = task_context())::NTuple{2,Rational{BigInt}}
    fractions(text((buffer...) -> Raw.zs_partition_exact_point(ctx, p, offset(p.components, index), buffer...), ctx))
end

"""
A simplicial complex that is isotopic to a zero set. `status` is `:ZS_OK` if it is proven, and is that of the whole set.

Vertex `k` lies at `vertices[:, k]`, in the component `vertex_components[k]`, and has `half_branches[k]` edges. `singular`,
`boundary`, `critical` and `unproven` are masks over the vertices. The columns of `edges` and `triangles`, and the
vectors in `polylines`, hold indices of vertices. `box` is the lower and the upper corner, which are finite.
`regions` holds such pairs of corners, of the boxes in which zeros may be missing. For two surfaces, vertex `k` lies in
space at `points[:, k]`; for any other mesh, `points` has no columns. Likewise only a surface has `normals`: unit
vectors on the side that the triangles face, and zero at a singular vertex or one without triangles.
"""
mutable struct Mesh <: Owner
    handle::Ptr{Cvoid}
    status::Symbol
    component_count::Int
    euler_characteristic::Int
    box::NTuple{2,Vector{Float64}}
    regions::Vector{NTuple{2,Vector{Float64}}}
    vertices::Matrix{Float64}
    points::Matrix{Float64}
    normals::Matrix{Float64}
    vertex_components::Vector{Int}
    half_branches::Vector{Int}
    singular::BitVector
    boundary::BitVector
    critical::BitVector
    unproven::BitVector
    edges::Matrix{Int}
    triangles::Matrix{Int}
    polylines::Vector{Vector{Int}}

    function Mesh(call::Function, ctx::Context)
        out = Ref(C_NULL)
        status = check(ctx, call(out))
        m = finalizer(Raw.zs_mesh_free, new(out[], status_name(status)))
        width, count = Int(Raw.zs_mesh_dimension(m)), Int(Raw.zs_mesh_vertex_count(m))
        indices(accessor::Function, dimensions::Integer...) = copied(m, accessor, Int.(dimensions)...) .+ 1
        m.component_count, m.euler_characteristic = Raw.zs_mesh_component_count(m), Raw.zs_mesh_euler_characteristic(m)
        corners = copied(m, Raw.zs_mesh_box, width, 2)
        m.box = corners[:, 1], corners[:, 2]
        boxes = copied(m, Raw.zs_mesh_regions, width, 2, Int(Raw.zs_mesh_region_count(m)))
        m.regions = [(boxes[:, 1, k], boxes[:, 2, k]) for k in axes(boxes, 3)]
        m.vertices = copied(m, Raw.zs_mesh_vertices, width, count)
        triples(accessor::Function) = accessor(m) == C_NULL ? zeros(3, 0) : copied(m, accessor, 3, count)
        m.points, m.normals = triples(Raw.zs_mesh_points), triples(Raw.zs_mesh_normals)
        m.vertex_components = indices(Raw.zs_mesh_vertex_components, count)
        m.half_branches = copied(m, Raw.zs_mesh_half_branches, count)
        flags = copied(m, Raw.zs_mesh_vertex_flags, count)
        mask(flag::Int32) = (flags .& flag) .!= 0
        m.singular, m.boundary = mask(Raw.ZS_VERTEX_SINGULAR), mask(Raw.ZS_VERTEX_BOUNDARY)
        m.critical, m.unproven = mask(Raw.ZS_VERTEX_CRITICAL), mask(Raw.ZS_VERTEX_UNPROVEN)
        m.edges = indices(Raw.zs_mesh_edges, 2, Raw.zs_mesh_edge_count(m))
        m.triangles = indices(Raw.zs_mesh_triangles, 3, Raw.zs_mesh_triangle_count(m))
        starts = indices(Raw.zs_mesh_polyline_starts, Raw.zs_mesh_polyline_count(m) + 1)
        along = indices(Raw.zs_mesh_polyline_vertices, starts[end] - 1)
        m.polylines = [along[starts[k]:starts[k + 1] - 1] for k in 1:length(starts) - 1]
        m
    end
end

function Base.show(io::IO, m::Mesh)
    print(io, "Mesh(", m.status, ", components: ", m.component_count, ", vertices: ", size(m.vertices, 2), ")")
end

"The [`Mesh`](@ref) of a curve in a closed box: `f` has one component fewer than variables."
function curve(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Mesh
    Mesh(out -> Raw.zs_curve(ctx, f, corner(f, lo), corner(f, hi), out), ctx)
end

"""
The [`Mesh`](@ref) of a surface in a closed, finite box: `f` has one component and three variables. Its edges and
polylines are the singular and bare curves.
"""
function surface(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Mesh
    Mesh(out -> Raw.zs_surface(ctx, f, corner(f, lo), corner(f, hi), out), ctx)
end

"""
The [`Mesh`](@ref) of the curves in which two surfaces meet. The corners and the vertices have the parameters of `a`,
and then those of `b`.
"""
function intersect_surfaces(a::Map, b::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Mesh
    Mesh(out -> Raw.zs_intersect_surfaces(ctx, a, b, corner(a, b, lo), corner(a, b, hi), out), ctx)
end

"""
    half_branches(f, lo, hi; g, ctx)

The half-branches of a plane curve at a point, as `(total, positive, negative)`: all of them, and those on which the map
`g` has that sign. The box is that point, or holds exactly one singular point.
"""
function half_branches(f::Map, lo = nothing, hi = nothing; g::Union{Map,Nothing} = nothing,
                       ctx::Context = task_context())::NamedTuple
    counts = zeros(Int32, 3)
    check(ctx, Raw.zs_half_branches(ctx, f, something(g, C_NULL), corner(f, lo), corner(f, hi), counts))
    (total = Int(counts[1]), positive = Int(counts[2]), negative = Int(counts[3]))
end

"A picture of a plane [`curve`](@ref) or [`cover`](@ref), as the text of an SVG file."
function to_svg(m::Mesh; title::AbstractString = "", ctx::Context = task_context())::String
    document(Raw.zs_mesh_svg, m, title, ctx)
end

"A mesh in two or three variables, or the points of two surfaces, as the text of a Wavefront OBJ file."
function to_obj(m::Mesh; title::AbstractString = "", ctx::Context = task_context())::String
    document(Raw.zs_mesh_obj, m, title, ctx)
end

"A mesh in two or three variables, or the points of two surfaces, as the text of an ASCII PLY file."
function to_ply(m::Mesh; title::AbstractString = "", ctx::Context = task_context())::String
    document(Raw.zs_mesh_ply, m, title, ctx)
end

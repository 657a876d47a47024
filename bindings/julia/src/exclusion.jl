"A distance from a point below which there is no zero."
function exclusion_radius(f::Map, point; ctx::Context = task_context())::Float64
    radius = Ref{Float64}()
    check(ctx, Raw.zs_exclusion_radius(ctx, f, corner(f, point), radius))
    radius[]
end

mutable struct BoxesHandle <: Owner
    handle::Ptr{Cvoid}
end

"""
    cover(f, lo, hi; size, ctx)

Boxes with no side longer than `size` that hold every zero, as `(lower, upper, status, handle)`. Each box is a
column, and the handle is what [`to_svg`](@ref) draws.
"""
function cover(f::Map, lo = nothing, hi = nothing; size::Real, ctx::Context = task_context())::NamedTuple
    out = Ref(C_NULL)
    status = check(ctx, Raw.zs_cover(ctx, f, corner(f, lo), corner(f, hi), size, out))
    boxes = finalizer(Raw.zs_boxes_free, BoxesHandle(out[]))
    shape = Int(Raw.zs_boxes_dimension(boxes)), Int(Raw.zs_boxes_count(boxes))
    lower, upper = (copied(boxes, part, shape...) for part in (Raw.zs_boxes_lower, Raw.zs_boxes_upper))
    (lower = lower, upper = upper, status = status_name(status), handle = boxes)
end

function to_svg(boxes::NamedTuple{(:lower, :upper, :status, :handle)}; title::AbstractString = "",
                ctx::Context = task_context())::String
    document(Raw.zs_boxes_svg, boxes.handle, title, ctx)
end

# Roots without handles.

function solve_one(call::Function, coefficients::AbstractVector{<:Real}, ctx::Context)::NamedTuple
    require(!isempty(coefficients), "a polynomial needs at least one coefficient")
    n = length(coefficients) - 1
    roots, multiplicities, count = Vector{Float64}(undef, n), Vector{Int32}(undef, n), Ref{Csize_t}(0)
    status = check(ctx, call(n, doubles(coefficients), roots, multiplicities, count))
    name = status == Raw.ZS_OK ? :ZS_OK : status_name(status)
    (roots = resize!(roots, count[]), multiplicities = resize!(multiplicities, count[]), status = name)
end

"""
    power_roots(coefficients, lo = -Inf, hi = Inf; ctx) -> (roots, multiplicities, status)

The distinct roots in `[lo, hi]` of the polynomial with these ascending coefficients, each at its nearest double.
`status` is `:ZS_OK`, or `:ZS_NOT_ISOLATED` if every coefficient is zero.
"""
function power_roots(coefficients::AbstractVector{<:Real}, lo::Real = -Inf, hi::Real = Inf; ctx::Context = task_context())
    solve_one((n, a, x, m, count) -> Raw.zs_power_roots(ctx, n, a, double(lo), double(hi), x, m, count), coefficients, ctx)
end

"As [`power_roots`](@ref), for Bernstein coefficients and the roots in `[0, 1]`."
function bezier_roots(coefficients::AbstractVector{<:Real}; ctx::Context = task_context())
    solve_one((n, a, x, m, count) -> Raw.zs_bezier_roots(ctx, n, a, x, m, count), coefficients, ctx)
end

function solve_many(call::Function, coefficients::AbstractMatrix{<:Real}, ctx::Context)::NamedTuple
    n, members = size(coefficients, 1) - 1, size(coefficients, 2)
    require(n >= 0, "a polynomial needs at least one coefficient")
    roots, multiplicities = Matrix{Float64}(undef, n, members), Matrix{Int32}(undef, n, members)
    counts, statuses = zeros(Int, members), fill(Raw.ZS_ERR_ARGUMENT, members)
    status = GC.@preserve counts call(members, n, doubles(coefficients), roots, multiplicities, Ptr{Csize_t}(pointer(counts)), statuses)
    check(ctx, any(>=(0), statuses) && status != Raw.ZS_ERR_CANCELLED ? Raw.ZS_OK : status)
    (roots = roots, multiplicities = multiplicities, counts = counts, statuses = statuses)
end

"""
    power_roots_batch(coefficients, lo = -Inf, hi = Inf; ctx) -> (roots, multiplicities, counts, statuses)

[`power_roots`](@ref) for each column of a matrix. Member `k` has the roots `roots[1:counts[k], k]`. A member that fails has
a negative status and no roots, and throws nothing unless none succeeds or the batch is cancelled.
"""
function power_roots_batch(coefficients::AbstractMatrix{<:Real}, lo::Real = -Inf, hi::Real = Inf; ctx::Context = task_context())
    solve_many(coefficients, ctx) do members, n, a, outputs...
        Raw.zs_power_roots_batch(ctx, members, n, a, double(lo), double(hi), outputs...)
    end
end

"As [`power_roots_batch`](@ref), for Bernstein coefficients and the roots in `[0, 1]`."
function bezier_roots_batch(coefficients::AbstractMatrix{<:Real}; ctx::Context = task_context())
    solve_many((arguments...) -> Raw.zs_bezier_roots_batch(ctx, arguments...), coefficients, ctx)
end

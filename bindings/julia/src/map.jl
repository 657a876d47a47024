"""
    Map(text; variables, ctx)

Polynomials, a spline, expressions or a callback, which never change. `f(x, y)` and `f([x, y])` give the nearest doubles to its components, and
`string(f)` is text that makes it again.

The other constructors take an array of the size `(components, count_1, count_2, ...)`; a vector is one component in one
variable. Weights have the size `(count_1, count_2, ...)`.
"""
mutable struct Map <: Owner
    handle::Ptr{Cvoid}
    callbacks::Union{Callbacks,Nothing}

    function Map(call::Function, ctx::Context, callbacks::Union{Callbacks,Nothing} = nothing)
        out = Ref(C_NULL)
        check(ctx, call(out))
        finalizer(Raw.zs_function_free, new(out[], callbacks))
    end
end

function Map(text::AbstractString; variables = (), ctx::Context = task_context())
    names = variables isa Union{AbstractString,Symbol} ? string(variables) : join(variables, ",")
    require(!occursin('\0', text * names), "the text holds a NUL character")
    Map(out -> Raw.zs_function_parse(ctx, String(text), names, out), ctx)
end

"The number of components, and of control points along each variable."
function layout(points::AbstractArray)::Tuple{Int,Vector{Csize_t}}
    require(ndims(points) > 0 && !isempty(points), "there are no coefficients")
    ndims(points) == 1 ? (1, [length(points)]) : (size(points, 1), collect(size(points)[2:end]))
end

function weights_for(counts::Vector{Csize_t}, weights::Union{AbstractArray{<:Real},Nothing})
    weights === nothing && return C_NULL
    require(length(weights) == prod(counts), "there must be one weight for each control point")
    doubles(weights)
end

"The degrees and all knots, from one degree and knot vector or from one of each for every variable."
function knots_for(counts::Vector{Csize_t}, degrees, knots)::Tuple{Vector{Csize_t},Vector{Float64}}
    degrees, knots = collect(Int, degrees)[:], eltype(knots) <: Real ? [knots] : collect(knots)
    require(length(degrees) == length(knots) == length(counts) && all(>=(0), degrees), "each variable needs a degree and a knot vector")
    require(length.(knots) == counts .+ degrees .+ 1, "each variable needs count + degree + 1 knots")
    degrees, vcat(doubles.(knots)...)
end

"""
    from_power(coefficients; ctx)

Polynomials by ascending powers. Integers and rationals of any size, and strings such as `"0.1"`, are taken exactly.
"""
function from_power(coefficients::AbstractArray{<:Union{Float16,Float32,Float64}}; ctx::Context = task_context())::Map
    m, counts = layout(coefficients)
    Map(out -> Raw.zs_function_from_power(ctx, length(counts), m, counts .- 1, doubles(coefficients), out), ctx)
end

exact_text(x::AbstractString)::String = (require(!occursin('\0', x), "the text holds a NUL character"); x)
exact_text(x::Real)::String = (r = Rational{BigInt}(x); "$(numerator(r))/$(denominator(r))")

function from_power(coefficients::AbstractArray; ctx::Context = task_context())::Map
    m, counts = layout(coefficients)
    texts = String[exact_text(x) for x in coefficients][:]
    Map(out -> Raw.zs_function_from_exact(ctx, length(counts), m, counts .- 1, texts, out), ctx)
end

"""
    from_terms(exponents, coefficients; term_counts, ctx)

Sparse polynomials: term `t` has the exponents `exponents[:, t]`. `term_counts` divides the terms among the components.
"""
function from_terms(exponents::AbstractMatrix{<:Integer}, coefficients::AbstractVector{<:Real};
                    term_counts::AbstractVector{<:Integer} = [length(coefficients)], ctx::Context = task_context())::Map
    fits = size(exponents, 2) == length(coefficients) == sum(big, term_counts) && all(>=(0), exponents) && all(>=(0), term_counts)
    require(fits, "each term needs one coefficient and a column of exponents from 0 up")
    counts, powers = Vector{Csize_t}(term_counts), Matrix{Csize_t}(exponents)
    Map(out -> Raw.zs_function_from_terms(ctx, size(powers, 1), length(counts), counts, powers, doubles(coefficients), out), ctx)
end

"A Bezier on the unit box, which goes on beyond it."
function from_bezier(points::AbstractArray{<:Real}; weights = nothing, ctx::Context = task_context())::Map
    m, counts = layout(points)
    w = weights_for(counts, weights)
    Map(out -> Raw.zs_function_from_bezier(ctx, length(counts), m, counts .- 1, doubles(points), w, out), ctx)
end

"A B-spline or NURBS: `from_bspline(3, knots, points)`, or `from_bspline((3, 2), (u, v), points; weights)`."
function from_bspline(degrees, knots, points::AbstractArray{<:Real}; weights = nothing, ctx::Context = task_context())::Map
    m, counts = layout(points)
    (p, t), w = knots_for(counts, degrees, knots), weights_for(counts, weights)
    Map(out -> Raw.zs_function_from_bspline(ctx, length(counts), m, p, counts, t, doubles(points), w, out), ctx)
end

"A NURBS from premultiplied points with the weight last; without `degrees` and `knots`, a rational Bezier."
function from_homogeneous(points::AbstractArray{<:Real}; degrees = nothing, knots = nothing, ctx::Context = task_context())::Map
    m, counts = layout(points)
    require((degrees === nothing) == (knots === nothing), "give degrees and knots, both or neither")
    p, t = knots === nothing ? (counts .- 1, C_NULL) : knots_for(counts, degrees, knots)
    Map(out -> Raw.zs_function_from_homogeneous(ctx, length(counts), m - 1, p, counts, t, doubles(points), C_NULL, out), ctx)
end

"The number of variables."
variables(f::Map)::Int = Raw.zs_function_variables(f)

"The names of the variables, in order."
variable_names(f::Map)::Vector{String} =
    GC.@preserve f [unsafe_string(Raw.zs_function_variable_name(f, k - 1)) for k in 1:variables(f)]

"The number of components."
components(f::Map)::Int = Raw.zs_function_components(f)

"The degree in each variable, of a polynomial or a spline."
function degrees(f::Map)::Vector{Int}
    found = zeros(Csize_t, variables(f))
    require(Raw.zs_function_degrees(f, found) == Raw.ZS_OK, "only a polynomial or a spline has degrees")
    found
end

"The lower and the upper corner of the domain."
function domain(f::Map)::NTuple{2,Vector{Float64}}
    lo, hi = zeros(variables(f)), zeros(variables(f))
    Raw.zs_function_domain(f, lo, hi)
    lo, hi
end

"A point for the library, which cannot see its length. `nothing` is the corner of the domain."
corner(::Map, ::Nothing)::Ptr{Cvoid} = C_NULL
corner(f::Map, point) = coordinates(point, variables(f), "a point or bound needs one coordinate for each variable")

function coordinates(point, count::Int, message::String)::Vector{Float64}
    require(length(point) == count, message)
    Float64[double(x) for x in point][:]
end

function (f::Map)(point::Union{AbstractVector,Tuple}; ctx::Context = task_context())::Vector{Float64}
    values = zeros(components(f))
    check(ctx, Raw.zs_function_eval(ctx, f, corner(f, point), values))
    values
end

(f::Map)(point::Real...; ctx::Context = task_context())::Vector{Float64} = f(point; ctx = ctx)

"The nearest doubles to the partial derivatives, with a row for each component."
function jacobian(f::Map, point; ctx::Context = task_context())::Matrix{Float64}
    gradients = zeros(variables(f), components(f))
    check(ctx, Raw.zs_function_gradient(ctx, f, corner(f, point), gradients))
    permutedims(gradients)
end

"Proven lower and upper bounds on the components in a box."
function enclosure(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::NTuple{2,Vector{Float64}}
    lower, upper = zeros(components(f)), zeros(components(f))
    check(ctx, Raw.zs_function_range(ctx, f, corner(f, lo), corner(f, hi), lower, upper))
    lower, upper
end

function Base.print(io::IO, f::Map)
    ctx = task_context()
    print(io, text((buffer...) -> Raw.zs_function_to_text(ctx, f, buffer...), ctx))
end

Base.show(io::IO, f::Map) = print(io, "Map(", f.callbacks === nothing ? repr(string(f)) : f.callbacks.evaluate, ")")

# No exception may pass through the library's frames.
function guarded(work::Function, user::Ptr{Cvoid})::Int32
    try
        work(unsafe_pointer_to_objref(user)::Callbacks)
        0
    catch thrown
        task_local_storage(Callbacks, thrown)
        1
    end
end

loaded(source::Ptr{Float64}, count::Int)::Vector{Float64} = [unsafe_load(source, k) for k in 1:count]

function store(target::Ptr{Float64}, values, count::Int)::Nothing
    length(values) == count || throw(DimensionMismatch("the callback gave $(length(values)) values for $count components"))
    foreach(((k, x),) -> unsafe_store!(target, x, k), enumerate(values))
end

function call_evaluate(point::Ptr{Float64}, values::Ptr{Float64}, user::Ptr{Cvoid})::Int32
    guarded(own -> store(values, Base.invokelatest(own.evaluate, loaded(point, own.variables)), own.components), user)
end

function call_enclose(lo::Ptr{Float64}, hi::Ptr{Float64}, lower::Ptr{Float64}, upper::Ptr{Float64}, user::Ptr{Cvoid})::Int32
    guarded(user) do own
        below, above = Base.invokelatest(own.enclose, loaded(lo, own.variables), loaded(hi, own.variables))
        store(lower, doubles([below...]), own.components)
        store(upper, doubles([above...]), own.components)
    end
end

"What the library calls for values, and for bounds if there is an enclosure."
function entry_points(enclosure)::NTuple{2,Ptr{Cvoid}}
    values = @cfunction(call_evaluate, Int32, (Ptr{Float64}, Ptr{Float64}, Ptr{Cvoid}))
    bounds = @cfunction(call_enclose, Int32, (Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Cvoid}))
    values, enclosure === nothing ? C_NULL : bounds
end

rounded_up(bound::Real)::Float64 = Float64(bound) < bound ? nextfloat(Float64(bound)) : bound

"""
    from_callback(evaluate, variables, components = variables; enclosure, lipschitz, curvature, errors, ctx)

A map from a function that takes a vector and gives the components. `enclosure(lo, hi)` gives their lower and their upper
bounds in a box. The other statements are one number, or one for each component. What a closure throws is thrown again
from the call.
"""
function from_callback(evaluate, variables::Integer, components::Integer = variables; enclosure = nothing, lipschitz = nothing,
                       curvature = nothing, errors = nothing, ctx::Context = task_context())::Map
    require(variables > 0 && components > 0, "a function needs at least one variable and one component")
    stated(::Nothing) = C_NULL
    stated(bound::Real) = stated(fill(bound, components))
    function stated(bounds)
        require(length(bounds) == components, "a bound needs one entry, or one for each component")
        Float64[rounded_up(bound) for bound in bounds]
    end
    own = Callbacks(variables, components, evaluate, enclosure)
    values, bounds = entry_points(enclosure)
    known = stated.((lipschitz, curvature, errors))
    Map(ctx, own) do out
        Raw.zs_function_from_callback(ctx, variables, components, values, bounds, pointer_from_objref(own), known..., out)
    end
end

"""
    approximate(f, lo, hi; degree = 3, spans, ctx)

Schoenberg's spline of a map, with so many spans in each variable or in all; and for each component a proven bound on its
distance, which is infinite if none is known.
"""
function approximate(f::Map, lo, hi; degree::Integer = 3, spans, ctx::Context = task_context())::Tuple{Map,Vector{Float64}}
    counts, errors = spans isa Integer ? fill(spans, variables(f)) : collect(spans), zeros(components(f))
    require(length(counts) == variables(f), "each variable needs a number of spans")
    counts = Vector{Csize_t}(max.(counts, 0))
    Map(out -> Raw.zs_function_approximate(ctx, f, corner(f, lo), corner(f, hi), max(degree, 0), counts, errors, out), ctx), errors
end

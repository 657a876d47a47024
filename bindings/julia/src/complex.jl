"A polynomial in one variable with complex coefficients. Its two components are their real and their imaginary parts."
function from_power(coefficients::AbstractVector{<:Complex}; ctx::Context = task_context())::Map
    from_power([part(z) for part in (real, imag), z in coefficients]; ctx = ctx)
end

"""
    from_complex_callback(evaluate; enclosure, lipschitz = Inf, curvature = Inf, error = 0, ctx)

A map from a function of a complex number, which the caller states to be analytic. `lipschitz` and `curvature` bound the
size of its first and its second derivative, and `error` that of its error. `enclosure(lo, hi)` takes the two corners of a
box, and gives those of a box that holds the values; all four are complex.
"""
function from_complex_callback(evaluate; enclosure = nothing, lipschitz::Real = Inf, curvature::Real = Inf, error::Real = 0,
                               ctx::Context = task_context())::Map
    own = Callbacks(2, 2, z -> reim(evaluate(complex(z...))), (lo, hi) -> reim.(enclosure(complex(lo...), complex(hi...))))
    values, bounds = entry_points(enclosure)
    known = rounded_up.((lipschitz, curvature, error))
    Map(out -> Raw.zs_function_from_complex_callback(ctx, values, bounds, pointer_from_objref(own), known..., out), ctx, own)
end

complex_corner(::Nothing)::Ptr{Cvoid} = C_NULL
complex_corner(z::Number)::Vector{Float64} = [double(real(z)), double(imag(z))]

"""
    complex_roots(f, lo = nothing, hi = nothing; ctx)

Every complex root of a function in the closed box between two complex corners. For a polynomial, a corner may be `nothing`
or have infinite parts. `complex.(roots)` gives the points as `ComplexF64`.
"""
function complex_roots(f::Map, lo = nothing, hi = nothing; ctx::Context = task_context())::Roots
    Roots(out -> Raw.zs_complex_roots(ctx, f, complex_corner(lo), complex_corner(hi), out), ctx)
end

function Base.complex(root::Root)::ComplexF64
    require(length(root.point) == 2, "only a point of the plane is a complex number")
    complex(root.point...)
end

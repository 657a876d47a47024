"""
Where a function is zero, with proof: the calls of `zeroset.h`, whose comments say what each proves, with arrays,
finalizers and exceptions. Indices count from 1.

The library is `ENV["ZEROSET_LIBRARY"]` if that is set; else the one installed with this package, or the system's.
"""
module Zeroset

import Libdl

export Context, ZerosetError, UnprovenError, configure!, cancel!, resume!
export power_roots, bezier_roots, power_roots_batch, bezier_roots_batch
export Map, from_power, from_terms, from_bezier, from_bspline, from_homogeneous, from_callback, approximate
export variables, variable_names, components, degrees, domain, jacobian, enclosure
export Root, Roots, real_roots, solve, refine!, decimal, exact_bounds, sign_at, compare, rur
export complex_roots, from_complex_callback
export Partition, degree, degree_polygon, degree_partition, degree_polygon_partition, exact_point
export winding_number, zero_count, local_degree, bisect, exclusion_radius, cover
export Mesh, curve, surface, half_branches, to_svg, to_obj, to_ply
export self_intersect, intersect_surfaces, closest_points, closest_to_point, contacts

include("raw.jl")
include("context.jl")
include("direct.jl")
include("map.jl")
include("callback.jl")
include("roots.jl")
include("complex.jl")
include("degree.jl")
include("exclusion.jl")
include("distance.jl")
include("mesh.jl")

function __init__()
    names = ["libzeroset.so.1", "libzeroset.1.dylib", "libzeroset", "zeroset"]
    prefix = normpath(joinpath(@__DIR__, "..", "..", "..", ".."))
    folders = [joinpath(prefix, folder) for folder in ("lib", "lib64", "bin")]
    path = get(() -> Libdl.find_library(names, folders), ENV, "ZEROSET_LIBRARY")
    isempty(path) && error("the zeroset library was not found: install it, or set ZEROSET_LIBRARY to its path")
    library = Libdl.dlopen(path)
    copy!(Raw.POINTERS, [Libdl.dlsym(library, name) for name in Raw.NAMES])
end

"The library's version."
version()::VersionNumber = VersionNumber(unsafe_string(Raw.zs_version()))

"The number in the library's SONAME."
abi_version()::Int = Raw.zs_abi_version()

end

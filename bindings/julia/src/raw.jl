# Generated from the header by tests/suite/bindings; do not edit.

"The calls of `zeroset.h` as they are."
module Raw

const ZS_PATH_PORTABLE = Int32(0)
const ZS_PATH_AVX2 = Int32(1)
const ZS_PATH_AVX512 = Int32(2)
const ZS_ROOT_UNIQUE = Int32(0)
const ZS_ROOT_EXISTS = Int32(1)
const ZS_ROOT_CONTINUUM = Int32(2)
const ZS_ROOT_UNDECIDED = Int32(3)
const ZS_VERTEX_SINGULAR = Int32(1)
const ZS_VERTEX_BOUNDARY = Int32(2)
const ZS_VERTEX_CRITICAL = Int32(4)
const ZS_VERTEX_UNPROVEN = Int32(8)
const ZS_OK = Int32(0)
const ZS_UNPROVEN = Int32(1)
const ZS_NOT_ISOLATED = Int32(2)
const ZS_ERR_ARGUMENT = Int32(-1)
const ZS_ERR_PARSE = Int32(-2)
const ZS_ERR_ZERO_ON_BOUNDARY = Int32(-3)
const ZS_ERR_UNDECIDED = Int32(-4)
const ZS_ERR_LIMIT = Int32(-5)
const ZS_ERR_CANCELLED = Int32(-6)
const ZS_ERR_CALLBACK = Int32(-7)
const ZS_ERR_INTERNAL = Int32(-8)

const NAMES = [
    :zs_version,
    :zs_abi_version,
    :zs_status_name,
    :zs_context_new,
    :zs_context_free,
    :zs_context_error,
    :zs_context_set_time_limit,
    :zs_context_set_memory_limit,
    :zs_context_set_threads,
    :zs_context_set_effort,
    :zs_context_set_mesh_tolerance,
    :zs_context_set_progress,
    :zs_context_cancel,
    :zs_context_resume,
    :zs_context_set_vector_path,
    :zs_context_vector_path,
    :zs_power_roots,
    :zs_bezier_roots,
    :zs_power_roots_batch,
    :zs_bezier_roots_batch,
    :zs_function_parse,
    :zs_function_from_power,
    :zs_function_from_exact,
    :zs_function_from_terms,
    :zs_function_from_bezier,
    :zs_function_from_bspline,
    :zs_function_from_homogeneous,
    :zs_function_free,
    :zs_function_from_callback,
    :zs_function_from_complex_callback,
    :zs_function_approximate,
    :zs_function_variables,
    :zs_function_components,
    :zs_function_variable_name,
    :zs_function_degrees,
    :zs_function_domain,
    :zs_function_eval,
    :zs_function_gradient,
    :zs_function_range,
    :zs_function_to_text,
    :zs_real_roots,
    :zs_complex_roots,
    :zs_solve,
    :zs_roots_count,
    :zs_roots_dimension,
    :zs_roots_points,
    :zs_roots_lower,
    :zs_roots_upper,
    :zs_roots_multiplicities,
    :zs_roots_kinds,
    :zs_roots_refine,
    :zs_roots_decimal,
    :zs_roots_exact_bounds,
    :zs_roots_sign,
    :zs_roots_rur,
    :zs_roots_compare,
    :zs_roots_free,
    :zs_degree,
    :zs_degree_polygon,
    :zs_degree_partition,
    :zs_degree_polygon_partition,
    :zs_partition_count,
    :zs_partition_degree,
    :zs_partition_points,
    :zs_partition_components,
    :zs_partition_signs,
    :zs_partition_exact_point,
    :zs_partition_free,
    :zs_winding_number,
    :zs_count_zeros,
    :zs_roots_local_degree,
    :zs_bisect,
    :zs_exclusion_radius,
    :zs_cover,
    :zs_boxes_count,
    :zs_boxes_dimension,
    :zs_boxes_lower,
    :zs_boxes_upper,
    :zs_boxes_svg,
    :zs_boxes_free,
    :zs_curve,
    :zs_surface,
    :zs_half_branches,
    :zs_mesh_dimension,
    :zs_mesh_vertex_count,
    :zs_mesh_edge_count,
    :zs_mesh_triangle_count,
    :zs_mesh_component_count,
    :zs_mesh_polyline_count,
    :zs_mesh_region_count,
    :zs_mesh_euler_characteristic,
    :zs_mesh_box,
    :zs_mesh_vertices,
    :zs_mesh_points,
    :zs_mesh_normals,
    :zs_mesh_vertex_flags,
    :zs_mesh_vertex_components,
    :zs_mesh_half_branches,
    :zs_mesh_edges,
    :zs_mesh_triangles,
    :zs_mesh_polyline_vertices,
    :zs_mesh_polyline_starts,
    :zs_mesh_regions,
    :zs_mesh_svg,
    :zs_mesh_obj,
    :zs_mesh_ply,
    :zs_mesh_free,
    :zs_intersect,
    :zs_self_intersect,
    :zs_intersect_surfaces,
    :zs_closest_points,
    :zs_closest_to_point,
    :zs_contacts,
]

"The address of each of `NAMES`, once the library is loaded."
const POINTERS = Ptr{Cvoid}[]

zs_version() =
    ccall(POINTERS[1], Ptr{UInt8}, ())
zs_abi_version() =
    ccall(POINTERS[2], Int32, ())
zs_status_name(status) =
    ccall(POINTERS[3], Ptr{UInt8}, (Int32,), status)
zs_context_new() =
    ccall(POINTERS[4], Ptr{Cvoid}, ())
zs_context_free(ctx) =
    ccall(POINTERS[5], Cvoid, (Ptr{Cvoid},), ctx)
zs_context_error(ctx) =
    ccall(POINTERS[6], Ptr{UInt8}, (Ptr{Cvoid},), ctx)
zs_context_set_time_limit(ctx, seconds) =
    ccall(POINTERS[7], Int32, (Ptr{Cvoid}, Float64), ctx, seconds)
zs_context_set_memory_limit(ctx, bytes) =
    ccall(POINTERS[8], Int32, (Ptr{Cvoid}, Csize_t), ctx, bytes)
zs_context_set_threads(ctx, threads) =
    ccall(POINTERS[9], Int32, (Ptr{Cvoid}, Csize_t), ctx, threads)
zs_context_set_effort(ctx, factor) =
    ccall(POINTERS[10], Int32, (Ptr{Cvoid}, Float64), ctx, factor)
zs_context_set_mesh_tolerance(ctx, chord) =
    ccall(POINTERS[11], Int32, (Ptr{Cvoid}, Float64), ctx, chord)
zs_context_set_progress(ctx, callback, user) =
    ccall(POINTERS[12], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), ctx, callback, user)
zs_context_cancel(ctx) =
    ccall(POINTERS[13], Int32, (Ptr{Cvoid},), ctx)
zs_context_resume(ctx) =
    ccall(POINTERS[14], Int32, (Ptr{Cvoid},), ctx)
zs_context_set_vector_path(ctx, path) =
    ccall(POINTERS[15], Int32, (Ptr{Cvoid}, Int32), ctx, path)
zs_context_vector_path(ctx, path) =
    ccall(POINTERS[16], Int32, (Ptr{Cvoid}, Ptr{Int32}), ctx, path)
zs_power_roots(ctx, degree, coefficients, lo, hi, roots, multiplicities, count) =
    ccall(POINTERS[17], Int32, (Ptr{Cvoid}, Csize_t, Ptr{Float64}, Float64, Float64, Ptr{Float64}, Ptr{Int32}, Ptr{Csize_t}), ctx, degree, coefficients, lo, hi, roots, multiplicities, count)
zs_bezier_roots(ctx, degree, coefficients, roots, multiplicities, count) =
    ccall(POINTERS[18], Int32, (Ptr{Cvoid}, Csize_t, Ptr{Float64}, Ptr{Float64}, Ptr{Int32}, Ptr{Csize_t}), ctx, degree, coefficients, roots, multiplicities, count)
zs_power_roots_batch(ctx, polynomials, degree, coefficients, lo, hi, roots, multiplicities, counts, statuses) =
    ccall(POINTERS[19], Int32, (Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Float64}, Float64, Float64, Ptr{Float64}, Ptr{Int32}, Ptr{Csize_t}, Ptr{Int32}), ctx, polynomials, degree, coefficients, lo, hi, roots, multiplicities, counts, statuses)
zs_bezier_roots_batch(ctx, polynomials, degree, coefficients, roots, multiplicities, counts, statuses) =
    ccall(POINTERS[20], Int32, (Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Float64}, Ptr{Float64}, Ptr{Int32}, Ptr{Csize_t}, Ptr{Int32}), ctx, polynomials, degree, coefficients, roots, multiplicities, counts, statuses)
zs_function_parse(ctx, text, variables, out) =
    ccall(POINTERS[21], Int32, (Ptr{Cvoid}, Ptr{UInt8}, Ptr{UInt8}, Ptr{Ptr{Cvoid}}), ctx, text, variables, out)
zs_function_from_power(ctx, variables, components, degrees, coefficients, out) =
    ccall(POINTERS[22], Int32, (Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Csize_t}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, variables, components, degrees, coefficients, out)
zs_function_from_exact(ctx, variables, components, degrees, coefficients, out) =
    ccall(POINTERS[23], Int32, (Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Csize_t}, Ptr{Ptr{UInt8}}, Ptr{Ptr{Cvoid}}), ctx, variables, components, degrees, coefficients, out)
zs_function_from_terms(ctx, variables, components, term_counts, exponents, coefficients, out) =
    ccall(POINTERS[24], Int32, (Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, variables, components, term_counts, exponents, coefficients, out)
zs_function_from_bezier(ctx, variables, components, degrees, coefficients, weights, out) =
    ccall(POINTERS[25], Int32, (Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Csize_t}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, variables, components, degrees, coefficients, weights, out)
zs_function_from_bspline(ctx, variables, components, degrees, control_counts, knots, coefficients, weights, out) =
    ccall(POINTERS[26], Int32, (Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, variables, components, degrees, control_counts, knots, coefficients, weights, out)
zs_function_from_homogeneous(ctx, variables, components, degrees, control_counts, knots, points, strides, out) =
    ccall(POINTERS[27], Int32, (Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Float64}, Ptr{Float64}, Ptr{Csize_t}, Ptr{Ptr{Cvoid}}), ctx, variables, components, degrees, control_counts, knots, points, strides, out)
zs_function_free(f) =
    ccall(POINTERS[28], Cvoid, (Ptr{Cvoid},), f)
zs_function_from_callback(ctx, variables, components, evaluate, enclose, user, lipschitz, curvature, errors, out) =
    ccall(POINTERS[29], Int32, (Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, variables, components, evaluate, enclose, user, lipschitz, curvature, errors, out)
zs_function_from_complex_callback(ctx, evaluate, enclose, user, lipschitz, curvature, error, out) =
    ccall(POINTERS[30], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Float64, Float64, Float64, Ptr{Ptr{Cvoid}}), ctx, evaluate, enclose, user, lipschitz, curvature, error, out)
zs_function_approximate(ctx, f, lo, hi, degree, spans, errors, out) =
    ccall(POINTERS[31], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Csize_t, Ptr{Csize_t}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, f, lo, hi, degree, spans, errors, out)
zs_function_variables(f) =
    ccall(POINTERS[32], Csize_t, (Ptr{Cvoid},), f)
zs_function_components(f) =
    ccall(POINTERS[33], Csize_t, (Ptr{Cvoid},), f)
zs_function_variable_name(f, index) =
    ccall(POINTERS[34], Ptr{UInt8}, (Ptr{Cvoid}, Csize_t), f, index)
zs_function_degrees(f, degrees) =
    ccall(POINTERS[35], Int32, (Ptr{Cvoid}, Ptr{Csize_t}), f, degrees)
zs_function_domain(f, lo, hi) =
    ccall(POINTERS[36], Int32, (Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}), f, lo, hi)
zs_function_eval(ctx, f, point, values) =
    ccall(POINTERS[37], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}), ctx, f, point, values)
zs_function_gradient(ctx, f, point, gradients) =
    ccall(POINTERS[38], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}), ctx, f, point, gradients)
zs_function_range(ctx, f, lo, hi, lower, upper) =
    ccall(POINTERS[39], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}), ctx, f, lo, hi, lower, upper)
zs_function_to_text(ctx, f, buffer, capacity, needed) =
    ccall(POINTERS[40], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}), ctx, f, buffer, capacity, needed)
zs_real_roots(ctx, f, lo, hi, out) =
    ccall(POINTERS[41], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, f, lo, hi, out)
zs_complex_roots(ctx, f, lo, hi, out) =
    ccall(POINTERS[42], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, f, lo, hi, out)
zs_solve(ctx, f, lo, hi, out) =
    ccall(POINTERS[43], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, f, lo, hi, out)
zs_roots_count(r) =
    ccall(POINTERS[44], Csize_t, (Ptr{Cvoid},), r)
zs_roots_dimension(r) =
    ccall(POINTERS[45], Csize_t, (Ptr{Cvoid},), r)
zs_roots_points(r) =
    ccall(POINTERS[46], Ptr{Float64}, (Ptr{Cvoid},), r)
zs_roots_lower(r) =
    ccall(POINTERS[47], Ptr{Float64}, (Ptr{Cvoid},), r)
zs_roots_upper(r) =
    ccall(POINTERS[48], Ptr{Float64}, (Ptr{Cvoid},), r)
zs_roots_multiplicities(r) =
    ccall(POINTERS[49], Ptr{Int32}, (Ptr{Cvoid},), r)
zs_roots_kinds(r) =
    ccall(POINTERS[50], Ptr{Int32}, (Ptr{Cvoid},), r)
zs_roots_refine(ctx, r, digits) =
    ccall(POINTERS[51], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t), ctx, r, digits)
zs_roots_decimal(ctx, r, index, coordinate, digits, buffer, capacity, needed) =
    ccall(POINTERS[52], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Csize_t, Csize_t, Ptr{UInt8}, Csize_t, Ptr{Csize_t}), ctx, r, index, coordinate, digits, buffer, capacity, needed)
zs_roots_exact_bounds(ctx, r, index, coordinate, buffer, capacity, needed) =
    ccall(POINTERS[53], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Csize_t, Ptr{UInt8}, Csize_t, Ptr{Csize_t}), ctx, r, index, coordinate, buffer, capacity, needed)
zs_roots_sign(ctx, r, index, g, signs) =
    ccall(POINTERS[54], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Ptr{Cvoid}, Ptr{Int32}), ctx, r, index, g, signs)
zs_roots_rur(ctx, r, index, rur, t) =
    ccall(POINTERS[55], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}), ctx, r, index, rur, t)
zs_roots_compare(ctx, a, i, b, j, order) =
    ccall(POINTERS[56], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Ptr{Cvoid}, Csize_t, Ptr{Int32}), ctx, a, i, b, j, order)
zs_roots_free(r) =
    ccall(POINTERS[57], Cvoid, (Ptr{Cvoid},), r)
zs_degree(ctx, f, lo, hi, degree) =
    ccall(POINTERS[58], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Int32}), ctx, f, lo, hi, degree)
zs_degree_polygon(ctx, f, vertices, xy, degree) =
    ccall(POINTERS[59], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Ptr{Float64}, Ptr{Int32}), ctx, f, vertices, xy, degree)
zs_degree_partition(ctx, f, lo, hi, out) =
    ccall(POINTERS[60], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, f, lo, hi, out)
zs_degree_polygon_partition(ctx, f, vertices, xy, out) =
    ccall(POINTERS[61], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, f, vertices, xy, out)
zs_partition_count(p) =
    ccall(POINTERS[62], Csize_t, (Ptr{Cvoid},), p)
zs_partition_degree(p) =
    ccall(POINTERS[63], Int32, (Ptr{Cvoid},), p)
zs_partition_points(p) =
    ccall(POINTERS[64], Ptr{Float64}, (Ptr{Cvoid},), p)
zs_partition_components(p) =
    ccall(POINTERS[65], Ptr{Int32}, (Ptr{Cvoid},), p)
zs_partition_signs(p) =
    ccall(POINTERS[66], Ptr{Int32}, (Ptr{Cvoid},), p)
zs_partition_exact_point(ctx, p, index, buffer, capacity, needed) =
    ccall(POINTERS[67], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Ptr{UInt8}, Csize_t, Ptr{Csize_t}), ctx, p, index, buffer, capacity, needed)
zs_partition_free(p) =
    ccall(POINTERS[68], Cvoid, (Ptr{Cvoid},), p)
zs_winding_number(ctx, count, curves, point, gap, winding) =
    ccall(POINTERS[69], Int32, (Ptr{Cvoid}, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{Float64}, Float64, Ptr{Int32}), ctx, count, curves, point, gap, winding)
zs_count_zeros(ctx, f, lo, hi, count) =
    ccall(POINTERS[70], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Csize_t}), ctx, f, lo, hi, count)
zs_roots_local_degree(ctx, r, index, degree) =
    ccall(POINTERS[71], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Ptr{Int32}), ctx, r, index, degree)
zs_bisect(ctx, f, lo, hi, tolerance, point, lower, upper) =
    ccall(POINTERS[72], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Float64, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}), ctx, f, lo, hi, tolerance, point, lower, upper)
zs_exclusion_radius(ctx, f, point, radius) =
    ccall(POINTERS[73], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}), ctx, f, point, radius)
zs_cover(ctx, f, lo, hi, size, out) =
    ccall(POINTERS[74], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Float64, Ptr{Ptr{Cvoid}}), ctx, f, lo, hi, size, out)
zs_boxes_count(b) =
    ccall(POINTERS[75], Csize_t, (Ptr{Cvoid},), b)
zs_boxes_dimension(b) =
    ccall(POINTERS[76], Csize_t, (Ptr{Cvoid},), b)
zs_boxes_lower(b) =
    ccall(POINTERS[77], Ptr{Float64}, (Ptr{Cvoid},), b)
zs_boxes_upper(b) =
    ccall(POINTERS[78], Ptr{Float64}, (Ptr{Cvoid},), b)
zs_boxes_svg(ctx, b, title, buffer, capacity, needed) =
    ccall(POINTERS[79], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{UInt8}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}), ctx, b, title, buffer, capacity, needed)
zs_boxes_free(b) =
    ccall(POINTERS[80], Cvoid, (Ptr{Cvoid},), b)
zs_curve(ctx, f, lo, hi, out) =
    ccall(POINTERS[81], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, f, lo, hi, out)
zs_surface(ctx, f, lo, hi, out) =
    ccall(POINTERS[82], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, f, lo, hi, out)
zs_half_branches(ctx, f, g, lo, hi, counts) =
    ccall(POINTERS[83], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Int32}), ctx, f, g, lo, hi, counts)
zs_mesh_dimension(m) =
    ccall(POINTERS[84], Csize_t, (Ptr{Cvoid},), m)
zs_mesh_vertex_count(m) =
    ccall(POINTERS[85], Csize_t, (Ptr{Cvoid},), m)
zs_mesh_edge_count(m) =
    ccall(POINTERS[86], Csize_t, (Ptr{Cvoid},), m)
zs_mesh_triangle_count(m) =
    ccall(POINTERS[87], Csize_t, (Ptr{Cvoid},), m)
zs_mesh_component_count(m) =
    ccall(POINTERS[88], Csize_t, (Ptr{Cvoid},), m)
zs_mesh_polyline_count(m) =
    ccall(POINTERS[89], Csize_t, (Ptr{Cvoid},), m)
zs_mesh_region_count(m) =
    ccall(POINTERS[90], Csize_t, (Ptr{Cvoid},), m)
zs_mesh_euler_characteristic(m) =
    ccall(POINTERS[91], Int32, (Ptr{Cvoid},), m)
zs_mesh_box(m) =
    ccall(POINTERS[92], Ptr{Float64}, (Ptr{Cvoid},), m)
zs_mesh_vertices(m) =
    ccall(POINTERS[93], Ptr{Float64}, (Ptr{Cvoid},), m)
zs_mesh_points(m) =
    ccall(POINTERS[94], Ptr{Float64}, (Ptr{Cvoid},), m)
zs_mesh_normals(m) =
    ccall(POINTERS[95], Ptr{Float64}, (Ptr{Cvoid},), m)
zs_mesh_vertex_flags(m) =
    ccall(POINTERS[96], Ptr{Int32}, (Ptr{Cvoid},), m)
zs_mesh_vertex_components(m) =
    ccall(POINTERS[97], Ptr{Int32}, (Ptr{Cvoid},), m)
zs_mesh_half_branches(m) =
    ccall(POINTERS[98], Ptr{Int32}, (Ptr{Cvoid},), m)
zs_mesh_edges(m) =
    ccall(POINTERS[99], Ptr{Int32}, (Ptr{Cvoid},), m)
zs_mesh_triangles(m) =
    ccall(POINTERS[100], Ptr{Int32}, (Ptr{Cvoid},), m)
zs_mesh_polyline_vertices(m) =
    ccall(POINTERS[101], Ptr{Int32}, (Ptr{Cvoid},), m)
zs_mesh_polyline_starts(m) =
    ccall(POINTERS[102], Ptr{Int32}, (Ptr{Cvoid},), m)
zs_mesh_regions(m) =
    ccall(POINTERS[103], Ptr{Float64}, (Ptr{Cvoid},), m)
zs_mesh_svg(ctx, m, title, buffer, capacity, needed) =
    ccall(POINTERS[104], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{UInt8}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}), ctx, m, title, buffer, capacity, needed)
zs_mesh_obj(ctx, m, title, buffer, capacity, needed) =
    ccall(POINTERS[105], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{UInt8}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}), ctx, m, title, buffer, capacity, needed)
zs_mesh_ply(ctx, m, title, buffer, capacity, needed) =
    ccall(POINTERS[106], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{UInt8}, Ptr{UInt8}, Csize_t, Ptr{Csize_t}), ctx, m, title, buffer, capacity, needed)
zs_mesh_free(m) =
    ccall(POINTERS[107], Cvoid, (Ptr{Cvoid},), m)
zs_intersect(ctx, a, b, lo, hi, out) =
    ccall(POINTERS[108], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, a, b, lo, hi, out)
zs_self_intersect(ctx, f, lo, hi, out) =
    ccall(POINTERS[109], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, f, lo, hi, out)
zs_intersect_surfaces(ctx, a, b, lo, hi, out) =
    ccall(POINTERS[110], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, a, b, lo, hi, out)
zs_closest_points(ctx, a, b, lo, hi, distance, out) =
    ccall(POINTERS[111], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, a, b, lo, hi, distance, out)
zs_closest_to_point(ctx, f, point, lo, hi, distance, out) =
    ccall(POINTERS[112], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, f, point, lo, hi, distance, out)
zs_contacts(ctx, a, b, distance, lo, hi, out) =
    ccall(POINTERS[113], Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Float64, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{Cvoid}}), ctx, a, b, distance, lo, hi, out)

end

// Curves and surfaces, and their meshes: a part of zeroset.hpp.

#ifndef ZEROSET_MESH_HPP
#define ZEROSET_MESH_HPP

#include "distance.hpp"

namespace zeroset {

// A simplicial complex that is isotopic to a zero set. Edges, triangles and polylines hold indices of vertices.
class Mesh {
public:
    // The coordinates belong to the mesh, and last as long as it does.
    struct Vertex {
        const double *point;
        // A sum of ZS_VERTEX_ constants.
        int flags;
        int component, half_branches;
    };
    using Edge = std::array<int32_t, 2>;
    using Triangle = std::array<int32_t, 3>;
    using Polyline = std::vector<int32_t>;
    using SpacePoint = std::array<double, 3>;

    // Takes over a handle.
    Mesh(zs_mesh *handle, zs_status status) : handle_(handle, zs_mesh_free), status_(status) {
        for (std::size_t k = 0; k < zs_mesh_vertex_count(handle); k++)
            vertices_.push_back({zs_mesh_vertices(handle) + k * dimension(), zs_mesh_vertex_flags(handle)[k],
                                 zs_mesh_vertex_components(handle)[k], zs_mesh_half_branches(handle)[k]});
        const int32_t *ends = zs_mesh_edges(handle), *corners = zs_mesh_triangles(handle);
        for (std::size_t k = 0; k < zs_mesh_edge_count(handle); k++) edges_.push_back({{ends[2 * k], ends[2 * k + 1]}});
        for (std::size_t k = 0; k < zs_mesh_triangle_count(handle); k++)
            triangles_.push_back({{corners[3 * k], corners[3 * k + 1], corners[3 * k + 2]}});
        const int32_t *along = zs_mesh_polyline_vertices(handle), *starts = zs_mesh_polyline_starts(handle);
        for (std::size_t k = 0; k < zs_mesh_polyline_count(handle); k++)
            polylines_.emplace_back(along + starts[k], along + starts[k + 1]);
        points_ = triples(zs_mesh_points(handle));
        normals_ = triples(zs_mesh_normals(handle));
    }

    // ZS_OK if the mesh is proven, and is that of the whole zero set.
    zs_status status() const noexcept { return status_; }
    std::size_t dimension() const noexcept { return zs_mesh_dimension(get()); }
    std::size_t component_count() const noexcept { return zs_mesh_component_count(get()); }
    int euler_characteristic() const noexcept { return zs_mesh_euler_characteristic(get()); }
    const std::vector<Vertex> &vertices() const noexcept { return vertices_; }
    const std::vector<Edge> &edges() const noexcept { return edges_; }
    const std::vector<Triangle> &triangles() const noexcept { return triangles_; }
    const std::vector<Polyline> &polylines() const noexcept { return polylines_; }

    // For two surfaces, whose vertices are parameters: the point of each in space. Empty for any other mesh.
    const std::vector<SpacePoint> &points() const noexcept { return points_; }

    // For a surface: the unit normal at each vertex, on the side that the triangles face. It is zero at a singular
    // vertex, and at one without triangles. Empty for any other mesh.
    const std::vector<SpacePoint> &normals() const noexcept { return normals_; }

    // It is finite, even if the one asked for was not.
    std::vector<Interval> box() const { return sides_of(zs_mesh_box(get())); }

    // The boxes in which zeros may be missing.
    std::vector<std::vector<Interval>> regions() const {
        std::vector<std::vector<Interval>> boxes;
        for (std::size_t k = 0; k < zs_mesh_region_count(get()); k++)
            boxes.push_back(sides_of(zs_mesh_regions(get()) + 2 * k * dimension()));
        return boxes;
    }

    std::string svg(const std::string &title = "", const Context &ctx = Context::defaults()) const {
        return detail::document(zs_mesh_svg, get(), vertices_.size(), title, ctx);
    }

    std::string obj(const std::string &title = "", const Context &ctx = Context::defaults()) const {
        return detail::document(zs_mesh_obj, get(), items(), title, ctx);
    }

    std::string ply(const std::string &title = "", const Context &ctx = Context::defaults()) const {
        return detail::document(zs_mesh_ply, get(), items(), title, ctx);
    }

    const zs_mesh *get() const noexcept { return handle_.get(); }

private:
    // About the lines of a file, so that its text is made only once as a rule.
    std::size_t items() const noexcept { return 2 * vertices_.size() + normals_.size() + triangles_.size(); }

    // One for each vertex, unless the array is NULL.
    std::vector<SpacePoint> triples(const double *xyz) const {
        std::vector<SpacePoint> all;
        for (std::size_t k = 0; xyz && k < vertices_.size(); k++)
            all.push_back({{xyz[3 * k], xyz[3 * k + 1], xyz[3 * k + 2]}});
        return all;
    }

    std::vector<Interval> sides_of(const double *corners) const {
        std::vector<Interval> sides;
        for (std::size_t k = 0; k < dimension(); k++) sides.push_back({corners[k], corners[dimension() + k]});
        return sides;
    }

    std::unique_ptr<zs_mesh, void (*)(zs_mesh *)> handle_;
    zs_status status_;
    std::vector<Vertex> vertices_;
    std::vector<Edge> edges_;
    std::vector<Triangle> triangles_;
    std::vector<Polyline> polylines_;
    std::vector<SpacePoint> points_, normals_;
};

// The result's status tells a region that is not proven, or a zero set that is more than a curve, from ZS_OK.
inline Mesh curve(const Function &f, Doubles lo = {}, Doubles hi = {}, const Context &ctx = Context::defaults()) {
    zs_mesh *m = nullptr;
    const zs_status status = ctx.check(zs_curve(ctx.get(), f.get(), detail::corner(f, lo), detail::corner(f, hi), &m));
    return Mesh(m, status);
}

// The box is finite. The result's edges and polylines are its singular and bare curves.
inline Mesh surface(const Function &f, Doubles lo = {}, Doubles hi = {}, const Context &ctx = Context::defaults()) {
    zs_mesh *m = nullptr;
    const zs_status status =
        ctx.check(zs_surface(ctx.get(), f.get(), detail::corner(f, lo), detail::corner(f, hi), &m));
    return Mesh(m, status);
}

// The curves in which two surfaces meet. The bounds and the vertices have the parameters of a, and then those of b.
inline Mesh intersect_surfaces(const Function &a, const Function &b, Doubles lo = {}, Doubles hi = {},
                               const Context &ctx = Context::defaults()) {
    const double *from = detail::corner_of_both(a, b, lo), *to = detail::corner_of_both(a, b, hi);
    zs_mesh *m = nullptr;
    const zs_status status = ctx.check(zs_intersect_surfaces(ctx.get(), a.get(), b.get(), from, to, &m));
    return Mesh(m, status);
}

// All half-branches at a point, and those on which a second function is positive and negative beside it.
struct HalfBranches {
    int total, positive, negative;
};

namespace detail {

inline HalfBranches count_branches(const Function &f, const zs_function *g, Doubles lo, Doubles hi,
                                   const Context &ctx) {
    int32_t counts[3] = {0, 0, 0};
    ctx.check(zs_half_branches(ctx.get(), f.get(), g, corner(f, lo), corner(f, hi), counts));
    return {counts[0], counts[1], counts[2]};
}

} // namespace detail

// Here and below, the box is a point, or holds exactly one singular point of the plane curve.
inline int half_branches(const Function &f, Doubles lo = {}, Doubles hi = {},
                         const Context &ctx = Context::defaults()) {
    return detail::count_branches(f, nullptr, lo, hi, ctx).total;
}

inline HalfBranches half_branches(const Function &f, const Function &g, Doubles lo = {}, Doubles hi = {},
                                  const Context &ctx = Context::defaults()) {
    return detail::count_branches(f, g.get(), lo, hi, ctx);
}

} // namespace zeroset

#endif

// mrep for C++17: a value type over the C interface. MIT licence.
//
// mrep.h documents each operation; this header only converts. Arguments may be anything that
// View accepts, Eigen's matrices included, and every failure is thrown as an mrep::Error.
#ifndef MREP_HPP
#define MREP_HPP

#include "mrep/map.hpp"
#include "mrep/matrix.hpp"

#include <algorithm>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace mrep {

struct Options {
  /// Relative to the set's width along each coordinate. Without one, the library's default.
  std::optional<double> tolerance = {};
  /// Gets a count of steps done, and cancels by returning false. What it throws ends the call too,
  /// and reaches the caller.
  std::function<bool(size_t)> progress = {};
};

namespace detail {

/// Calls `function` with the C form of the options.
template <class Function> void with(const Options &options, Function function) {
  if (!options.tolerance && !options.progress) return check(function(nullptr));
  std::unique_ptr<mrep_options, void (*)(mrep_options *)> handle(mrep_options_new(),
                                                                 mrep_options_free);
  struct Call {
    const Options &options;
    std::exception_ptr thrown;
  } call{options, nullptr};
  auto go_on = [](void *user, size_t done) noexcept {
    Call &self = *static_cast<Call *>(user);
    try {
      return self.options.progress(done);
    } catch (...) {
      self.thrown = std::current_exception();
      return false;
    }
  };
  if (options.tolerance) check(mrep_options_set_tolerance(handle.get(), *options.tolerance));
  if (options.progress) check(mrep_options_set_progress(handle.get(), go_on, &call));
  mrep_status status = function(handle.get());
  if (call.thrown) std::rethrow_exception(call.thrown);
  check(status);
}

/// Owns a matrix that the library makes.
struct Result {
  mrep_matrix *handle = nullptr;
  Result() = default;
  Result(const Result &) = delete;
  ~Result() { mrep_matrix_free(handle); }

  Matrix matrix() const {
    Matrix copy(mrep_matrix_rows(handle), mrep_matrix_cols(handle));
    std::copy_n(mrep_matrix_data(handle), copy.rows() * copy.cols(), copy.data());
    return copy;
  }
  Vector vector() const { return matrix().col(0); }
};

} // namespace detail

struct MRepresentation {
  Vector s;
  Matrix B, E;
};
struct CRepresentation {
  Vector s;
  Matrix B;
  Vector e;
};
struct ZRepresentation {
  Vector c;
  Matrix G, E;
};
/// { x : A x <= b, Ae x = be }
struct Halfspaces {
  Matrix A;
  Vector b;
  Matrix Ae;
  Vector be;
};
/// { c + G y : A y = b, 0 <= y <= 1 }. A's entries suit Eigen's setFromTriplets.
struct Lifted {
  struct Entry {
    size_t i, j;
    double x;
    size_t row() const noexcept { return i; }
    size_t col() const noexcept { return j; }
    double value() const noexcept { return x; }
  };
  Vector c;
  Matrix G;
  std::vector<Entry> A;
  Vector b;
};
struct Bounds {
  Vector lower, upper;
};
struct SupportPoints {
  Vector values;
  Matrix points;
};
/// It has the factors if the point is inside, and otherwise the separator.
struct Location {
  bool inside;
  Vector factors, separator;
};
struct Distance {
  double distance;
  Vector nearest_first, nearest_second;
};

struct Ball {
  Vector center;
  double radius;
};
/// For each row of halfspaces(), the columns of the vertices on it. A cap has just one.
struct Faces {
  Matrix vertices;
  std::vector<std::vector<size_t>> facets;
};
struct Zonotope {
  Vector center;
  Matrix generators;
};

class Polyhedron;

/// An immutable polytope. Copies are O(1), and threads may share one.
class Polytope {
public:
  /// No set yet, like one that was moved from. Operations on it throw MREP_ERROR_NULL.
  Polytope() = default;
  /// Takes over a handle of the C interface.
  explicit Polytope(mrep_polytope *handle) : handle_(handle, mrep_free) {}
  /// The handle, for the C interface. The object still owns it.
  const mrep_polytope *get() const noexcept { return handle_.get(); }

  static Polytope from_vertices(View points) {
    return make(mrep_from_vertices, points.rows(), points.cols(), points.data());
  }
  static Polytope from_chain(View s, View B) {
    return make(mrep_from_chain, rows_of(B, s), B.cols(), s.data(), B.data());
  }
  static Polytope from_zonotope(View center, View generators) {
    return make(mrep_from_zonotope, rows_of(generators, center), generators.cols(), center.data(),
                generators.data());
  }
  static Polytope from_segments(View starts, View ends) {
    detail::require(starts.rows() == ends.rows() && starts.cols() == ends.cols(),
                    "starts and ends differ in size");
    return make(mrep_from_segments, starts.rows(), starts.cols(), starts.data(), ends.data());
  }
  static Polytope from_box(View lower, View upper) {
    detail::require(lower.length() == upper.length(), "lower and upper differ in length");
    return make(mrep_from_box, lower.length(), lower.data(), upper.data());
  }
  static Polytope from_m(View s, View B, View E, const Options &options = {}) {
    return from_exponents(mrep_from_m, s, B, E, options);
  }
  static Polytope from_z(View c, View G, View E, const Options &options = {}) {
    return from_exponents(mrep_from_z, c, G, E, options);
  }
  static Polytope from_halfspaces(View A, View b, const Options &options = {}) {
    return make_with(options, mrep_from_halfspaces, rows_of(A, b), A.cols(), A.data(), b.data());
  }
  /// { x : A x <= b, Ae x = be }, without listing its vertices, or nothing if it is empty.
  static std::optional<Polytope> from_constraints(View A, View b, View Ae, View be,
                                                  const Options &options = {}) {
    return unless_empty(options, mrep_from_constraints, rows_of(A, b), rows_of(Ae, be),
                        columns_of(A, Ae), A.data(), b.data(), Ae.data(), be.data());
  }
  static std::optional<Polytope> from_constraints(View A, View b, const Options &options = {}) {
    return from_constraints(A, b, Matrix(0, A.cols()), Vector(), options);
  }
  static Polytope deserialize(const std::vector<uint8_t> &bytes) {
    return make(mrep_deserialize, bytes.data(), bytes.size());
  }
  /// Like each function that ends in _with, this reports its progress and can be cancelled.
  static Polytope deserialize_with(const std::vector<uint8_t> &bytes, const Options &options) {
    return make_with(options, mrep_deserialize_with, bytes.data(), bytes.size());
  }

  size_t dim() const noexcept { return mrep_dim(get()); }
  size_t basis_count() const noexcept { return mrep_basis_count(get()); }
  size_t factor_count() const noexcept { return mrep_factor_count(get()); }
  size_t constraint_count() const noexcept { return mrep_constraint_count(get()); }
  bool is_chain() const noexcept { return mrep_is_chain(get()); }

  Polytope minkowski_sum(const Polytope &other) const {
    return make(mrep_minkowski_sum, get(), other.get());
  }
  Polytope convex_hull(const Polytope &other) const {
    return make(mrep_convex_hull, get(), other.get());
  }
  Polytope cartesian_product(const Polytope &other) const {
    return make(mrep_cartesian_product, get(), other.get());
  }
  Polytope linear_map(View M) const {
    return make(mrep_linear_map, get(), M.rows(), M.cols(), M.data());
  }
  /// A sparse matrix of Eigen stays sparse.
  template <class T,
            std::enable_if_t<detail::has<detail::Sparse, T> || std::is_same_v<T, Map>, int> = 0>
  Polytope linear_map(const T &M) const {
    return apply(M);
  }
  Polytope apply(const Map &map) const { return make(mrep_apply, map.get(), get()); }
  Polytope translate(View offset) const {
    return make(mrep_translate, get(), offset.length(), offset.data());
  }
  Polytope scale(double factor) const { return make(mrep_scale, get(), factor); }
  Polytope project(const std::vector<size_t> &coordinates) const {
    return make(mrep_project, get(), coordinates.size(), coordinates.data());
  }
  /// The points with A x <= b and Ae x = be, or nothing if there is none. Infinity in b is no
  /// bound.
  std::optional<Polytope> cut(View A, View b, View Ae, View be, const Options &options = {}) const {
    return unless_empty(options, mrep_cut, get(), rows_of(A, b), rows_of(Ae, be), columns_of(A, Ae),
                        A.data(), b.data(), Ae.data(), be.data());
  }
  std::optional<Polytope> cut(View A, View b, const Options &options = {}) const {
    return cut(A, b, Matrix(0, A.cols()), Vector(), options);
  }
  std::optional<Polytope> intersection(const Polytope &other, const Options &options = {}) const {
    return unless_empty(options, mrep_intersection, get(), other.get());
  }
  std::optional<Polytope> minkowski_difference(const Polytope &other,
                                               const Options &options = {}) const {
    return unless_empty(options, mrep_minkowski_difference, get(), other.get());
  }
  /// The x that M takes into this set, or nothing if there is none. It is exact. If M has a null
  /// space, it needs a domain.
  std::optional<Polytope> preimage(View M, const Options &options = {}) const {
    return unless_empty(options, mrep_preimage, get(), M.rows(), M.cols(), M.data(), nullptr);
  }
  std::optional<Polytope> preimage(View M, const Polytope &domain,
                                   const Options &options = {}) const {
    return unless_empty(options, mrep_preimage, get(), M.rows(), M.cols(), M.data(), domain.get());
  }
  /// A set inside the difference, found without facets. It throws MREP_ERROR_LIMIT if it finds no
  /// point and can't prove that there is none.
  std::optional<Polytope> inner_difference(const Polytope &other,
                                           const Options &options = {}) const {
    return unless_empty(options, mrep_inner_difference, get(), other.get());
  }
  Polytope uncut() const { return make(mrep_uncut, get()); }
  Polytope reduce(size_t h) const { return make(mrep_reduce, get(), h); }
  Polytope reduce_with(size_t h, const Options &options) const {
    return make_with(options, mrep_reduce_with, get(), h);
  }
  /// A set that holds this one, with at most h basis vectors. It is far tighter than reduce.
  Polytope overapproximate(size_t h, const Options &options = {}) const {
    return make_with(options, mrep_overapproximate, get(), h);
  }
  /// The same, and a zonotope, which get_zonotope gives at once.
  Polytope enclosing_zonotope(size_t h, const Options &options = {}) const {
    return make_with(options, mrep_enclosing_zonotope, get(), h);
  }
  /// A set inside this one, with at most h basis vectors and no constraints.
  Polytope underapproximate(size_t h, const Options &options = {}) const {
    return make_with(options, mrep_underapproximate, get(), h);
  }
  Polytope to_chain(const Options &options = {}) const {
    return make_with(options, mrep_to_chain, get());
  }
  Polytope compact(const Options &options = {}) const {
    return make_with(options, mrep_compact, get());
  }

  /// The support in one direction.
  double support(View direction) const {
    double value;
    detail::check(mrep_support(get(), direction.length(), 1, direction.data(), &value, nullptr));
    return value;
  }
  /// The support in each column.
  Vector support_each(View directions) const {
    Vector values(directions.cols());
    detail::check(mrep_support(get(), directions.rows(), values.size(), directions.data(),
                               values.data(), nullptr));
    return values;
  }
  SupportPoints support_points(View directions) const {
    SupportPoints found{Vector(directions.cols()), Matrix(directions.rows(), directions.cols())};
    detail::check(mrep_support(get(), directions.rows(), directions.cols(), directions.data(),
                               found.values.data(), found.points.data()));
    return found;
  }
  /// support_points as a call that reports its progress and can be cancelled.
  SupportPoints support_with(View directions, const Options &options) const {
    SupportPoints found{Vector(directions.cols()), Matrix(directions.rows(), directions.cols())};
    detail::with(options, [&](auto o) {
      return mrep_support_with(get(), directions.rows(), directions.cols(), directions.data(), o,
                               found.values.data(), found.points.data());
    });
    return found;
  }
  Bounds bounds() const { return bounds_with({}); }
  Bounds bounds_with(const Options &options) const {
    Bounds box{Vector(dim()), Vector(dim())};
    detail::with(options, [&](auto o) {
      return mrep_bounds_with(get(), dim(), o, box.lower.data(), box.upper.data());
    });
    return box;
  }
  Matrix evaluate(View factors) const { return evaluate_with(factors, {}); }
  Matrix evaluate_with(const View &factors, const Options &options) const {
    Matrix points(dim(), factors.cols());
    detail::with(options, [&](auto o) {
      return mrep_evaluate_with(get(), factors.rows(), factors.cols(), factors.data(), o,
                                points.data());
    });
    return points;
  }
  Matrix sample(size_t n, uint64_t seed) const { return sample_with(n, seed, {}); }
  Matrix sample_with(size_t n, uint64_t seed, const Options &options) const {
    Matrix points(dim(), n);
    detail::with(options,
                 [&](auto o) { return mrep_sample_with(get(), n, seed, o, points.data()); });
    return points;
  }
  Vector erode_halfspaces(View A, View b) const { return erode_halfspaces_with(A, b, {}); }
  Vector erode_halfspaces_with(const View &A, const View &b, const Options &options) const {
    Vector eroded(rows_of(A, b));
    detail::with(options, [&](auto o) {
      return mrep_erode_halfspaces_with(get(), A.rows(), A.cols(), A.data(), b.data(), o,
                                        eroded.data());
    });
    return eroded;
  }

  /// Whether the set holds one point.
  bool contains(View point, const Options &options = {}) const {
    return ask<bool>(options, mrep_contains, get(), point.length(), size_t{1}, point.data());
  }
  /// Whether the set holds each column.
  std::vector<bool> contains_each(View points, const Options &options = {}) const {
    auto inside = std::make_unique<bool[]>(points.cols());
    detail::with(options, [&](auto o) {
      return mrep_contains(get(), points.rows(), points.cols(), points.data(), o, inside.get());
    });
    return std::vector<bool>(inside.get(), inside.get() + points.cols());
  }
  Location locate(View point, const Options &options = {}) const {
    Location found{false, detail::zeros(factor_count(), 1), Vector(dim())};
    detail::with(options, [&](auto o) {
      return mrep_locate(get(), point.length(), point.data(), o, &found.inside,
                         found.factors.data(), found.separator.data());
    });
    (found.inside ? found.separator : found.factors).clear();
    return found;
  }
  Distance distance(const Polytope &other, const Options &options = {}) const {
    Distance found{0, Vector(dim()), Vector(dim())};
    detail::with(options, [&](auto o) {
      return mrep_distance(get(), other.get(), o, &found.distance, found.nearest_first.data(),
                           found.nearest_second.data());
    });
    return found;
  }
  bool intersects(const Polytope &other, const Options &options = {}) const {
    return ask<bool>(options, mrep_intersects, get(), other.get());
  }
  bool is_subset(const Polytope &outer, const Options &options = {}) const {
    return ask<bool>(options, mrep_is_subset, get(), outer.get());
  }
  /// The least t for which origin + t * (this set - origin) holds `inner`, or infinity. The origin
  /// must be in this set. Above three dimensions t errs upward by up to 1e-6 t.
  double scaling_to_hold(const Polytope &inner, View origin, const Options &options = {}) const {
    return ask<double>(options, mrep_scaling_to_hold, get(), inner.get(), origin.length(),
                       origin.data());
  }
  size_t affine_dim(const Options &options = {}) const {
    return ask<size_t>(options, mrep_affine_dim, get());
  }
  double volume(const Options &options = {}) const {
    return ask<double>(options, mrep_volume, get());
  }

  /// For each column, the largest t with origin + t * direction in the set.
  Vector ray(View origin, View directions, const Options &options = {}) const {
    Vector lengths(directions.cols());
    detail::with(options, [&](auto o) {
      return mrep_ray(get(), rows_of(directions, origin), origin.data(), lengths.size(),
                      directions.data(), o, lengths.data());
    });
    return lengths;
  }
  /// Whether this set meets every row of a polyhedron.
  bool lies_in(const Polyhedron &outer, const Options &options = {}) const;
  Ball inscribed_ball(const Options &options = {}) const {
    Ball ball{Vector(dim()), 0};
    detail::with(options, [&](auto o) {
      return mrep_inscribed_ball(get(), dim(), o, ball.center.data(), &ball.radius);
    });
    return ball;
  }
  /// A point well inside, in any dimension: the centre of a symmetric set.
  Vector center(const Options &options = {}) const {
    Vector point(dim());
    detail::with(options, [&](auto o) { return mrep_center(get(), dim(), o, point.data()); });
    return point;
  }
  Vector centroid(const Options &options = {}) const {
    Vector center(dim());
    detail::with(options, [&](auto o) { return mrep_centroid(get(), dim(), o, center.data()); });
    return center;
  }
  Matrix sample_uniform(size_t n, uint64_t seed, const Options &options = {}) const {
    Matrix points(dim(), n);
    detail::with(options,
                 [&](auto o) { return mrep_sample_uniform(get(), n, seed, o, points.data()); });
    return points;
  }
  Faces faces(const Options &options = {}) const {
    detail::Result points, incidence;
    detail::with(options,
                 [&](auto o) { return mrep_faces(get(), o, &points.handle, &incidence.handle); });
    Faces found{points.matrix(), {}};
    Matrix pairs = incidence.matrix();
    for (size_t k = 0; k < pairs.rows(); k++) {
      found.facets.resize(size_t(pairs(k, 0)) + 1);
      found.facets.back().push_back(size_t(pairs(k, 1)));
    }
    return found;
  }
  Zonotope get_zonotope(const Options &options = {}) const {
    detail::Result center, generators;
    detail::with(options, [&](auto o) {
      return mrep_get_zonotope(get(), o, &center.handle, &generators.handle);
    });
    return {center.vector(), generators.matrix()};
  }

  Matrix vertices(const Options &options = {}) const {
    detail::Result points;
    detail::with(options, [&](auto o) { return mrep_vertices(get(), o, &points.handle); });
    return points.matrix();
  }
  Halfspaces halfspaces(const Options &options = {}) const {
    detail::Result A, b, Ae, be;
    detail::with(options, [&](auto o) {
      return mrep_halfspaces(get(), o, &A.handle, &b.handle, &Ae.handle, &be.handle);
    });
    return {A.matrix(), b.vector(), Ae.matrix(), be.vector()};
  }
  /// Without `exponents`, E is left empty. It is dense, so leave it out for a large set.
  MRepresentation get_m(bool exponents = true) const { return get_m_with({}, exponents); }
  MRepresentation get_m_with(const Options &options, bool exponents = true) const {
    detail::Result s, B, E;
    detail::with(options, [&](auto o) {
      return mrep_get_m_with(get(), o, &s.handle, &B.handle, exponents ? &E.handle : nullptr);
    });
    return {s.vector(), B.matrix(), E.matrix()};
  }
  CRepresentation get_chain() const {
    detail::Result s, B, e;
    detail::check(mrep_get_chain(get(), &s.handle, &B.handle, &e.handle));
    return {s.vector(), B.matrix(), e.vector()};
  }
  ZRepresentation get_z(bool exponents = true) const { return get_z_with({}, exponents); }
  ZRepresentation get_z_with(const Options &options, bool exponents = true) const {
    detail::Result c, G, E;
    detail::with(options, [&](auto o) {
      return mrep_get_z_with(get(), o, &c.handle, &G.handle, exponents ? &E.handle : nullptr);
    });
    return {c.vector(), G.matrix(), E.matrix()};
  }
  Lifted get_lifted() const {
    detail::Result c, G, A, b;
    detail::check(mrep_get_lifted(get(), &c.handle, &G.handle, &A.handle, &b.handle));
    Lifted lifted{c.vector(), G.matrix(), {}, b.vector()};
    Matrix entries = A.matrix();
    for (size_t k = 0; k < entries.rows(); k++)
      lifted.A.push_back({size_t(entries(k, 0)), size_t(entries(k, 1)), entries(k, 2)});
    return lifted;
  }
  std::vector<uint8_t> serialize() const {
    size_t size;
    detail::check(mrep_serialize(get(), nullptr, 0, &size));
    std::vector<uint8_t> bytes(size);
    detail::check(mrep_serialize(get(), bytes.data(), bytes.size(), &size));
    return bytes;
  }

  friend Polytope operator+(const Polytope &a, const Polytope &b) { return a.minkowski_sum(b); }
  friend Polytope operator+(const Polytope &set, View offset) { return set.translate(offset); }
  friend Polytope operator+(View offset, const Polytope &set) { return set.translate(offset); }
  friend Polytope operator-(const Polytope &set, View offset) {
    return set + -from_vertices({offset.data(), offset.length(), 1});
  }
  friend std::optional<Polytope> operator&(const Polytope &a, const Polytope &b) {
    return a.intersection(b);
  }
  friend Polytope operator-(const Polytope &set) { return set.scale(-1); }
  friend Polytope operator*(View M, const Polytope &set) { return set.linear_map(M); }
  template <class T,
            std::enable_if_t<detail::has<detail::Sparse, T> || std::is_same_v<T, Map>, int> = 0>
  friend Polytope operator*(const T &M, const Polytope &set) {
    return set.apply(M);
  }
  friend Polytope operator*(double factor, const Polytope &set) { return set.scale(factor); }
  friend Polytope operator*(const Polytope &set, double factor) { return set.scale(factor); }
  Polytope &operator+=(const Polytope &other) { return *this = *this + other; }
  Polytope &operator+=(View offset) { return *this = *this + offset; }
  Polytope &operator*=(double factor) { return *this = scale(factor); }

  friend std::ostream &operator<<(std::ostream &out, const Polytope &set) {
    return out << "Polytope(d = " << set.dim() << ", h = " << set.basis_count()
               << ", p = " << set.factor_count() << ")";
  }

private:
  friend class Polyhedron;

  template <class Function, class... Args> static Polytope make(Function function, Args... args) {
    mrep_polytope *handle;
    detail::check(function(args..., &handle));
    return Polytope(handle);
  }

  template <class T, class Function, class... Args>
  static T ask(const Options &options, Function function, Args... args) {
    T answer{};
    detail::with(options, [&](auto o) { return function(args..., o, &answer); });
    return answer;
  }

  template <class... Args> static Polytope make_with(const Options &options, Args... args) {
    return Polytope(ask<mrep_polytope *>(options, args...));
  }

  template <class Function, class... Args>
  static std::optional<Polytope> unless_empty(const Options &options, Function function,
                                              Args... args) {
    mrep_polytope *handle = nullptr;
    detail::with(options, [&](auto o) {
      mrep_status status = function(args..., o, &handle);
      return status == MREP_ERROR_EMPTY ? mrep_status{MREP_OK} : status;
    });
    if (!handle) return std::nullopt;
    return Polytope(handle);
  }

  /// A matrix without rows may have any number of columns.
  static size_t columns_of(const View &A, const View &Ae) {
    detail::require(A.cols() == Ae.cols() || !A.rows() || !Ae.rows(),
                    "A and Ae differ in their columns");
    return A.rows() ? A.cols() : Ae.rows() ? Ae.cols() : std::max(A.cols(), Ae.cols());
  }

  template <class Function>
  static Polytope from_exponents(Function function, const View &start, const View &vectors,
                                 const View &E, const Options &options) {
    detail::require(E.cols() == vectors.cols(), "E needs a column for each basis vector");
    return make_with(options, function, rows_of(vectors, start), E.cols(), E.rows(), start.data(),
                     vectors.data(), E.data());
  }

  static size_t rows_of(const View &matrix, const View &vector) {
    detail::require(matrix.rows() == vector.length(),
                    "the vector needs an entry for each row of the matrix");
    return matrix.rows();
  }

  std::shared_ptr<const mrep_polytope> handle_;
};

inline Polytope convex_hull(const Polytope &a, const Polytope &b) { return a.convex_hull(b); }
inline Polytope cartesian_product(const Polytope &a, const Polytope &b) {
  return a.cartesian_product(b);
}

/// The support of n sets in m directions, as an m x n matrix.
inline Matrix support_many_with(const std::vector<Polytope> &sets, const View &directions,
                                const Options &options) {
  std::vector<const mrep_polytope *> handles;
  for (const Polytope &set : sets) handles.push_back(set.get());
  Matrix values(directions.cols(), sets.size());
  detail::with(options, [&](auto o) {
    return mrep_support_many_with(sets.size(), handles.data(), directions.rows(), directions.cols(),
                                  directions.data(), o, values.data());
  });
  return values;
}
inline Matrix support_many(const std::vector<Polytope> &sets, View directions) {
  return support_many_with(sets, directions, {});
}

/// For each set, the corners of a polygon around its projection on two coordinates. They are the
/// columns of a 2 x (sides n) matrix, anticlockwise and set after set.
inline Matrix outlines(const std::vector<Polytope> &sets, size_t first, size_t second,
                       size_t sides = 64, const Options &options = {}) {
  std::vector<const mrep_polytope *> handles;
  for (const Polytope &set : sets) handles.push_back(set.get());
  detail::require(sets.empty() || sides <= SIZE_MAX / sets.size(), "there are too many corners");
  Matrix corners(2, sides * sets.size());
  detail::with(options, [&](auto o) {
    return mrep_outlines(sets.size(), handles.data(), first, second, sides, o, corners.data());
  });
  return corners;
}

inline std::string version() { return mrep_version(); }
/// The instruction set in use, which the environment variable MREP_SIMD can cap.
inline std::string simd() { return mrep_simd(); }
inline void set_threads(size_t n) { detail::check(mrep_set_threads(n)); }
inline void set_memory_limit(size_t bytes) { detail::check(mrep_set_memory_limit(bytes)); }

} // namespace mrep

#include "mrep/polyhedron.hpp"
#include "mrep/system.hpp"

#endif

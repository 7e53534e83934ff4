// Polyhedra and invariant sets for C++. Include mrep.hpp, which ends with this. MIT licence.
#ifndef MREP_POLYHEDRON_HPP
#define MREP_POLYHEDRON_HPP

namespace mrep {

/// What an inequality does for its polyhedron.
enum class Role : int32_t { redundant = 0, facet = 1, implicit_equality = 2 };

/// { x : A x <= b, Ae x = be }, which may be empty or unbounded. It keeps its rows as they are
/// given, and never changes. Copies are O(1), and threads may share one.
class Polyhedron {
public:
  /// No set yet, like one that was moved from. Operations on it throw MREP_ERROR_NULL.
  Polyhedron() = default;
  /// Takes over a handle of the C interface.
  explicit Polyhedron(mrep_polyhedron *handle) : handle_(handle, mrep_polyhedron_free) {}
  /// Infinity in b is no bound.
  Polyhedron(View A, View b, View Ae, View be)
      : Polyhedron(make(mrep_polyhedron_new, Polytope::rows_of(A, b), Polytope::rows_of(Ae, be),
                        Polytope::columns_of(A, Ae), A.data(), b.data(), Ae.data(), be.data())) {}
  Polyhedron(View A, View b) : Polyhedron(A, b, Matrix(0, A.cols()), Vector()) {}
  /// The rows of a polytope that is given by rows, and else its halfspaces. So a polytope can stand
  /// where a polyhedron is asked for.
  Polyhedron(const Polytope &set, const Options &options = {})
      : Polyhedron(make_with(options, mrep_polyhedron_of, set.get())) {}
  /// The handle, for the C interface. The object still owns it.
  const mrep_polyhedron *get() const noexcept { return handle_.get(); }

  size_t dim() const noexcept { return mrep_polyhedron_dim(get()); }
  size_t inequality_count() const noexcept { return mrep_polyhedron_inequality_count(get()); }
  size_t equality_count() const noexcept { return mrep_polyhedron_equality_count(get()); }
  /// As they were given, in their order.
  Halfspaces rows() const {
    detail::Result A, b, Ae, be;
    detail::check(mrep_polyhedron_rows(get(), &A.handle, &b.handle, &Ae.handle, &be.handle));
    return {A.matrix(), b.vector(), Ae.matrix(), be.vector()};
  }

  bool is_empty(const Options &options = {}) const {
    return Polytope::ask<bool>(options, mrep_polyhedron_is_empty, get());
  }
  bool is_bounded(const Options &options = {}) const {
    return Polytope::ask<bool>(options, mrep_polyhedron_is_bounded, get());
  }
  /// It is infinity if there is no largest value, and -infinity if the set is empty.
  double support(View direction, const Options &options = {}) const {
    return Polytope::ask<double>(options, mrep_polyhedron_support, get(), direction.length(), 1,
                                 direction.data());
  }
  Vector support_each(View directions, const Options &options = {}) const {
    Vector values(directions.cols());
    detail::with(options, [&](auto o) {
      return mrep_polyhedron_support(get(), directions.rows(), values.size(), directions.data(), o,
                                     values.data());
    });
    return values;
  }
  bool contains(View point, const Options &options = {}) const {
    return Polytope::ask<bool>(options, mrep_polyhedron_contains, get(), point.length(), 1,
                               point.data());
  }
  std::vector<bool> contains_each(View points, const Options &options = {}) const {
    auto inside = std::make_unique<bool[]>(points.cols());
    detail::with(options, [&](auto o) {
      return mrep_polyhedron_contains(get(), points.rows(), points.cols(), points.data(), o,
                                      inside.get());
    });
    return std::vector<bool>(inside.get(), inside.get() + points.cols());
  }
  bool is_subset(const Polyhedron &outer, const Options &options = {}) const {
    return Polytope::ask<bool>(options, mrep_polyhedron_is_subset, get(), outer.get());
  }
  /// Of rows that repeat each other, the first is the facet. An empty set throws MREP_ERROR_EMPTY.
  std::vector<Role> row_roles(const Options &options = {}) const {
    std::vector<int32_t> numbers(inequality_count());
    detail::with(options,
                 [&](auto o) { return mrep_polyhedron_row_roles(get(), o, numbers.data()); });
    std::vector<Role> roles;
    for (int32_t number : numbers) roles.push_back(Role{number});
    return roles;
  }

  Polyhedron minimal(const Options &options = {}) const {
    return make_with(options, mrep_polyhedron_minimal, get());
  }
  Polyhedron intersection(const Polyhedron &other) const {
    return make(mrep_polyhedron_intersection, get(), other.get());
  }
  Polyhedron translate(View offset) const {
    return make(mrep_polyhedron_translate, get(), offset.length(), offset.data());
  }
  Polyhedron preimage(View M) const {
    return make(mrep_polyhedron_preimage, get(), M.rows(), M.cols(), M.data());
  }
  Polyhedron minkowski_difference(const Polytope &other, const Options &options = {}) const {
    return make_with(options, mrep_polyhedron_difference, get(), other.get());
  }
  /// The set as a polytope, or nothing if it is empty.
  std::optional<Polytope> to_polytope(const Options &options = {}) const {
    return Polytope::unless_empty(options, mrep_polyhedron_to_polytope, get(), 0, 0, nullptr);
  }
  /// Its image under M. Only that must be bounded.
  std::optional<Polytope> to_polytope(View M, const Options &options = {}) const {
    detail::require(M.rows() && M.cols(), "M has no entries");
    return Polytope::unless_empty(options, mrep_polyhedron_to_polytope, get(), M.rows(), M.cols(),
                                  M.data());
  }

  friend Polyhedron operator+(const Polyhedron &set, View offset) { return set.translate(offset); }
  friend Polyhedron operator&(const Polyhedron &a, const Polyhedron &b) {
    return a.intersection(b);
  }
  /// The polytope cut by the rows, or nothing if none of it is left.
  friend std::optional<Polytope> operator&(const Polytope &set, const Polyhedron &region) {
    Halfspaces rows = region.rows();
    return set.cut(rows.A, rows.b, rows.Ae, rows.be);
  }
  friend std::optional<Polytope> operator&(const Polyhedron &region, const Polytope &set) {
    return set & region;
  }

private:
  template <class Function, class... Args> static Polyhedron make(Function function, Args... args) {
    mrep_polyhedron *handle;
    detail::check(function(args..., &handle));
    return Polyhedron(handle);
  }

  template <class... Args> static Polyhedron make_with(const Options &options, Args... args) {
    return Polyhedron(Polytope::ask<mrep_polyhedron *>(options, args...));
  }

  std::shared_ptr<const mrep_polyhedron> handle_;
};

inline bool Polytope::lies_in(const Polyhedron &outer, const Options &options) const {
  return ask<bool>(options, mrep_lies_in, get(), outer.get());
}

/// The states from which x <- A x + w stays within the limits for ever. A is one d x d matrix, or
/// several side by side, of which any may act at each step. A default Polytope is no disturbance.
inline Polyhedron maximal_invariant_set(View A, const Polyhedron &limits,
                                        const Polytope &disturbance = {}, size_t most_steps = 10000,
                                        const Options &options = {}) {
  detail::require(A.rows() && A.cols() % A.rows() == 0, "A must be square matrices side by side");
  mrep_polyhedron *handle = nullptr;
  detail::with(options, [&](auto o) {
    return mrep_maximal_invariant_set(A.cols() / A.rows(), A.rows(), A.data(), limits.get(),
                                      disturbance.get(), most_steps, o, &handle);
  });
  return Polyhedron(handle);
}

/// A set Z that holds A Z + disturbance, within `error` of the least one in each coordinate.
inline Polytope minimal_invariant_set(View A, const Polytope &disturbance, double error,
                                      const Options &options = {}) {
  detail::require(A.rows() == A.cols(), "A must be square");
  mrep_polytope *handle = nullptr;
  detail::with(options, [&](auto o) {
    return mrep_minimal_invariant_set(A.rows(), A.data(), disturbance.get(), error, o, &handle);
  });
  return Polytope(handle);
}

} // namespace mrep

#endif

// Linear systems for C++. Include mrep.hpp, which ends with this. MIT licence.
#ifndef MREP_SYSTEM_HPP
#define MREP_SYSTEM_HPP

namespace mrep {

/// A start, n + 1 times from 0, and n columns of inputs that each act from one time to the next.
struct Trajectory {
  Vector start, times;
  Matrix inputs;
};
/// No trajectory exceeds `upper`, and this one attains `lower` at its last time.
struct Peak {
  double lower, upper;
  Trajectory trajectory;
};
/// It is true only if the system is safe, and otherwise has a trajectory that fails at its last
/// time.
struct Verdict {
  bool is_safe;
  std::optional<Trajectory> trajectory;
  explicit operator bool() const noexcept { return is_safe; }
};
/// The sets at steps + 1 times, and between them. A discrete system has none between.
struct Tube {
  std::vector<Polytope> at, during;
};
/// The times that are asked about: `to`, or {from, to}.
struct Horizon {
  Horizon(double last) : from(0), to(last) {}
  Horizon(double first, double last) : from(first), to(last) {}
  double from, to;
};

/// x' = A x + B u, for u in a set. It never changes, copies are O(1), and threads may share one.
class LinearSystem {
public:
  /// No system yet, like one that was moved from. Calls on it throw MREP_ERROR_NULL.
  LinearSystem() = default;
  /// Takes over a handle of the C interface.
  explicit LinearSystem(mrep_system *handle) : handle_(handle, mrep_system_free) {}
  /// `{}` stands for no B, or no inputs. The flags are MREP_DISCRETE and MREP_CONSTANT_INPUTS.
  explicit LinearSystem(const Map &A, const Map &B = {}, const Polytope &inputs = {},
                        uint32_t flags = 0) {
    mrep_system *handle;
    detail::check(mrep_system_new(A.get(), B.get(), inputs.get(), flags, &handle));
    *this = LinearSystem(handle);
  }
  /// The handle, for the C interface. The object still owns it.
  const mrep_system *get() const noexcept { return handle_.get(); }

  size_t dim() const noexcept { return mrep_system_dim(get()); }
  size_t input_dim() const noexcept { return mrep_system_input_dim(get()); }
  bool is_discrete() const noexcept { return mrep_system_is_discrete(get()); }

  /// Brackets the largest direction . x(t).
  Peak peak(const Polytope &start, View direction, Horizon horizon,
            const Options &options = {}) const {
    double lower, upper;
    detail::Result first, times, inputs;
    detail::with(options, [&](auto o) {
      return mrep_system_peak(get(), start.get(), direction.length(), direction.data(),
                              horizon.from, horizon.to, o, &lower, &upper, &first.handle,
                              &times.handle, &inputs.handle);
    });
    return {lower, upper, {first.vector(), times.vector(), inputs.matrix()}};
  }

  /// Whether all trajectories stay in the region.
  Verdict verify(const Polytope &start, Horizon horizon, const Polyhedron &safe,
                 const Options &options = {}) const {
    return verdict(start, horizon, safe, false, options);
  }
  /// Whether they all stay out of it.
  Verdict verify_avoids(const Polytope &start, Horizon horizon, const Polyhedron &region,
                        const Options &options = {}) const {
    return verdict(start, horizon, region, true, options);
  }

  /// Sets that hold output * x, or the states if `output` is `{}`.
  Tube reach(const Polytope &start, double to, size_t steps, const Map &output = {},
             const Options &options = {}) const {
    struct Handles : std::vector<mrep_polytope *> {
      ~Handles() { std::for_each(begin(), end(), mrep_free); }
      std::vector<Polytope> taken() {
        std::vector<Polytope> sets;
        sets.reserve(size());
        for (mrep_polytope *&handle : *this) sets.emplace_back(std::exchange(handle, nullptr));
        return sets;
      }
    } at, during;
    try {
      at.resize(std::max(steps, steps + 1));
      during.resize(is_discrete() ? 0 : steps);
    } catch (const std::exception &) {
      throw Error(MREP_ERROR_LIMIT, "there is no memory for " + std::to_string(steps) + " steps");
    }
    detail::with(options, [&](auto o) {
      return mrep_system_reach(get(), start.get(), to, steps, output.get(), o, at.data(),
                               during.empty() ? nullptr : during.data());
    });
    return {at.taken(), during.taken()};
  }

  /// The state at each time, as columns.
  Matrix simulate(View start, View times, View inputs, const Options &options = {}) const {
    detail::require(times.length() == inputs.cols() + 1, "times needs one more than the inputs");
    Matrix states(start.length(), times.length());
    detail::with(options, [&](auto o) {
      return mrep_system_simulate(get(), start.length(), start.data(), inputs.cols(), times.data(),
                                  inputs.rows(), inputs.data(), o, states.data());
    });
    return states;
  }
  Matrix simulate(const Trajectory &trajectory, const Options &options = {}) const {
    return simulate(trajectory.start, trajectory.times, trajectory.inputs, options);
  }

private:
  Verdict verdict(const Polytope &start, Horizon horizon, const Polyhedron &region, bool avoid,
                  const Options &options) const {
    bool is_safe;
    detail::Result first, times, inputs;
    detail::with(options, [&](auto o) {
      return mrep_system_verify(get(), start.get(), region.get(), avoid, horizon.from, horizon.to,
                                o, &is_safe, &first.handle, &times.handle, &inputs.handle);
    });
    if (is_safe) return {true, std::nullopt};
    return {false, Trajectory{first.vector(), times.vector(), inputs.matrix()}};
  }

  std::shared_ptr<const mrep_system> handle_;
};

} // namespace mrep

#endif

// Linear systems and maps through mrep.hpp, against a mass on a spring.
#include "expect.h"
#include <mrep.hpp>

using mrep::LinearSystem, mrep::Map, mrep::Matrix, mrep::Polyhedron, mrep::Polytope;

template <class Call> static mrep_status status_of(Call call) {
  try {
    call();
  } catch (const mrep::Error &error) {
    return error.status();
  }
  return MREP_OK;
}

int main() {
  const double pi = std::acos(-1);
  Map turn = Map::sparse(2, {0, 1, 2}, {1, 0}, {-1, 1});
  Polytope force = Polytope::from_box({-1}, {1}), rest = Polytope::from_vertices({0, 0});
  NEAR((turn * Polytope::from_box({0, 0}, {1, 2})).support({1, 0}), 2);
  LinearSystem spring(turn, Matrix{{0}, {1}}, force);
  EXPECT(turn.rows() == 2 && spring.dim() == 2 && spring.input_dim() == 1 && !spring.is_discrete());

  auto [lower, upper, worst] = spring.peak(rest, {1, 0}, 2 * pi);
  EXPECT(lower <= upper && fabs(lower - 4) < 1e-8 && fabs(upper - 4) < 1e-8);
  NEAR(spring.simulate(worst)(0, worst.times.size() - 1), lower);
  LinearSystem held(turn, Matrix{{0}, {1}}, force, MREP_CONSTANT_INPUTS);
  NEAR(held.peak(rest, {1, 0}, {pi / 2, pi / 2}).upper, 1);

  EXPECT(spring.verify(rest, 2 * pi, Polytope::from_box({-4.1, -4.1}, {4.1, 4.1})));
  auto verdict = spring.verify_avoids(rest, 2 * pi, Polyhedron(Matrix{{-1, 0}, {0, -1}}, {-2, -2}));
  Matrix states = spring.simulate(*verdict.trajectory);
  EXPECT(!verdict && states(0, states.cols() - 1) >= 2 && states(1, states.cols() - 1) >= 2);

  auto [at, during] = held.reach(rest, pi, 4, Matrix{{1, 0}});
  EXPECT(at.size() == 5 && during.size() == 4 && during[1].support({1}) >= 1);
  NEAR(at[4].support({1}), 2);
  auto steps =
      LinearSystem(turn, {}, {}, MREP_DISCRETE).reach(Polytope::from_vertices({1, 0}), 2, 2);
  EXPECT(steps.during.empty());
  NEAR(mrep::outlines(steps.at, 0, 1, 4)(0, 8), -1);

  EXPECT(status_of([&] { LinearSystem(turn, Matrix{{0}, {1}}); }) == MREP_ERROR_VALUE);
  EXPECT(status_of([&] { Map::sparse(2, {0, 3}, {0}, {1}); }) == MREP_ERROR_DIMENSION);
  EXPECT(status_of([&] { spring.reach(rest, 1, SIZE_MAX); }) == MREP_ERROR_LIMIT);
  EXPECT(status_of([&] { LinearSystem().peak(rest, {1, 0}, 1); }) == MREP_ERROR_NULL);
  mrep::Options stop{{}, [](size_t) { return false; }};
  EXPECT(status_of([&] { spring.reach(rest, 1, 3, {}, stop); }) == MREP_ERROR_CANCELLED);
}

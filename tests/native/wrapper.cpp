// Every member of mrep.hpp, without Eigen.
#include "expect.h"
#include <array>
#include <list>
#include <mrep.hpp>
#include <sstream>

using mrep::Matrix;
using mrep::Polytope;
using mrep::Vector;

template <class Call> static bool fails(mrep_status status, const char *words, Call call) {
  try {
    call();
  } catch (const mrep::Error &error) {
    return error.status() == status && strstr(error.what(), words);
  }
  return false;
}

static bool is(const Polytope &set, double area, double right) {
  return fabs(set.volume() - area) < 1e-12 && fabs(set.support({1, 0}) - right) < 1e-12;
}

static const Matrix identity{{1, 0}, {0, 1}};

static void operations(const Polytope &triangle, const Polytope &square) {
  EXPECT(is(Polytope::from_chain({1, 1}, identity), 0.5, 2));
  EXPECT(is(Polytope::from_zonotope(std::array<float, 2>{1, 1}, identity), 4, 2));
  EXPECT(is(Polytope::from_segments(Matrix(2, 2), identity), 1, 1));
  EXPECT(is(Polytope::from_halfspaces(Matrix{{-1, 0}, {0, -1}, {1, 1}}, {0, 0, 3}), 4.5, 3));
  EXPECT(is(triangle + square, 14, 3) && is(convex_hull(triangle, square), 6, 2));
  EXPECT((is(Matrix{{1, 5}, {0, 3}} * triangle, 6, 10)));
  EXPECT(is(2 * triangle, 8, 4) && is(triangle * 0.5, 0.5, 1) && is(-triangle, 2, 0));
  EXPECT(is(triangle + Vector{1, 0}, 2, 3) && is(std::list<int>{1, 0} + triangle, 2, 3));
  EXPECT(is(triangle - Vector{1, 0}, 2, 1) && is(triangle.translate({0, 0}), 2, 2));
  EXPECT(is(cartesian_product(triangle, square).project({3, 0}), 4, 1));
  EXPECT(is((triangle + square).reduce(2), 16, 3) &&
         (square + square).compact().basis_count() == 2);
  EXPECT(square.to_chain().is_chain() && square.to_chain().factor_count() == 3);

  Polytope copy = triangle;
  copy += square;
  copy += Vector{1, 0};
  copy *= 2;
  Polytope moved = std::move(copy);
  EXPECT(is(moved, 56, 8) && is(triangle, 2, 2) && mrep_dim(moved.get()) == 2);
  std::ostringstream text;
  text << moved;
  EXPECT(text.str() == "Polytope(d = 2, h = 4, p = 4)");
}

static void conversions(const Polytope &triangle) {
  auto [s, B, E] = triangle.get_m();
  EXPECT(is(Polytope::from_m(s, B, E), 2, 2) && triangle.get_m(false).E.rows() == 0);
  auto z = triangle.get_z();
  EXPECT(is(Polytope::from_z(z.c, z.G, z.E), 2, 2) && triangle.get_chain().e == Vector({0, 0}));
  auto h = triangle.halfspaces();
  EXPECT(is(Polytope::from_halfspaces(h.A, h.b), 2, 2) && h.Ae.rows() == 0 && h.be.empty());
  EXPECT(triangle.vertices().col(1) == Vector({2, 0}));
  auto lifted = triangle.get_lifted();
  EXPECT(lifted.A.size() == 3 && lifted.A[2].col() == 2 && lifted.G(1, 2) == 2 &&
         lifted.b == Vector{1});
  EXPECT(is(Polytope::deserialize(triangle.serialize()), 2, 2));
}

static void questions(const Polytope &triangle, const Polytope &square) {
  Matrix directions{{1, -1}, {0, 3}};
  EXPECT(triangle.support_each(directions) == Vector({2, 6}));
  EXPECT(triangle.support_points(directions).points.col(1) == Vector({0, 2}));
  EXPECT(mrep::support_many({triangle, square}, directions).col(1) == Vector({1, 4}));
  EXPECT(triangle.affine_dim() == 2 && (0 * triangle).affine_dim() == 0);
  EXPECT(triangle.bounds().upper == Vector({2, 2}));
  EXPECT(triangle.erode_halfspaces(directions, {5, 5}) == Vector({3, -1}));
  EXPECT(triangle.contains({1, 1}) && !triangle.contains({1, 1.01}) &&
         triangle.contains({1, 1.01}, {0.01}));
  EXPECT(triangle.contains_each(directions) == std::vector<bool>({true, false}));
  EXPECT(triangle.contains_each(triangle.sample(3, 1)) == std::vector<bool>(3, true));
  NEAR(triangle.evaluate(triangle.locate({0.5, 1}).factors)(0, 0), 0.5);
  auto outside = triangle.locate({5, 0});
  EXPECT(!outside.inside && outside.factors.empty() &&
         5 * outside.separator[0] > triangle.support(outside.separator));
  auto gap = triangle.distance(square + Vector{3, 3});
  NEAR(gap.distance, sqrt(2));
  NEAR(gap.nearest_second[0], 2);
  EXPECT(triangle.intersects(square) && !triangle.is_subset(square) &&
         triangle.is_subset(2 * square));
}

static void errors(const Polytope &set) {
  EXPECT(fails(MREP_ERROR_VALUE, "offset[1] is NaN", [&] { set + Vector{0, NAN}; }));
  EXPECT(fails(MREP_ERROR_NULL, "NULL", [&] { set + Polytope(); }));
  EXPECT(fails(MREP_ERROR_DIMENSION, "M has 3", [&] { Matrix(2, 3) * set; }));
  EXPECT(fails(MREP_ERROR_DIMENSION, "vector", [&] { set.support(identity); }));
  EXPECT(fails(MREP_ERROR_DIMENSION, "entry", [&] { Polytope::from_zonotope({1}, identity); }));
  EXPECT(fails(MREP_ERROR_DIMENSION, "length", [&] { Polytope::from_box({1}, {1, 2}); }));
  EXPECT(fails(MREP_ERROR_DIMENSION, "size", [&] { Polytope::from_segments(identity, {1, 2}); }));
  EXPECT(
      fails(MREP_ERROR_DIMENSION, "E needs", [&] { Polytope::from_m({1, 1}, identity, {1, 1}); }));
  EXPECT(fails(MREP_ERROR_DIMENSION, "length", [&] { Matrix{{1, 2}, {3}}; }));
  EXPECT(fails(MREP_ERROR_LIMIT, "memory", [&] { set.sample(SIZE_MAX, 0); }));
  EXPECT(fails(MREP_ERROR_FORMAT, "cut short", [&] { Polytope::deserialize({}); }));
  EXPECT(fails(MREP_ERROR_CANCELLED, "cancelled",
               [&] { set.vertices({{}, [](size_t) { return false; }}); }));
  mrep::Options throwing{{}, [](size_t) -> bool { throw mrep::Error(MREP_ERROR_EMPTY, "mine"); }};
  EXPECT(fails(MREP_ERROR_EMPTY, "mine", [&] { set.compact(throwing); }));
  mrep::set_memory_limit(8);
  EXPECT(fails(MREP_ERROR_LIMIT, "limit of 8", [&] { set.get_m(); }));
  mrep::set_memory_limit(0);
}

static void cuts(const Polytope &triangle, const Polytope &square) {
  Matrix diagonal{{1, 1}}, walls{{-1, 0}, {0, -1}};
  Polytope half = square.cut(diagonal, {0}).value();
  EXPECT(is(half, 2, 1) && half.constraint_count() == 1 && half.uncut().dim() == 3);
  NEAR(half.support_with({2, 1}, {1e-6}).points(1, 0), -1);
  EXPECT(is(triangle.overapproximate(2), 2, 2) && is(triangle.enclosing_zonotope(3), 4, 2));
  const mrep::Options stop{{}, [](size_t) { return false; }};
  const std::function<void()> long_calls[] = {
      [&] { half.bounds_with(stop); },
      [&] { square.evaluate_with({1, 0}, stop); },
      [&] { mrep::support_many_with({half}, {1, 0}, stop); },
      [&] { half.erode_halfspaces_with(diagonal, {1}, stop); },
      [&] { half.sample_with(1, 0, stop); },
      [&] { half.reduce_with(2, stop); },
      [&] { half.overapproximate(2, stop); },
      [&] { half.enclosing_zonotope(2, stop); },
      [&] { half.get_m_with(stop); },
      [&] { half.get_z_with(stop); },
      [&] { Polytope::deserialize_with(half.serialize(), stop); }};
  for (const auto &call : long_calls) EXPECT(fails(MREP_ERROR_CANCELLED, "cancelled", call));
  EXPECT(is(*triangle.cut(Matrix(), Vector(), diagonal, {1}), 0, 1));
  EXPECT(is(*Polytope::from_constraints(walls, {0, 0}, diagonal, {3}), 0, 3));
  EXPECT(is(*(triangle & square), 1, 1) && is(*square.minkowski_difference(0.5 * triangle), 1, 0));
  EXPECT((is(*triangle.preimage(Matrix{{2, 0}, {0, 1}}), 1, 1)));
  EXPECT((is(*triangle.preimage(Matrix{{1, 1}, {0, 0}}, square), 2, 1)));
  EXPECT(is(*triangle.inner_difference(0.5 * triangle), 0.5, 1));
  EXPECT(is((square + square).underapproximate(2), 16, 2));
  EXPECT(!triangle.inner_difference(square) && !triangle.preimage(identity, square + Vector{5, 0}));
  EXPECT(!square.cut(diagonal, {-3}) && !square.intersection(triangle + Vector{5, 0}));
  EXPECT(!triangle.minkowski_difference(square) &&
         !Polytope::from_constraints(Matrix{{1}, {-1}}, {0, -1}));
  EXPECT(
      fails(MREP_ERROR_UNBOUNDED, "unbounded", [&] { Polytope::from_constraints(walls, {0, 0}); }));
  EXPECT(fails(MREP_ERROR_DIMENSION, "columns",
               [&] { square.cut(diagonal, {0}, Matrix{{1, 2, 3}}, {0}); }));
}

static void measures(const Polytope &triangle, const Polytope &square) {
  NEAR(triangle.ray({0.5, 0}, {0, 3})[0], 0.5);
  // The square's right side is 0.5 from this origin, and the triangle's corner 1.5.
  NEAR(square.scaling_to_hold(triangle, {0.5, 0}), 3);
  EXPECT(triangle.scaling_to_hold(square, {0, 0}) == INFINITY);
  EXPECT(fails(MREP_ERROR_VALUE, "outside", [&] { square.scaling_to_hold(triangle, {2, 0}); }));
  EXPECT(
      fails(MREP_ERROR_DIMENSION, "origin", [&] { square.scaling_to_hold(triangle, {0, 0, 0}); }));
  NEAR(triangle.inscribed_ball().radius, 2 - sqrt(2));
  NEAR(triangle.center()[1], 2 - sqrt(2));
  NEAR(triangle.centroid()[1], 2.0 / 3);
  EXPECT(triangle.contains(triangle.sample_uniform(2, 0).col(1)));
  EXPECT(triangle.faces().facets == (std::vector<std::vector<size_t>>{{0, 1}, {1, 2}, {0, 2}}));
  EXPECT(square.to_chain().get_zonotope().generators.cols() == 2);
  EXPECT(fails(MREP_ERROR_VALUE, "no zonotope", [&] { triangle.get_zonotope(); }));
}

static void polyhedra(const Polytope &triangle, const Polytope &square) {
  using mrep::Polyhedron, mrep::Role;
  Polyhedron strip(Matrix{{1, 0}, {-1, 0}, {2, 0}}, {1, 1, 2}), box = square;
  Polyhedron line(Matrix(0, 2), Vector(), Matrix{{1, -1}}, {0});
  EXPECT(strip.dim() == 2 && strip.inequality_count() == 3 && line.equality_count() == 1);
  EXPECT(strip.rows().A(2, 0) == 2 && strip.minimal().rows().b == (Vector{1, 1}));
  EXPECT(!strip.is_empty() && !strip.is_bounded() && (strip & line).is_bounded());
  EXPECT(strip.support_each(identity) == (Vector{1, INFINITY}));
  EXPECT((strip + Vector{2, 0}).support({1, 0}) == 3);
  EXPECT(strip.contains({1, 9}) &&
         strip.contains_each(Matrix{{0, 2}, {0, 0}}) == (std::vector{true, false}));
  EXPECT(strip.row_roles() == (std::vector{Role::facet, Role::facet, Role::redundant}));
  EXPECT(box.is_subset(strip) && !strip.is_subset(square));
  EXPECT(square.lies_in(strip) && !triangle.lies_in(strip));
  EXPECT(is(*(triangle & strip), 1.5, 1) && is(*(strip & triangle), 1.5, 1));
  EXPECT(strip.preimage(Matrix{{4}, {1}}).support({1}) == 0.25);
  EXPECT(strip.minkowski_difference(0.5 * square).support({1, 0}) == 0.5);
  EXPECT(is(*box.to_polytope(), 4, 1) && !(box & (box + Vector{3, 0})).to_polytope());
  NEAR(strip.to_polytope(Matrix{{3, 0}})->volume(), 6);
  EXPECT(fails(MREP_ERROR_UNBOUNDED, "unbounded", [&] { strip.to_polytope(); }));

  Matrix A{{0, 0.5}, {0, 0.5}}, both{{0, 0.5, 0, 1}, {0, 0.5, 0, 0}};
  EXPECT(mrep::maximal_invariant_set(A, strip).support({0, 1}) == 2);
  EXPECT(mrep::maximal_invariant_set(both, strip, 0.25 * square).support({0, 1}) == 0.75);
  EXPECT(fabs(mrep::minimal_invariant_set(A, square, 1e-6).support({0, 1}) - 2) <= 1e-6);
  EXPECT(
      fails(MREP_ERROR_VALUE, "stable", [&] { mrep::minimal_invariant_set(identity, square, 1); }));
}

int main() {
  mrep::set_threads(1);
  EXPECT(mrep::version() == mrep_version() && mrep::simd() == mrep_simd());
  auto triangle = Polytope::from_vertices(Matrix{{0, 2, 0}, {0, 0, 2}});
  auto square = Polytope::from_box({-1, -1}, {1, 1});
  operations(triangle, square);
  conversions(triangle);
  questions(triangle, square);
  cuts(triangle, square);
  measures(triangle, square);
  polyhedra(triangle, square);
  errors(triangle);
}

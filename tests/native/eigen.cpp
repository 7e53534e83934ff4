// Eigen's matrices, in every layout, as arguments of mrep.hpp.
#include "expect.h"
#include <Eigen/Dense>
#include <Eigen/Sparse>
#include <mrep.hpp>

using Eigen::MatrixXd;
using mrep::Polytope;

// The image of the unit vectors' chain has the columns of the map as its points.
template <class Map> static void expect_map(const Map &map, const MatrixXd &expected) {
  auto size = expected.cols();
  Polytope image = map * Polytope::from_vertices(MatrixXd::Identity(size, size));
  MatrixXd corners = MatrixXd::Ones(size - 1, size).triangularView<Eigen::Lower>();
  EXPECT(image.evaluate(corners).template as<MatrixXd>().isApprox(expected));
}

int main() {
  MatrixXd A = MatrixXd::Random(5, 4);
  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> by_row = A;
  Eigen::Matrix3d fixed = A.topLeftCorner<3, 3>();
  expect_map(A, A);
  expect_map(by_row, A);
  expect_map(fixed, fixed);
  expect_map(A.transpose(), A.transpose());
  expect_map(A.block(1, 1, 3, 2), A.block(1, 1, 3, 2));
  expect_map(by_row.block(1, 1, 3, 2), A.block(1, 1, 3, 2));
  expect_map(A.row(2), A.row(2));
  expect_map(A.reverse(), A.reverse());
  expect_map(2 * A * A.transpose(), 2 * A * A.transpose());
  expect_map(fixed.inverse(), fixed.inverse());
  expect_map(A.cast<float>(), A.cast<float>().cast<double>());
  expect_map(A.col(0).asDiagonal(), A.col(0).asDiagonal());
  expect_map(Eigen::SparseMatrix<double>(A.sparseView()), A);
  Eigen::SparseMatrix<float, Eigen::RowMajor> sparse_rows = A.cast<float>().sparseView();
  expect_map(sparse_rows, A.cast<float>().cast<double>());
  expect_map(2 * sparse_rows.transpose(), 2 * A.cast<float>().cast<double>().transpose());
  expect_map(Eigen::Ref<const MatrixXd>(A.topRows(2)), A.topRows(2));
  EXPECT(mrep::View(A).data() == A.data() && mrep::View(A.middleCols(1, 2)).data() == &A(0, 1));

  Polytope set = Polytope::from_zonotope(A.col(0), by_row) + by_row.col(1) - A.col(2).array();
  Eigen::VectorXd center = A.col(0) + A.col(1) - A.col(2), direction = A.col(3);
  NEAR(set.support(direction.transpose()),
       center.dot(direction) + (A.transpose() * direction).lpNorm<1>());
  EXPECT((center + set).contains(2 * center));

  // Dense, this matrix would take 320 GB.
  Eigen::SparseMatrix<double> decay(200000, 200000);
  decay.setIdentity();
  Eigen::VectorXd ones = Eigen::VectorXd::Ones(decay.rows());
  Polytope box = Polytope::from_box(-ones, ones);
  NEAR((decay * box).support(ones) + box.linear_map(decay).support(ones), 400000);
  NEAR(mrep::LinearSystem(-decay).peak(box, ones / 200000, {1, 2}).lower, std::exp(-1));

  auto lifted = Polytope::from_vertices(A).get_lifted();
  Eigen::SparseMatrix<double> constraints(lifted.b.size(), lifted.G.cols());
  constraints.setFromTriplets(lifted.A.begin(), lifted.A.end());
  EXPECT(constraints.toDense() == MatrixXd::Ones(1, 4));
}

// The errors, matrices and matrix arguments of mrep.hpp. MIT licence.
#ifndef MREP_MATRIX_HPP
#define MREP_MATRIX_HPP

#include "../mrep.h"

#include <initializer_list>
#include <iterator>
#include <new>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace mrep {

/// A failed call, with the library's status and message.
class Error : public std::runtime_error {
public:
  Error(mrep_status status, const std::string &message)
      : std::runtime_error(message), status_(status) {}
  mrep_status status() const noexcept { return status_; }

private:
  mrep_status status_;
};

using Vector = std::vector<double>;
class Map;

namespace detail {

inline void check(mrep_status status) {
  if (status != MREP_OK) throw Error(status, mrep_last_error());
}

inline void require(bool fits, const char *message) {
  if (!fits) throw Error(MREP_ERROR_DIMENSION, message);
}

inline Vector zeros(size_t rows, size_t cols) {
  try {
    if (cols == 0 || rows <= Vector().max_size() / cols) return Vector(rows * cols);
  } catch (const std::bad_alloc &) {
  }
  throw Error(MREP_ERROR_LIMIT, "there is no memory for a result of " + std::to_string(rows) +
                                    " by " + std::to_string(cols));
}

template <template <class> class Test, class T, class = void> constexpr bool has = false;
template <template <class> class Test, class T>
constexpr bool has<Test, T, std::void_t<Test<T>>> = true;

template <class T> const T &some();
template <class T> using Shape = decltype(some<T>().rows() + some<T>().cols());
template <class T> using Range = decltype(double(*std::begin(some<T>())), std::size(some<T>()));
template <class T>
using Data =
    std::enable_if_t<std::is_convertible_v<decltype(std::data(some<T>())), const double *>>;
template <class T> using Strides = decltype(some<T>().rowStride() + some<T>().colStride());
template <class T> using Eval = decltype(some<T>().eval()(0, 0));
template <class T> using Dense = decltype(some<T>().toDense());
template <class T> using DenseMatrix = decltype(some<T>().toDenseMatrix());

} // namespace detail

/// A dense, column-major matrix. A point is a column.
class Matrix {
public:
  Matrix() = default;
  /// A matrix of zeros.
  explicit Matrix(size_t rows, size_t cols)
      : rows_(rows), cols_(cols), entries_(detail::zeros(rows, cols)) {}
  /// Row by row, as it is written: {{1, 2, 3}, {4, 5, 6}} is 2 x 3.
  Matrix(std::initializer_list<std::initializer_list<double>> rows)
      : Matrix(rows.size(), rows.size() ? rows.begin()->size() : 0) {
    for (size_t i = 0; i < rows_; i++) {
      detail::require(rows.begin()[i].size() == cols_, "the rows of a matrix differ in length");
      for (size_t j = 0; j < cols_; j++) (*this)(i, j) = rows.begin()[i].begin()[j];
    }
  }

  size_t rows() const noexcept { return rows_; }
  size_t cols() const noexcept { return cols_; }
  double *data() noexcept { return entries_.data(); }
  const double *data() const noexcept { return entries_.data(); }
  double &operator()(size_t i, size_t j) { return entries_[i + j * rows_]; }
  double operator()(size_t i, size_t j) const { return entries_[i + j * rows_]; }
  Vector col(size_t j) const { return Vector(data() + j * rows_, data() + (j + 1) * rows_); }

  /// A copy as another matrix type, as in `m.as<Eigen::MatrixXd>()`.
  template <class Other> Other as() const {
    Other other;
    other.resize(rows_, cols_);
    for (size_t j = 0; j < cols_; j++)
      for (size_t i = 0; i < rows_; i++) other(i, j) = (*this)(i, j);
    return other;
  }

private:
  size_t rows_ = 0, cols_ = 0;
  Vector entries_;
};

/// A matrix or vector argument. It is only meant to be a parameter, as it may borrow its source.
///
/// It takes a Matrix; anything with rows(), cols() and (i, j), such as Eigen's matrices, blocks and
/// expressions; and, as a column, a container of numbers or a braced list. Column-major doubles are
/// not copied.
class View {
public:
  View(const double *data, size_t rows, size_t cols) : data_(data), rows_(rows), cols_(cols) {}
  View(const Matrix &matrix) : View(matrix.data(), matrix.rows(), matrix.cols()) {}
  View(std::initializer_list<double> column) { copy_range(column); }

  template <class T, std::enable_if_t<(detail::has<detail::Shape, T> && !std::is_same_v<T, Map>) ||
                                          detail::has<detail::Range, T>,
                                      int> = 0>
  View(const T &source) {
    using namespace detail;
    if constexpr (!has<Shape, T>) {
      if constexpr (has<Data, T>) borrow(std::data(source), std::size(source), 1);
      else copy_range(source);
    } else if constexpr (has<Data, T> && has<Strides, T>) {
      bool dense = (source.rows() <= 1 || source.rowStride() == 1) &&
                   (source.cols() <= 1 || source.colStride() == source.rows());
      if (dense) borrow(source.data(), source.rows(), source.cols());
      else copy(source);
    } else if constexpr (has<Dense, T>) copy(source.toDense());
    else if constexpr (has<DenseMatrix, T>) copy(source.toDenseMatrix());
    else if constexpr (has<Eval, T>) copy(source.eval());
    else copy(source);
  }

  size_t rows() const noexcept { return rows_; }
  size_t cols() const noexcept { return cols_; }
  const double *data() const noexcept { return data_ ? data_ : copy_.data(); }

  /// The length of a row or a column.
  size_t length() const {
    detail::require(rows_ <= 1 || cols_ <= 1, "a vector is needed, but the argument is a matrix");
    return rows_ * cols_;
  }

private:
  void borrow(const double *data, size_t rows, size_t cols) {
    data_ = data, rows_ = rows, cols_ = cols;
  }

  template <class T> void copy(const T &source) {
    rows_ = source.rows(), cols_ = source.cols(), copy_ = detail::zeros(rows_, cols_);
    for (size_t j = 0; j < cols_; j++)
      for (size_t i = 0; i < rows_; i++) copy_[i + j * rows_] = double(source(i, j));
  }

  template <class T> void copy_range(const T &source) {
    copy_.assign(std::begin(source), std::end(source));
    rows_ = copy_.size(), cols_ = 1;
  }

  const double *data_ = nullptr;
  size_t rows_ = 0, cols_ = 0;
  Vector copy_;
};

} // namespace mrep

#endif

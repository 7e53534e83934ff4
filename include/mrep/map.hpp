// Matrices that may be sparse, for mrep.hpp. MIT licence.
#ifndef MREP_MAP_HPP
#define MREP_MAP_HPP

#include "matrix.hpp"

#include <memory>

namespace mrep {

namespace detail {

/// Eigen's sparse matrices and their expressions.
template <class T> using Sparse = decltype(some<typename T::PlainObject>().outerIndexPtr());

} // namespace detail

/// The matrix of a linear map. It never changes, copies are O(1), and threads may share one.
///
/// Whatever View takes converts to one, and a sparse matrix of Eigen stays sparse.
class Map {
public:
  /// No matrix, as for a system without B.
  Map() = default;
  /// Takes over a handle of the C interface.
  explicit Map(mrep_map *handle) : handle_(handle, mrep_map_free) {}

  template <class T, std::enable_if_t<std::is_convertible_v<const T &, View>, int> = 0>
  Map(const T &source) {
    if constexpr (detail::has<detail::Sparse, T>)
      *this = by_columns<typename T::PlainObject>(source);
    else *this = dense(source);
  }

  static Map dense(View M) {
    mrep_map *handle;
    detail::check(mrep_map_dense(M.rows(), M.cols(), M.data(), &handle));
    return Map(handle);
  }

  /// In compressed columns: column j has the entries from starts[j] up to starts[j + 1].
  static Map sparse(size_t rows, const std::vector<size_t> &starts,
                    const std::vector<size_t> &indices, const Vector &values) {
    detail::require(!starts.empty() && starts.back() == indices.size() &&
                        indices.size() == values.size(),
                    "the last start must be the length of indices and of values");
    mrep_map *handle;
    detail::check(mrep_map_sparse(rows, starts.size() - 1, starts.data(), indices.data(),
                                  values.data(), &handle));
    return Map(handle);
  }

  /// The handle, for the C interface. The object still owns it.
  const mrep_map *get() const noexcept { return handle_.get(); }
  size_t rows() const noexcept { return mrep_map_rows(get()); }
  size_t cols() const noexcept { return mrep_map_cols(get()); }

private:
  template <class Plain> static Map by_columns(const Plain &M) {
    auto for_each = [&](auto visit) {
      for (decltype(M.outerSize()) outer = 0; outer < M.outerSize(); outer++)
        for (typename Plain::InnerIterator entry(M, outer); entry; ++entry) visit(entry);
    };
    // A counting sort, in which each start moves on to the next as its column fills.
    std::vector<size_t> starts(size_t(M.cols()) + 2), indices(size_t(M.nonZeros()));
    Vector values(indices.size());
    for_each([&](auto &entry) { starts[size_t(entry.col()) + 2]++; });
    for (size_t j = 2; j < starts.size(); j++) starts[j] += starts[j - 1];
    for_each([&](auto &entry) {
      size_t at = starts[size_t(entry.col()) + 1]++;
      indices[at] = size_t(entry.row()), values[at] = double(entry.value());
    });
    starts.pop_back();
    return sparse(size_t(M.rows()), starts, indices, values);
  }

  std::shared_ptr<const mrep_map> handle_;
};

} // namespace mrep

#endif

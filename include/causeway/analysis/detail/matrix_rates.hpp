// Finds the rates behind a matrix of probabilities, as its logarithm.
#pragma once

#include <causeway/compile/detail/matrix.hpp>
#include <causeway/rates/formulas.hpp>

#include <Eigen/Core>
#include <unsupported/Eigen/MatrixFunctions>

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

class MatrixRates {
 public:
  struct Entry {
    std::size_t from;
    std::size_t to;  ///< `none` for death.
    Rate probability;
  };

  MatrixRates(const Model& model, std::optional<int> start_year) : model_(model) {
    if (!model.cycles) fail("{} is not a model in cycles, so it has no matrix to turn into rates", model.name);
    check_cycles(model, 1, {});
    const auto dated = [&](const std::string&) {
      if (!start_year) fail("{}: to turn probabilities that name the time into rates, give the start year", model.name);
      return (person::year - *start_year).named("time");
    };
    const std::vector<MatrixRow> rows = matrix_rows(model, {});
    for (std::size_t from = 0; from < rows.size(); ++from) {
      for (const auto& [to, probability] : rows[from]) {
        entries.push_back({from, to, with_leaves(probability, Operation::time, dated)});
        sum_ = sum_ + entries.back().probability;
      }
    }
    if (has_leaf(sum_, Operation::input, Operation::baseline_exposure)) {
      fail(
          "{}: only probabilities by sex, age and date can be turned into rates, not those that name time_in_state, "
          "a risk or from_input",
          model.name);
    }
  }

  /// Per person-year. It changes wherever any of the probabilities does.
  static Rate rate_of(const std::shared_ptr<MatrixRates>& matrix, std::size_t entry) {
    const auto rate = [matrix, entry](Sex sex, double age, double year) { return matrix->rate(entry, sex, age, year); };
    if (is_constant(matrix->sum_)) return rate(Sex::female, 0, 0);
    return Rate(
        Formula{rate, "the rate behind " + matrix->entries[entry].probability.name(), formula_of(matrix->sum_).shape});
  }

  std::vector<Entry> entries;

 private:
  double rate(std::size_t entry, Sex sex, double age, double year) {
    constexpr std::size_t most_kept = 100'000;
    std::vector<double> chances;
    chances.reserve(entries.size());
    for (const Entry& one : entries) chances.push_back(one.probability(sex, age, year));
    const std::scoped_lock lock(mutex_);
    if (known_.size() == most_kept) known_.clear();
    const std::string where =
        is_constant(sum_) ? "" : fmt::format(" ({}, age {:.4g}, year {:.6g})", to_string(sex), age, year);
    const Eigen::MatrixXd matrix = checked_matrix(chances, where);
    auto found = known_.find(chances);
    if (found == known_.end()) found = known_.emplace(chances, rates_of(matrix, where)).first;
    return found->second(index(entries[entry].from), index(entries[entry].to));
  }

  /// Death comes after the states.
  [[nodiscard]] Eigen::Index index(std::size_t state) const {
    return static_cast<Eigen::Index>((std::min)(state, model_.states.size()));
  }

  [[nodiscard]] std::string name(Eigen::Index state) const {
    return state == index(none) ? "death" : model_.states[static_cast<std::size_t>(state)].name;
  }

  [[nodiscard]] Eigen::MatrixXd checked_matrix(const std::vector<double>& chances, const std::string& where) const {
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(index(none) + 1, index(none) + 1);
    for (std::size_t entry = 0; entry < entries.size(); ++entry) {
      const Eigen::Index from = index(entries[entry].from);
      matrix(from, index(entries[entry].to)) = chances[entry];
      matrix(from, from) -= chances[entry];
      if (chances[entry] >= 0 && matrix(from, from) >= -1e-9) continue;
      fail("{}: the probabilities out of {} must be 0 or more and must not pass 1 together{}", model_.name, name(from),
           where);
    }
    return matrix;
  }

  [[nodiscard]] Eigen::MatrixXd rates_of(const Eigen::MatrixXd& matrix, const std::string& where) const {
    const Eigen::MatrixXcd complex = matrix.cast<std::complex<double>>();
    const Eigen::ComplexSchur<Eigen::MatrixXcd> schur(complex);
    for (Eigen::Index state = 0; state < matrix.rows(); ++state) {
      const std::complex<double> eigenvalue = schur.matrixT()(state, state);
      if (eigenvalue.real() > 1e-9 || std::abs(eigenvalue.imag()) > 1e-7) continue;
      fail("{}: no rates give this matrix{}: it has an eigenvalue of 0 or less, as when a state is sure to be left",
           model_.name, where);
    }
    const Eigen::MatrixXcd logarithm = complex.log();
    const Eigen::MatrixXd rates = logarithm.real() / model_.cycles.value().length.in_years();
    for (Eigen::Index from = 0; from < index(none); ++from) {
      for (Eigen::Index to = 0; to < rates.cols(); ++to) {
        if (from == to || logarithm(from, to).real() > -1e-10) continue;
        fail(
            "{}: no rates give this matrix{}: the rate from {} to {} would have to be {:.3g} a year. In continuous "
            "time, "
            "more would get there within a cycle by way of other states than the matrix allows.",
            model_.name, where, name(from), name(to), rates(from, to));
      }
    }
    return rates.cwiseMax(0.0);
  }

  Model model_;
  Rate sum_ = 0;  ///< Of all the probabilities, for its shape.
  std::mutex mutex_;
  std::map<std::vector<double>, Eigen::MatrixXd> known_;  ///< Each entry's rate asks for the same logarithms.
};

}  // namespace causeway::detail

// Tables of the share of a study's burden that would go with each risk.
#pragma once

#include <causeway/reporting/detail/tables/burden_tables.hpp>

#include <array>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// The baseline's totals in each draw, as they were and with each risk at its lowest.
class AttributionView {
 public:
  explicit AttributionView(const Study& study) {
    for (const Run& run : study.runs) {
      if (run.scenario != "baseline" || run.counterfactuals.empty()) continue;
      Run& totals = draws_.emplace_back(Run{scaled_sum(run.results)});
      for (const Counterfactual& other : run.counterfactuals)
        totals.counterfactuals.push_back({other.risk, scaled_sum(other.results)});
    }
  }

  [[nodiscard]] bool empty() const { return draws_.empty(); }

  [[nodiscard]] TextTable table(const std::string& cause, std::string title) const {
    TextTable table = BurdenView::blank(std::move(title), "Risk");
    for (std::size_t risk = 0; risk < draws_.front().counterfactuals.size(); ++risk) {
      std::array<std::vector<double>, 5> percents;
      for (const Run& draw : draws_) {
        const BurdenColumns actual = columns_of(burden(draw.results, cause));
        const BurdenColumns without = columns_of(burden(draw.counterfactuals.at(risk).results, cause));
        for (std::size_t column = 0; column < percents.size(); ++column) {
          if (actual[column] > 0 && without[column])
            percents[column].push_back(100 * beyond_rounding(*actual[column], *without[column]) / *actual[column]);
        }
      }
      TextRow& row = table.totals.emplace_back(TextRow{draws_.front().counterfactuals[risk].risk});
      for (const std::vector<double>& values : percents)
        row.figures.push_back(values.empty() ? Figure{"-"} : figure_of(values));
    }
    return table;
  }

  /// Of all causes.
  [[nodiscard]] TextTable overview() const {
    TextTable whole = table(all_causes, "Attributable to risks, percent");
    whole.footnote =
        "The share of the baseline's burden, of all causes, that would go with a risk at its lowest from the start.\n"
        "The risks' shares overlap and do not add up. attributable.csv has them by cause, sex, age and year.";
    return whole;
  }

 private:
  std::vector<Run> draws_;
};

}  // namespace causeway::detail

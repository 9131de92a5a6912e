// The made-up population whose life course gives the example inputs.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/core/duration.hpp>
#include <causeway/gbd/sequelae.hpp>
#include <causeway/rates/table.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace causeway::detail {

struct NamedBins {
  /// The bins of a variable, which start empty.
  std::vector<Bin>& operator[](const std::string& name) {
    const std::size_t place = index_of(names, name);
    if (place < names.size()) return bins[place];
    names.push_back(name);
    return bins.emplace_back();
  }

  std::vector<std::string> names;
  std::vector<std::vector<Bin>> bins;
};

/// Follows one made-up birth cohort through life, and writes down each year of age as the inputs would give it.
class MadeUpPeople {
 public:
  MadeUpPeople(Sex sex, NamedBins& bins) : sex_(sex), male_(sex == Sex::male), bins_(bins) {}

  void add_all_ages() {
    double alive = 1;
    for (int year = 0; year <= 100; ++year) {
      ages_ = {year + 0.0, year < 100 ? year + 1.0 : oldest_age};
      age_ = year + 0.5;
      double deaths = 4e-4 + 0.012 * std::exp(-2 * age_) + rising(male_ ? 0.014 : 0.009, 0.095);
      deaths += add_stroke();
      deaths += add_kidney_disease();
      if (year >= 15) {
        deaths += add_larynx_cancer();
        deaths += add_heart_disease();
        if (!male_) deaths += add_cervical_cancer();
      }
      add("csmr_c294", deaths);
      add_people(year, alive * std::exp(-0.004 * age_));
      alive *= std::exp(-deaths);
    }
  }

 private:
  static constexpr double acute_years = days(28).in_years();
  static constexpr int steps = 100;

  /// A Gompertz curve through `at_70`.
  [[nodiscard]] double rising(double at_70, double growth) const { return at_70 * std::exp(growth * (age_ - 70)); }
  [[nodiscard]] double peaking(double height, double at, double width) const {
    return height * std::exp(-std::pow((age_ - at) / width, 2));
  }

  void add(const std::string& name, double value) { bins_[name].push_back({sex_, ages_, {}, value}); }

  void add_people(int year, double people) {
    std::vector<Bin>& groups = bins_["population"];
    if (year <= 1 || (year % 5 == 0 && year <= 95)) groups.push_back({sex_, {ages_.start, 0}});
    groups.back().ages.end = ages_.end;
    groups.back().value += people;
  }

  /// Shares a prevalence among sequelae, the milder ones being commoner.
  void add_sequelae(const std::vector<int>& ids, double prevalence) {
    const auto commonness = [](int id) { return 1 / (0.05 + gbd::sequela(id).weight); };
    double total = 0;
    for (const int id : ids) total += commonness(id);
    for (const int id : ids) add(fmt::format("prevalence_s{}", id), prevalence * commonness(id) / total);
  }

  /// Moves a prevalence on by a year and returns its mean. Deaths take cases out of the living, which lifts the rest.
  static double age_a_year(double& prevalence, double onset, double emr) {
    double mean = 0;
    for (int step = 0; step < steps; ++step) {
      prevalence += (1 - prevalence) * (onset - prevalence * emr) / steps;
      mean += prevalence / steps;
    }
    return mean;
  }

  struct Attacks {
    double acute;
    double post;
    double deaths;
  };

  static Attacks age_attacks(double& post, double incidence, double acute_emr, double post_emr) {
    const double fatality = -std::expm1(-acute_emr * acute_years);
    const double mean = age_a_year(post, incidence * (1 - fatality), post_emr);
    return {incidence * fatality / acute_emr, mean, incidence * fatality + mean * post_emr};
  }

  double add_stroke() {
    const double incidence = rising(male_ ? 0.005 : 0.004, 0.065);
    const double acute_emr = rising(1.6, 0.025);
    const double post_emr = rising(0.022, 0.045);
    const Attacks strokes = age_attacks(stroke_, incidence, acute_emr, post_emr);
    add("incidence_c495", incidence);
    add("prevalence_c495", strokes.post);
    add("emr_m9310", acute_emr);
    add("emr_m10837", post_emr);
    add("csmr_c495", strokes.deaths);
    add_sequelae({386, 387, 388, 389, 390}, strokes.acute);
    add_sequelae({391, 392, 393, 394, 395, 946}, strokes.post);
    return strokes.deaths;
  }

  double add_kidney_disease() {
    const double onset = 4e-4 + peaking(male_ ? 0.014 : 0.017, 85, 28);
    const double emr = rising(0.003, 0.05);
    const double prevalence = age_a_year(kidney_, onset, emr);
    add("incidence_c589", onset);
    add("prevalence_c589", prevalence);
    add("csmr_c589", prevalence * emr);
    add("disability_weight_c589", rising(0.016, 0.008));
    return prevalence * emr;
  }

  double add_larynx_cancer() {
    const double onset = peaking(male_ ? 2.4e-4 : 4e-5, 72, 20);
    const double emr = rising(0.09, 0.02);
    const double prevalence = age_a_year(larynx_, onset, emr);
    add("incidence_c423", onset * (1 - prevalence));
    add("prevalence_c423", prevalence);
    add("csmr_c423", prevalence * emr);
    add_sequelae({268, 5510, 5513, 270, 271, 5516}, prevalence);
    return prevalence * emr;
  }

  double add_heart_disease() {
    const double incidence = rising(male_ ? 0.007 : 0.004, 0.06);
    const double acute_emr = rising(3, 0.025);
    const double post_emr = rising(0.018, 0.05);
    const Attacks infarctions = age_attacks(infarction_, incidence, acute_emr, post_emr);
    add("incidence_m24694", incidence);
    add("emr_m24694", acute_emr);
    add("emr_m15755", post_emr);
    add_sequelae({378, 379}, infarctions.acute);
    add_sequelae({1040}, infarctions.post);

    const double angina_onset = peaking(male_ ? 0.004 : 0.003, 75, 25);
    const double angina_emr = rising(0.012, 0.05);
    const double angina = age_a_year(angina_, angina_onset, angina_emr);
    add("incidence_m1817", angina_onset * (1 - angina));
    add("emr_m1817", angina_emr);
    add_sequelae({953, 380, 381, 382}, angina);

    const double failure_onset = rising(0.005, 0.07);
    const double failure_emr = rising(0.07, 0.035);
    const double due_to_ihd = male_ ? 0.45 : 0.35;
    const double failure = age_a_year(failure_, failure_onset * due_to_ihd, failure_emr);
    add("incidence_m2412", failure_onset * (1 - failure));
    add("proportion_hf_ihd", due_to_ihd);
    add("emr_m2412", failure_emr);
    add_sequelae({5726, 383, 384, 385}, failure);

    const double deaths = infarctions.deaths + angina * angina_emr + failure * failure_emr;
    add("csmr_c493", deaths);
    return deaths;
  }

  double add_cervical_cancer() {
    constexpr double remission = 0.1;
    const double onset = 1e-4 + peaking(4e-4, 32, 18);
    const double progress = 0.06;
    const double emr = rising(0.14, 0.025);
    double benign = 0;
    double invasive = 0;
    for (int step = 0; step < steps; ++step) {
      invasive_ += (benign_ * progress - invasive_ * (emr + remission)) / steps;
      benign_ += (onset - benign_ * progress) / steps;
      benign += benign_ / steps;
      invasive += invasive_ / steps;
    }
    add("incidence_c432", benign * progress);
    add("prevalence_c432", invasive);
    add("csmr_c432", invasive * emr);
    add("bcc_prevalence_ratio", benign / invasive);
    add("bcc_duration", benign / onset);
    add_sequelae({282, 283, 284, 285}, invasive);
    return invasive * emr;
  }

  Sex sex_;
  bool male_;
  NamedBins& bins_;
  Interval ages_;
  double age_ = 0;
  // The cohort's prevalences on its birthday.
  double stroke_ = 0;
  double kidney_ = 0;
  double larynx_ = 0;
  double infarction_ = 0;
  double angina_ = 0;
  double failure_ = 0;
  double benign_ = 0;
  double invasive_ = 0;
};

}  // namespace causeway::detail

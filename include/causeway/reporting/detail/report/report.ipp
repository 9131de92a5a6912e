// The definitions of <causeway/reporting/report.hpp>.
#pragma once

#include <causeway/reporting/detail/report/adjustment_plots.hpp>
#include <causeway/reporting/detail/report/decision_plots.hpp>
#include <causeway/reporting/detail/report/html.hpp>
#include <causeway/reporting/detail/report/model_picture.hpp>
#include <causeway/reporting/detail/report/occupancy_plots.hpp>
#include <causeway/reporting/detail/report/rate_sections.hpp>
#include <causeway/reporting/detail/report/risk_plots.hpp>
#include <causeway/reporting/detail/report/style.hpp>
#include <causeway/reporting/detail/run_json.hpp>
#include <causeway/reporting/detail/tables/baseline_tables.hpp>
#include <causeway/reporting/detail/tables/input_tables.hpp>
#include <causeway/reporting/detail/tables/life_tables.hpp>
#include <causeway/reporting/detail/tables/value_tables.hpp>
#include <causeway/reporting/report.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace causeway::detail {

inline std::string warning_section(const std::vector<Note>& notes) {
  constexpr std::size_t most_on_top = 5;
  const std::vector<std::string> warnings = texts_of(notes, Note::Kind::warning);
  std::string html;
  for (std::size_t index = 0; index < (std::min)(warnings.size(), most_on_top); ++index)
    html += warning_text(warnings[index]);
  if (warnings.size() > most_on_top) html += warning_text("There are more warnings at the end.");
  if (!texts_of(notes, Note::Kind::assumption).empty())
    html += warning_text("Some rates rest on assumptions, which are listed at the end.");
  return html;
}

inline std::string burden_section(const Study& study) {
  const BurdenView simulants(study);
  std::string html = html_section(burden_tables(study, simulants));
  const std::vector<ScenarioRuns>& scenarios = simulants.scenarios();
  for (std::size_t scenario = 1; scenario < scenarios.size() && scenarios.size() > 2; ++scenario) {
    const TextTable table = simulants.by_cause(scenario, averted_title(scenarios[scenario].name) + ", by cause");
    html += folded(html_text(table.title), html_table(table));
  }
  for (const TextTable& table : rescaled_burden_tables(study))
    html += fmt::format("<h3>{}</h3>{}", html_text(table.title), html_table(table));
  return html;
}

inline std::string inputs_section(const Study& study) {
  std::string html;
  if (!study.consistency.empty()) html += html_section({consistency_table(study.consistency)});
  if (study.reconciliation) html += html_section({reconciliation_table(*study.reconciliation)});
  return html;
}

inline std::string validation_section(const Study& study, const std::vector<Verdict>& verdicts) {
  return fmt::format(
      "<h2>Validation</h2><p>A rate drifts where it is more than {:g}% from its input, beyond sampling "
      "noise.{} <strong>{}</strong></p>{}{}{}",
      100 * study.validation->tolerance,
      study.calibration || study.reconciliation ? " Excess mortality is held against its adjusted value." : "",
      reconciled_verdict(study), verdict_list(verdicts), warning_text(drift_advice(study)),
      quiet_text(
          "In the plots below, the line is the input rate on the run's own person-time. Dots are the run's rates, "
          "bars are their 95% sampling intervals, and orange squares drift."));
}

/// The models as they were declared, with any balancing flows. Adjusted rates would hide the inputs' formulas.
inline std::vector<Cause> causes_to_draw(const Study& study) {
  std::vector<Cause> causes = study.causes;
  if (!study.reconciliation || study.reconciliation->causes.size() != causes.size()) return causes;
  for (std::size_t cause = 0; cause < causes.size(); ++cause) {
    const std::vector<Model>& adjusted = study.reconciliation->causes[cause].models;
    for (std::size_t model = 0; model < (std::min)(adjusted.size(), causes[cause].models.size()); ++model) {
      std::vector<Transition>& arrows = causes[cause].models[model].transitions;
      std::erase_if(arrows, [](const Transition& arrow) { return arrow.balancing; });
      std::copy_if(adjusted[model].transitions.begin(), adjusted[model].transitions.end(), std::back_inserter(arrows),
                   [](const Transition& arrow) { return arrow.balancing; });
    }
  }
  return causes;
}

/// With what acts from outside in the baseline, and what each scenario adds.
inline Sketch sketch_of(const Study& study, const std::vector<Cause>& causes) {
  Sketch sketch(causes);
  if (causes.size() < causes_in(study.runs.front().results).size()) return sketch;  // filled in by hand, in part
  if (study.scenarios.empty()) sketch.add(study.plan.options.links, study.plan.options.schedules, {});
  for (const Scenario& one : study.scenarios) {
    const bool is_baseline = &one == &study.scenarios.front();
    const Scenario added = is_baseline ? one : beyond_baseline(one, study.scenarios.front());
    sketch.add(added.links, added.schedules, added.scales, is_baseline ? "" : one.name);
  }
  sketch.add_risks(baseline_options(study));
  return sketch;
}

inline std::string model_pictures(const Sketch& sketch, const std::string& cause) {
  std::string html;
  for (std::size_t index = 0; index < sketch.models.size(); ++index) {
    const ModelSketch& model = sketch.models[index];
    if (model.cause != cause) continue;
    if (model.model->name != cause) html += fmt::format("<h3>{}</h3>", heading_of(model.model->name));
    html.append(ModelPicture(sketch, index).html()).append("\n");
  }
  return html;
}

/// Each cause's diagram and plots. Of many causes each is folded, and only some have their plots by age: first those
/// that drift, then those that lose the most years.
inline std::string cause_sections(const Study& study, const std::vector<Verdict>& verdicts,
                                  const OccupancyPlots& occupancy) {
  const std::vector<Cause> drawn = causes_to_draw(study);
  const Sketch sketch = sketch_of(study, drawn);
  const auto subjects =
      study.validation ? by_subject(study.validation->comparisons) : std::vector<std::span<const Comparison>>{};
  const auto verdict_on = [&](const std::string& cause) {
    const auto found = std::ranges::find_if(verdicts, [&](const Verdict& one) { return one.cause == cause; });
    return found == verdicts.end() ? std::nullopt : std::optional(found->kind);
  };
  std::vector<std::string> causes = causes_to_show(study);
  const bool many = causes.size() > TextTable::first_rows;
  std::string html = rate_sections(subjects, all_causes, false);
  if (many) {
    std::stable_partition(causes.begin(), causes.end(),
                          [&](const std::string& cause) { return verdict_on(cause) == Verdict::Kind::drifts; });
    html +=
        "<h2>The causes</h2>" + quiet_text(fmt::format("Those that drift come first, and then by burden. The first {} "
                                                       "have plots by age; the CSV files have the figures of all.",
                                                       TextTable::first_rows));
  }
  for (std::size_t place = 0; place < causes.size(); ++place) {
    const std::string& cause = causes[place];
    const bool brief = place >= TextTable::first_rows;
    std::string content = model_pictures(sketch, cause) + (brief ? "" : occupancy.states_of(cause)) +
                          rate_sections(subjects, cause, brief);
    if (study.reconciliation && !brief) content += adjustment_section(*study.reconciliation, cause);
    const std::optional<Verdict::Kind> verdict = verdict_on(cause);
    html += many ? folded(fmt::format("{} {}", heading_of(cause), verdict ? verdict_badge(*verdict) : ""), content)
                 : fmt::format("<h2>{}</h2>\n{}", heading_of(cause), content);
  }
  return html;
}

inline std::string record_section(const Study& study, const std::vector<Note>& notes) {
  std::string html = R"(<h2 id="record">Options and assumptions</h2><dl>)";
  std::vector<Setting> settings = all_settings(study);
  settings.push_back({"input_files", Setting::Type::texts, study.plan.input_files});
  for (const Setting& setting : settings) {
    if (!setting.values.empty())
      html += fmt::format("<dt>{}</dt><dd>{}</dd>", heading_of(setting.name),
                          html_text(join(setting.values, setting.name == "ages" ? " to " : ", ")));
  }
  html += "</dl>\n";
  if (!study.plan.study_file.empty())
    html += fmt::format("<h3>Parameters and formulas</h3><pre>{}</pre>\n", html_text(study.plan.study_file));
  for (const auto& [kind, name] : note_kinds) {
    const std::string list = html_list(texts_of(notes, kind));
    if (!list.empty()) html += fmt::format("<h3>{}</h3>{}", heading_of(name), list);
  }
  return html;
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE std::string to_html(const Study& study) {
  detail::require_runs(study);
  if (study.plan.options.shard.count > 1) detail::fail("a shard has no report; merge the shards first");
  const std::string title =
      study.plan.location.empty() ? "Causeway report" : "Causeway report: " + detail::html_text(study.plan.location);
  std::string html = fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<title>{0}</title><style>{1}</style></head><body>
<svg width="0" height="0" style="position:absolute" aria-hidden="true"><marker id="head" viewBox="0 0 8 8" refX="7" refY="4"
markerUnits="userSpaceOnUse" markerWidth="9" markerHeight="9" orient="auto"><path d="M0 0L8 4L0 8z" fill="#5b6877"/></marker></svg>
<h1>{0}</h1><p class="quiet">{2} See also the <a href="#record">options and assumptions</a>.</p>
)",
                                 title, detail::report_style, detail::html_text(detail::describe_study(study)));
  const std::vector<Note> notes = study.notes();
  html += detail::warning_section(notes);
  if (study.decision) html += detail::decision_section(*study.decision);
  html += detail::html_section(detail::value_tables(study));
  html += detail::burden_section(study);
  html += detail::risk_section(study);
  const detail::OccupancyPlots occupancy(study);
  html += detail::html_section(detail::years_lived_tables(study)) + occupancy.survival();
  html += detail::html_section(detail::baseline_tables(study));
  html += detail::inputs_section(study);
  std::vector<Verdict> verdicts;
  if (study.validation) verdicts = study.validation->verdicts();
  if (!verdicts.empty()) html += detail::validation_section(study, verdicts);
  return html + detail::cause_sections(study, verdicts, occupancy) + detail::record_section(study, notes) +
         fmt::format("<p class=\"quiet\">Made by Causeway {}.</p></body></html>\n", version);
}

}  // namespace causeway

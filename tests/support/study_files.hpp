#pragma once

#include <causeway/study/run_study.hpp>
#include <causeway/study_files/build_study.hpp>
#include <causeway/study_files/toml.hpp>
#include <support/catch.hpp>

namespace support {

/// One expected person of 50, for ten years.
inline cw::StudyPlan one_person_plan() {
  return {.options = {.simulants = 1, .ages = cw::Interval{50, 50}}, .length = cw::years(10), .expected = true};
}

inline cw::BuiltStudy built_from(const std::string& text, const cw::Inputs& inputs = {},
                                 const cw::StudyPlan& plan = one_person_plan()) {
  return cw::build_study(cw::parse_study(text, "s.toml"), inputs, plan);
}

inline cw::Study study_from(const std::string& text, const cw::Inputs& inputs = {},
                            const cw::StudyPlan& plan = one_person_plan()) {
  const cw::BuiltStudy built = built_from(text, inputs, plan);
  return cw::run_study(built.inputs, built.designer, built.plan);
}

}  // namespace support

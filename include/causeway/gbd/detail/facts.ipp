// The definitions of <causeway/gbd/facts.hpp>.
#pragma once

#include <causeway/gbd/facts.hpp>

namespace causeway::gbd {

CAUSEWAY_INLINE CauseFacts ischemic_stroke() {
  return {"ischemic_stroke", {.yld_ages{0, 125}, .yll_ages{0, 125}}, 495, {294, 409, 491, 494, 495}, 2, 235};
}

CAUSEWAY_INLINE CauseFacts chronic_kidney_disease() {
  constexpr Interval ages{0.07671233, 125};
  return {"chronic_kidney_disease", {.yld_ages = ages, .yll_ages = ages}, 589, {294, 409, 974, 589}, 4, 235};
}

CAUSEWAY_INLINE CauseFacts larynx_cancer() {
  return {"larynx_cancer", {.yld_ages{15, 125}, .yll_ages{15, 125}}, 423, {294, 409, 410, 423}, 8, 235};
}

CAUSEWAY_INLINE CauseFacts ischemic_heart_disease() {
  return {"ischemic_heart_disease", {.yld_ages{15, 125}, .yll_ages{15, 125}}, 493, {294, 409, 491, 493}, 8, 235};
}

CAUSEWAY_INLINE CauseFacts cervical_cancer() {
  return {"cervical_cancer", {Sex::female, {15, 125}, {15, 125}}, 432, {294, 409, 410, 432}, 8, 235};
}

}  // namespace causeway::gbd

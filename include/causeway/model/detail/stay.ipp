// The definitions of <causeway/model/stay.hpp>.
#pragma once

#include <causeway/core/detail/normal.hpp>
#include <causeway/model/detail/parameters.hpp>
#include <causeway/model/detail/stay_table.hpp>
#include <causeway/model/stay.hpp>

#include <chrono>
#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <utility>

namespace causeway {

CAUSEWAY_INLINE Stay::Stay(Duration length)
    : Stay(detail::describe(length), detail::StayTable::fixed(length.in_years())) {
  if (!(length >= Duration(std::chrono::minutes(1))) || std::isinf(length.in_days())) {
    detail::fail("a fixed stay must be finite and at least a minute, not {}", name_);
  }
}

CAUSEWAY_INLINE Stay::Stay(std::string name, const std::function<Duration(double)>& quantile)
    : Stay(std::move(name), detail::StayTable::drawn([&](double share) { return quantile(share).in_years(); })) {}

CAUSEWAY_INLINE Stay Stay::uniform(Duration shortest, Duration longest) {
  detail::positive("a uniform stay", "range in days", (longest - shortest).in_days());
  return {fmt::format("{} to {}", detail::describe(shortest), detail::describe(longest)),
          detail::StayTable::drawn([=](double share) { return (shortest + (longest - shortest) * share).in_years(); })};
}

CAUSEWAY_INLINE Stay Stay::weibull(double shape, Duration scale) {
  detail::positive("a Weibull stay", "shape", shape);
  detail::positive("a Weibull stay", "scale in days", scale.in_days());
  return {fmt::format("Weibull({:g}, {})", shape, detail::describe(scale)), detail::StayTable::drawn([=](double share) {
            return (scale * std::pow(-std::log1p(-share), 1 / shape)).in_years();
          })};
}

CAUSEWAY_INLINE Stay Stay::lognormal(Duration median, double sigma) {
  detail::positive("a log-normal stay", "median in days", median.in_days());
  detail::positive("a log-normal stay", "sigma", sigma);
  return {fmt::format("log-normal({}, {:g})", detail::describe(median), sigma),
          detail::StayTable::drawn(
              [=](double share) { return (median * std::exp(sigma * detail::normal_quantile(share))).in_years(); })};
}

CAUSEWAY_INLINE Stay detail::instant_stay() { return {"at once", StayTable::fixed(0)}; }

CAUSEWAY_INLINE bool Stay::is_instant() const { return table_->lengths.back() == 0; }

CAUSEWAY_INLINE Stay::Stay(std::string name, detail::StayTable table)
    : name_(std::move(name)), table_(std::make_shared<const detail::StayTable>(std::move(table))) {}

}  // namespace causeway

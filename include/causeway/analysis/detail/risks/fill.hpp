// Fills arrays that the caller's code makes, since the library may be compiled for another vector width.
#pragma once

#include <causeway/simulation/simulation.hpp>

#include <cstdint>
#include <string>
#include <vector>

namespace causeway {

struct LogLinear;

namespace detail {

void fill_categorical_risks(const Eigen::Ref<const Eigen::ArrayXi>& exposure, const std::vector<double>& by_category,
                            double* risks);
void fill_log_linear_risks(const Eigen::Ref<const Eigen::ArrayXd>& exposure, const LogLinear& curve, double* risks);
void fill_propensities(const Simulation& simulation, const std::string& name, double* each);
void fill_ids_where(const Simulation& simulation, const Eigen::Ref<const Eigen::ArrayX<bool>>& chosen,
                    std::int64_t* ids);

}  // namespace detail

}  // namespace causeway

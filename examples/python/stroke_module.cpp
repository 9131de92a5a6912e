// Runs ischemic stroke from Python and returns a pandas data frame.
#include <pybind11/pybind11.h>

#include <causeway/causes/example_inputs.hpp>
#include <causeway/causes/ischemic_stroke.hpp>
#include <causeway/simulation/simulation.hpp>

namespace cw = causeway;
namespace py = pybind11;

py::object simulate_stroke(std::int64_t simulants, double years, std::uint64_t seed) {
  const cw::Inputs data = cw::example_inputs();  // made up
  cw::Simulation sim({.simulants = simulants, .seed = seed}, cw::demography(data), {cw::ischemic_stroke(data)});
  sim.step(cw::years(years));

  py::list rows;
  for (const auto& [series, group, sex, ages, year, value] : sim.results().rows()) {
    rows.append(py::make_tuple(to_string(series.measure), series.cause, series.state, series.to_state, to_string(sex),
                               ages.start, ages.end, year, value));
  }
  const py::tuple columns =
      py::make_tuple("measure", "cause", "state", "to_state", "sex", "age_start", "age_end", "year", "value");
  return py::module_::import("pandas").attr("DataFrame")(rows, py::arg("columns") = columns);
}

PYBIND11_MODULE(stroke_module, module) {
  module.def("simulate", &simulate_stroke, py::arg("simulants"), py::arg("years"), py::arg("seed") = 0);
}

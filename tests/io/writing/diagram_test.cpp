#include <causeway/causes/example_inputs.hpp>
#include <causeway/causeway.hpp>
#include <causeway/reporting/diagram.hpp>
#include <causeway/reporting/report.hpp>
#include <support/files.hpp>
#include <support/models.hpp>

namespace diagram_test {

using namespace support;
using namespace cw::literals;

TEST_CASE("A diagram shows every state and arrow") {
  const std::string expected = R"text(flowchart LR
  subgraph m0["attacks"]
    direction LR
    m0s0("well")
    m0s1("acute")
    m0s2("post")
    m0s0 -->|"0.1"| m0s1
    m0s1 -->|"after 28 days"| m0s2
    m0s2 -->|"0.1"| m0s1
    m0dead(["dead"])
    m0s1 -.->|"3"| m0dead
  end
)text";
  CHECK(cw::to_mermaid(attacks(0.1, 3.0)) == expected);
}

TEST_CASE("Each cause's page has its current diagram") {
  for (const cw::Cause& cause : cw::select_causes(cw::example_inputs())) {
    check_mentions(contents(CAUSEWAY_SOURCE_DIR "/docs/causes/" + cause.facts.name + ".md"), {cw::to_mermaid(cause)});
  }
}

enum class Tumour { hidden, surgery, treated };

cw::Cause tumour() {
  using enum Tumour;
  cw::Model model(
      "tumour", cw::state<hidden>("hidden").birth_prevalence(1), cw::state<surgery>("surgery"),
      cw::state<treated>("treated").excess_mortality(cw::since_entry::weibull({.shape = 2, .scale = 5_years}) * 0.5),
      cw::scheduled<hidden, surgery>(cw::every(5_years, 25, 65), 0.7).same_people("keen"),
      cw::at_once<surgery, treated, cw::death>(0.98, 0.02), cw::at_rate<treated, hidden>(0.1));
  model.transitions.push_back({.from = 2, .to = 0, .rate = 0.01, .balancing = true});
  return {{"tumour"}, 0.0, {model}};
}

TEST_CASE("A diagram shows every kind of row") {
  const std::string expected = R"text(flowchart LR
  subgraph m0["tumour"]
    direction LR
    m0s0("hidden")
    m0s1{{"surgery"}}
    m0s2("treated")
    m0s1 -->|"at once, proportion 0.98"| m0s2
    m0s2 -->|"0.1"| m0s0
    m0s2 -.-x|"balancing flow"| m0s0
    m0s0 ==>|"every 5 years from age 25 to 65, probability 0.7, the same people"| m0s1
    m0dead(["dead"])
    m0s1 -.->|"at once, proportion 0.02"| m0dead
    m0born(["born"])
    m0born -.->|"birth prevalence 1"| m0s0
    m0s2 -.->|"Weibull(shape 2, scale 5 years) since entry * 0.5"| m0dead
  end
)text";
  CHECK(cw::to_mermaid(tumour()) == expected);
  check_mentions(cw::to_dot(tumour()),
                 {"m0s1 [label=\"surgery\", shape=hexagon", "m0s2 -> m0s0 [label=\"balancing flow\", style=dotted",
                  "the same people\", style=bold]", "m0born -> m0s0"});
}

cw::Options linked() {
  const cw::StateName ill{"illness", "ill"};
  return {
      .simulants = 10,
      .scales = {{cw::transition({"illness", "well"}, ill), 0.5}},
      .links = {{ill, cw::transition(Tumour::treated, Tumour::hidden), 2}, {ill, cw::background_mortality(), 3, false}},
      .schedules = {cw::scheduled(cw::transition(ill, {"illness", "well"}), cw::at_ages({12}))}};
}

TEST_CASE("A diagram of several causes shows what acts on them from outside") {
  const std::vector causes{illness(0.1), tumour()};
  check_mentions(cw::to_mermaid(causes, linked()),
                 {R"(m0s0 -->|"0.1, times 0.5"| m0s1)", R"(m0s1 ==>|"at age 12"| m0s0)",
                  R"(m0s1 -.-o|"relative risk 2 on treated to hidden"| m1s2)",
                  R"(m0s1 -.-o|"relative risk 3, uncorrected"| other)"});
  check_mentions(cw::to_dot(causes, linked()),
                 {"m0s1 -> m1s2 [label=\"relative risk 2 on", "other [label=\"death from other causes\""});

  const cw::Results results =
      cw::expect({.simulants = 10}, cohort(), {illness(0.1), illness(0.1, 0.0, 0.0, 0.0, "tumour")}, 1_years);
  check_mentions(cw::to_html({{linked()}, causes, {{results}}}),
                 {"state instant", "arrow balancing", "arrow scheduled", "born in hidden", "at age 12",
                  "0.1, relative risk 2 from illness:ill", "relative risk 3, uncorrected on deaths from other causes"});

  cw::Study study{{}, causes, {{results}}};
  study.scenarios = {{.name = "baseline", .links = linked().links},
                     {"jab", linked().scales, {}, linked().schedules, linked().links}};
  check_mentions(cw::to_html(study),
                 {"at age 12, in jab<", "0.1, times 0.5 in jab<", "0.1, relative risk 2 from illness:ill<"});
}

TEST_CASE("A diagram refuses names that it cannot place") {
  const auto refused = [](const std::vector<cw::Cause>& causes, const cw::Options& options, std::string_view why) {
    check_refused([&] { cw::to_dot(causes, options); }, {why});
  };
  refused({tumour()}, linked(), "no model \"illness\"");
  refused({illness(0.1), tumour(), tumour()}, linked(), "tumour and tumour use the same enum");
  refused({tumour()}, {.scales = {{cw::excess_mortality(Tumour::surgery), 2}}}, "no such rate out of tumour:surgery");
  refused({tumour()}, {.schedules = {cw::scheduled(cw::excess_mortality(Tumour::hidden), cw::at_ages({1}))}},
          "not between two states");
}

TEST_CASE("Mermaid reads no name as Markdown") {
  const auto written = [](const std::string& name) {
    const std::string text = cw::to_mermaid(illness(0.1, 0.0, 0.0, 0.0, name));
    const std::size_t start = text.find('"') + 1;
    return text.substr(start, text.find('"', start) - start);
  };
  CHECK(written("a*b*c") == "a#42;b#42;c");
  CHECK(written("_a_ __b") == "#95;a#95; #95;#95;b");
  CHECK(written("1. x") + written("1) x") + written("- x") == "1#46; x1#41; x#45; x");
  CHECK(written("~~a~~ www.b@c") == "#126;#126;a#126;#126; www#46;b#64;c");
  CHECK(written("a_1 * (1 - b_2) * 0.5") == "a_1 * (1 - b_2) * 0.5");
}

}  // namespace diagram_test

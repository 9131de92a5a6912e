// Writes a sketch in a diagram language, with users' names as nothing but text.
#pragma once

#include <causeway/core/detail/escape.hpp>
#include <causeway/reporting/detail/sketch.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <utility>

namespace causeway::detail {

/// Whether a letter could start HTML, Markdown or Mermaid's own syntax where it stands. Some releases of Mermaid 11
/// read every label as Markdown. Formulas and names such as `a_1 * 0.5` are safe, and stay readable in the diagram's
/// text.
inline bool is_mermaid_markup(std::string_view text, std::size_t at) {
  const auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
  const auto in_word = [&](char letter) {
    return is_digit(letter) || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
  };
  const char letter = text[at];
  const char before = at > 0 ? text[at - 1] : '\0';
  const char after = at + 1 < text.size() ? text[at + 1] : '\0';
  if (static_cast<unsigned char>(letter) < 0x20) return true;
  if (at == 0 && std::string_view(" -+").find(letter) != std::string_view::npos) return true;
  switch (letter) {
    case '*':
      return before != ' ' || after != ' ';
    case '_':
      return !in_word(before) || !in_word(after);
    case '.':
      return !is_digit(before) || !is_digit(after);
    case ')':
      return text.find_first_not_of("0123456789") == at;
    default:
      return std::string_view("\"#&<>`|%\\[]{}$:;~@").find(letter) != std::string_view::npos;
  }
}

inline std::string mermaid_text(std::string_view name) {
  const std::string text = name.empty() ? " " : valid_utf8(name);
  std::string quoted = "\"";
  for (std::size_t at = 0; at < text.size(); ++at)
    quoted += is_mermaid_markup(text, at) ? fmt::format("#{};", static_cast<int>(text[at])) : std::string(1, text[at]);
  return quoted + '"';
}

inline std::string dot_text(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : valid_utf8(text)) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += static_cast<unsigned char>(letter) < 0x20 ? ' ' : letter;
    if (letter == '&') quoted += "amp;";
  }
  return quoted + '"';
}

/// A diagram language, as format strings. Nodes are named by number, so that users' names appear only in labels.
struct Dialect {
  std::string (*quote)(std::string_view);
  std::string_view start, model, model_end, end;  ///< `model` takes a number and a label.
  std::string_view state, instant, outside;       ///< Nodes, which take a name and a label.
  std::array<std::string_view, 5> arrows;         ///< By kind; they take two names and a label.
  std::string_view link;                          ///< Likewise.
  std::string_view risk;                          ///< A node.
  std::string_view correlation;                   ///< A line with no direction.
};

inline std::string draw_diagram(const Sketch& sketch, const Dialect& dialect) {
  using Kind = SketchArrow::Kind;
  std::string text(dialect.start);
  const auto node = [&](std::string_view pattern, const std::string& name, std::string_view label) {
    text += fmt::format(fmt::runtime(pattern), name, dialect.quote(label));
  };
  const auto edge = [&](std::string_view pattern, const std::string& from, const std::string& to,
                        std::string_view label) {
    text += fmt::format(fmt::runtime(pattern), from, to, dialect.quote(label));
  };
  const auto state = [](std::size_t model, std::size_t index) { return fmt::format("m{}s{}", model, index); };
  for (std::size_t index = 0; index < sketch.models.size(); ++index) {
    const ModelSketch& model = sketch.models[index];
    node(dialect.model, std::to_string(index), model.model->name);
    for (std::size_t at = 0; at < model.model->states.size(); ++at)
      node(model.is_instant(at) ? dialect.instant : dialect.state, state(index, at), model.model->states[at].name);
    const std::string dead = fmt::format("m{}dead", index);
    const std::string born = fmt::format("m{}born", index);
    bool has_dead = false;
    bool has_born = false;
    for (const SketchArrow& arrow : model.arrows) {
      if (arrow.kind == Kind::death && !std::exchange(has_dead, true)) node(dialect.outside, dead, "dead");
      if (arrow.kind == Kind::birth && !std::exchange(has_born, true)) node(dialect.outside, born, "born");
      edge(dialect.arrows.at(static_cast<std::size_t>(arrow.kind)),
           arrow.kind == Kind::birth ? born : state(index, arrow.from),
           arrow.kind == Kind::death ? dead : state(index, arrow.to), arrow.label);
    }
    text += dialect.model_end;
  }
  // These nodes are declared where they are first needed.
  std::set<std::string> declared;
  const auto outside = [&](std::string name, std::string_view label) {
    if (declared.insert(name).second) node(dialect.outside, name, label);
    return name;
  };
  const auto source_of = [&](const std::optional<SketchPlace>& arrow) {
    return arrow ? state(arrow->model, sketch.models[arrow->model].arrows[arrow->index].from)
                 : outside("other", "death from other causes");
  };
  for (const SketchLink& link : sketch.links)
    edge(dialect.link, state(link.state.model, link.state.index), source_of(link.arrow), sketch.label(link, false));

  const auto risk = [&](const std::string& name) { return fmt::format("r{}", find_named(sketch.risks, name, "risk")); };
  for (const Risk& one : sketch.risks) node(dialect.risk, risk(one.name), describe(one));
  for (const Correlation& pair : sketch.correlations)
    edge(dialect.correlation, risk(pair.first), risk(pair.second), fmt::format("correlation {}", pair.value));
  for (const SketchEffect& effect : sketch.effects) {
    const std::string to = source_of(effect.arrow);
    const std::string label = sketch.label({{}, effect.arrow, effect.size, ""}, false);
    if (effect.risks.empty()) edge(dialect.link, outside("everyone", "everyone"), to, label);
    for (const std::string& name : effect.risks) edge(dialect.link, risk(name), to, label);
  }
  for (const SketchChange& change : sketch.changes) {
    edge(dialect.link, change.state ? state(change.state->model, change.state->index) : outside("everyone", "everyone"),
         risk(change.risk), change.label);
  }
  return text + std::string(dialect.end);
}

inline constexpr Dialect mermaid_dialect{mermaid_text,
                                         "flowchart LR\n",
                                         "  subgraph m{}[{}]\n    direction LR\n",
                                         "  end\n",
                                         "",
                                         "    {}({})\n",
                                         "    {}{{{{{}}}}}\n",
                                         "    {}([{}])\n",
                                         {"    {0} -->|{2}| {1}\n", "    {0} ==>|{2}| {1}\n", "    {0} -.-x|{2}| {1}\n",
                                          "    {0} -.->|{2}| {1}\n", "    {0} -.->|{2}| {1}\n"},
                                         "  {0} -.-o|{2}| {1}\n",
                                         "  {}[/{}/]\n",
                                         "  {0} -.-|{2}| {1}\n"};

inline constexpr Dialect dot_dialect{
    dot_text,
    "digraph {\n  rankdir=LR\n  node [shape=box, style=rounded]\n",
    "  subgraph cluster_{} {{\n    label={}\n",
    "  }\n",
    "}\n",
    "    {} [label={}]\n",
    "    {} [label={}, shape=hexagon, style=solid]\n",
    "    {} [label={}, shape=ellipse]\n",
    {"    {} -> {} [label={}]\n", "    {} -> {} [label={}, style=bold]\n",
     "    {} -> {} [label={}, style=dotted, color=orangered]\n", "    {} -> {} [label={}, style=dashed]\n",
     "    {} -> {} [label={}, style=dashed]\n"},
    "  {} -> {} [label={}, style=dotted, arrowhead=dot]\n",
    "  {} [label={}, shape=parallelogram, style=solid]\n",
    "  {} -> {} [label={}, style=dotted, dir=none]\n"};

}  // namespace causeway::detail

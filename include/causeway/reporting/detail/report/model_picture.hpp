// Draws a model for the report, as SVG that needs no script.
#pragma once

#include <causeway/core/detail/escape.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/reporting/detail/sketch.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// A model's states in a row, with numbered arrows and a key: formulas are too long to sit on the arrows. An arrow to
/// the next state is straight, other moves pass overhead, and deaths, births and links hang below.
class ModelPicture {
 public:
  ModelPicture(const Sketch& sketch, std::size_t model)
      : model_(sketch.models[model]), boxes_(model_.model->states.size()) {
    constexpr std::array<const char*, 5> styles{"", " scheduled", " balancing", " death", " death"};
    for (const SketchArrow& arrow : model_.arrows) {
      const char* end = arrow.kind == SketchArrow::Kind::death   ? "dead"
                        : arrow.kind == SketchArrow::Kind::birth ? "born"
                                                                 : "";
      lines_.push_back({arrow.from, arrow.to, styles.at(static_cast<std::size_t>(arrow.kind)), end, model_.route(arrow),
                        arrow.label});
    }
    for (const SketchLink& link : sketch.links) {
      const Model& source = *sketch.models[link.state.model].model;
      const std::size_t state = link.state.index;
      if (link.state.model == model)
        lines_.push_back(
            {state, state, " link", "link", "while in " + source.states[state].name, sketch.label(link, true)});
      if (link.arrow && link.arrow->model == model)
        lines_[link.arrow->index].label +=
            fmt::format(", {} from {}:{}{}", link.risk, source.name, source.states[state].name, link.scope);
    }
    for (const SketchEffect& effect : sketch.effects) {
      if (effect.arrow && effect.arrow->model == model) lines_[effect.arrow->index].label += ", " + effect.size;
    }
    choose_routes();
    place_boxes();
  }

  [[nodiscard]] std::string html() const {
    std::string shapes;
    std::string tags;
    std::string key;
    double top = -half_height - 4;
    double bottom = half_height + 4;
    for (std::size_t state = 0; state < boxes_.size(); ++state) {
      const Interval& across = boxes_[state].across;
      shapes += fmt::format(
          R"(<rect class="state{}" x="{:.0f}" y="{}" width="{:.0f}" height="{}" rx="8"/><text x="{:.0f}" y="5">{}</text>)",
          model_.is_instant(state) ? " instant" : "", across.start, -half_height, across.end - across.start,
          2 * half_height, (across.start + across.end) / 2, html_text(model_.model->states[state].name));
    }
    for (std::size_t index = 0; index < lines_.size(); ++index) {
      const Line& line = lines_[index];
      const Drawn drawn = draw(index);
      shapes += fmt::format(R"(<path class="arrow{}" d="{}"/>)", line.style, drawn.path);
      tags += fmt::format(
          R"(<circle class="tag" cx="{0:.0f}" cy="{1:.0f}" r="9"/><text class="number" x="{0:.0f}" y="{2:.0f}">{3}</text>)",
          drawn.x, drawn.y, drawn.y + 4, index + 1);
      key += fmt::format("<li>{}: <code>{}</code></li>", html_text(line.route), html_text(line.label));
      top = (std::min)(top, drawn.y - 12);
      if (line.end.empty()) continue;
      shapes += fmt::format(R"(<text class="dead" x="{:.0f}" y="84">{}</text>)", drawn.x, line.end);
      bottom = 90;
    }
    return fmt::format(
        R"(<div class="model"><svg role="img" aria-label="State diagram of {0}" width="{1:.0f}" viewBox="0 {2:.0f} {1:.0f} {3:.0f}">{4}{5}</svg><ol>{6}</ol></div>)",
        html_text(model_.model->name), boxes_.empty() ? 0 : boxes_.back().across.end + 4, top, bottom - top, shapes,
        tags, key);
  }

 private:
  static constexpr double half_height = 19;

  struct Line {
    std::size_t from;
    std::size_t to;
    std::string_view style;
    std::string_view end;  ///< The word at the foot of a line that hangs below.
    std::string route;
    std::string label;
    int level = 0;  ///< Of a line that passes overhead, from 1.

    [[nodiscard]] std::size_t left() const { return (std::min)(from, to); }
    [[nodiscard]] std::size_t right() const { return (std::max)(from, to); }
  };

  struct Box {
    Interval across{};
    std::vector<std::size_t> above{};  ///< The lines that meet its top, from the left.
    std::vector<std::size_t> below{};
    bool joined = false;  ///< A straight line leads to the next box.
  };

  struct Drawn {
    std::string path;
    double x;  ///< Of its number.
    double y;
  };

  /// Short lines take the low levels, and the outer places on a box, so that few cross.
  void choose_routes() {
    std::vector<std::size_t> overhead;
    for (std::size_t index = 0; index < lines_.size(); ++index) {
      const Line& line = lines_[index];
      if (!line.end.empty()) {
        boxes_.at(line.from).below.push_back(index);
      } else if (line.to != line.from + 1 || std::exchange(boxes_.at(line.from).joined, true)) {
        overhead.push_back(index);
      }
    }
    std::stable_sort(overhead.begin(), overhead.end(), [&](std::size_t a, std::size_t b) {
      return lines_[a].right() - lines_[a].left() < lines_[b].right() - lines_[b].left();
    });
    for (const std::size_t index : overhead) {
      Line& line = lines_[index];
      int level = 1;
      for (const Line& other : lines_) {
        if (other.left() < line.right() && line.left() < other.right()) level = (std::max)(level, other.level + 1);
      }
      line.level = level;
      boxes_.at(line.right()).above.push_back(index);
    }
    for (auto index = overhead.rbegin(); index != overhead.rend(); ++index)
      boxes_[lines_[*index].left()].above.push_back(*index);
  }

  void place_boxes() {
    double left = 4;
    for (std::size_t state = 0; state < boxes_.size(); ++state) {
      Box& box = boxes_[state];
      const std::size_t width = (std::max)({std::size_t{96}, 8 * model_.model->states[state].name.size() + 24,
                                            20 * box.above.size(), 40 * box.below.size()});
      box.across = {left, left + static_cast<double>(width)};
      left = box.across.end + 64;
    }
  }

  static double port(const Box& box, const std::vector<std::size_t>& lines, std::size_t line) {
    const auto place = static_cast<double>(index_of(lines, line));
    return box.across.start + (box.across.end - box.across.start) * (place + 0.5) / static_cast<double>(lines.size());
  }

  [[nodiscard]] Drawn draw(std::size_t index) const {
    const Line& line = lines_[index];
    const Box& from = boxes_[line.from];
    const Box& to = boxes_[line.to];
    if (!line.end.empty()) {
      const double x = port(from, from.below, index);
      if (line.end == "born") return {fmt::format("M{:.0f} 70V{}", x, half_height + 2), x, 50};
      return {fmt::format("M{:.0f} {}V68", x, half_height), x, 39};
    }
    if (line.level == 0)
      return {fmt::format("M{:.0f} 0H{:.0f}", from.across.end, to.across.start - 2),
              (from.across.end + to.across.start) / 2 - 4, 0};
    const double start = port(from, from.above, index);
    const double end = port(to, to.above, index);
    const double y = -half_height - 4 - 21.0 * line.level;
    const double turn = end > start ? 8 : -8;
    return {fmt::format("M{0:.0f} {1}V{2}q0 -8 {3} -8H{4:.0f}q{3} 0 {3} 8V{5}", start, -half_height, y + 8, turn,
                        end - turn, -half_height - 2),
            (start + end) / 2, y};
  }

  const ModelSketch& model_;
  std::vector<Box> boxes_;
  std::vector<Line> lines_;
};

}  // namespace causeway::detail

// The locations that files name, and the choice of one.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/reading/detail/text/numbers.hpp>
#include <causeway/reading/detail/text/text.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace causeway::detail {

/// The locations that rows name, by GBD id, by name or by both, and the choice of one of them.
class LocationIndex {
 public:
  /// The index of rows that name no location. They hold wherever is chosen.
  static constexpr std::uint32_t anywhere = 0;

  /// What a location's rows are good for.
  enum class Use : std::uint8_t { nothing, causes_beyond, default_run };

  struct Choice {
    std::vector<bool> chosen{true};  ///< By index.
    std::string label{};             ///< Empty if no row names a location.
    Use use = Use::nothing;
    std::set<std::string> passed_over{};  ///< Others that would do as well but for their rows.
  };

  explicit LocationIndex(std::optional<std::string> wanted = {}) : wanted_(std::move(wanted)) {}

  std::uint32_t add(std::string_view id, std::string_view name, const InputFile& file) {
    key_.assign(id).append(1, '\0').append(name);
    std::uint32_t index = anywhere;
    if (key_.size() > 1) {
      const auto [entry, is_new] = indices_.try_emplace(key_, static_cast<std::uint32_t>(spellings_.size() + 1));
      if (is_new) add_spelling(id, name);
      index = entry->second;
    }
    if (latest_ != std::pair(&file, index)) in_files_.insert(latest_ = {&file, index});
    return index;
  }

  /// Records what a row is good for, and says whether it may be wanted. If not, it need not be kept.
  bool use(std::uint32_t index, Use row_use) {
    if (index == anywhere) return true;
    Spelling& spelling = spellings_[index - 1];
    spelling.use = (std::max)(spelling.use, row_use);
    return !spelling.is_elsewhere;
  }

  [[nodiscard]] const std::optional<std::string>& wanted() const { return wanted_; }

  /// Whether a file has rows, and all are for other locations than the chosen one.
  [[nodiscard]] bool is_elsewhere(const InputFile& file, const Choice& choice) const {
    const auto first = in_files_.lower_bound({&file, 0});
    const auto last = in_files_.upper_bound({&file, ~std::uint32_t{0}});
    return first != last && std::none_of(first, last, [&](const auto& entry) { return choice.chosen[entry.second]; });
  }

  /// The location wanted, or else the only one there is. One whose rows are of less use than another's does not count.
  [[nodiscard]] Choice choose() const {
    Choice choice;
    if (spellings_.empty()) return choice;
    const std::vector<std::string> identities = identify();
    const std::string folded = folded_label(wanted_.value_or(""));
    std::set<std::string> matches;
    for (std::size_t index = 0; index < spellings_.size(); ++index) {
      const Spelling& spelling = spellings_[index];
      const bool named = !folded.empty() && (spelling.id == folded || folded_label(spelling.name) == folded);
      if (!wanted_ || named) matches.insert(identities[index]);
    }
    if (matches.empty()) {
      const auto all = labels(identities, {identities.begin(), identities.end()});
      fail("the inputs have no location {}; the nearest is {}. They hold {}.", in_quotes(wanted_.value_or("")),
           nearest_spelling('"' + folded + '"', all), first_few(all, most_listed));
    }
    std::set<std::string> best;
    for (std::size_t index = 0; index < spellings_.size(); ++index) {
      if (!matches.contains(identities[index]) || spellings_[index].use < choice.use) continue;
      if (std::exchange(choice.use, spellings_[index].use) < spellings_[index].use) best.clear();
      best.insert(identities[index]);
    }
    if (best.size() > 1 && choice.use != Use::nothing) {
      fail(
          "the inputs hold {} locations{}: {}. Choose one by {} with --location, or ReadOptions::location. "
          "If two are spellings of one place, join them with --column 'THEIRS=OURS'.",
          matches.size(), wanted_ ? " of that name" : "", first_few(labels(identities, matches), most_listed),
          wanted_ ? "id" : "name or id");
    }
    for (const std::string& identity : identities) choice.chosen.push_back(best.contains(identity));
    choice.label = first_few(labels(identities, best), 3);
    std::erase_if(matches, [&](const std::string& identity) { return best.contains(identity); });
    choice.passed_over = labels(identities, matches);
    return choice;
  }

 private:
  static constexpr std::size_t most_listed = 250;

  struct Spelling {
    std::string id;
    std::string name;
    Use use = Use::nothing;
    bool is_elsewhere = false;
  };

  void add_spelling(std::string_view id, std::string_view name) {
    const auto number = parse_whole_number(id.empty() ? name : id);
    const bool named = !name.empty() && !(id.empty() && number);
    Spelling spelling{number ? std::to_string(*number) : std::string(id), named ? std::string(name) : ""};
    if (wanted_) {
      // A name and an id can be matched only once all files are read.
      const std::string folded = folded_label(*wanted_);
      spelling.is_elsewhere =
          is_all_digits(folded) ? number && spelling.id != folded : spelling.id.empty() && folded_label(name) != folded;
    }
    spellings_.push_back(std::move(spelling));
  }

  /// A text that is equal for spellings of one place. A name without an id takes it from rows that have both.
  [[nodiscard]] std::vector<std::string> identify() const {
    std::map<std::string, std::set<std::string>> ids_of_name;
    for (const auto& [id, name, best_use, unwanted] : spellings_) {
      if (!id.empty() && best_use != Use::nothing) ids_of_name[folded_label(name)].insert(id);
    }
    std::vector<std::string> identities;
    identities.reserve(spellings_.size());
    for (const auto& [id, name, best_use, unwanted] : spellings_) {
      const auto& ids = ids_of_name[folded_label(name)];
      identities.push_back(!id.empty() ? id : ids.size() == 1 ? *ids.begin() : "named " + folded_label(name));
    }
    return identities;
  }

  [[nodiscard]] std::set<std::string> labels(const std::vector<std::string>& identities,
                                             std::set<std::string> unlisted) const {
    std::set<std::string> found;
    for (std::size_t index = 0; index < spellings_.size(); ++index) {
      if (unlisted.erase(identities[index]) == 0) continue;
      const auto& [id, name, best_use, unwanted] = spellings_[index];
      found.insert(name.empty() ? "id " + id : in_quotes(name) + (id.empty() ? "" : " (id " + id + ")"));
    }
    return found;
  }

  std::optional<std::string> wanted_;
  std::set<std::pair<const InputFile*, std::uint32_t>> in_files_;
  std::pair<const InputFile*, std::uint32_t> latest_;
  std::string key_;
  std::unordered_map<std::string, std::uint32_t> indices_;
  std::vector<Spelling> spellings_;
};

}  // namespace causeway::detail

#include "report/network/report.hpp"

#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <map>
#include <numeric>

#include "report/network/figures.hpp"
#include "report/network/prose.hpp"
#include "report/result_page.hpp"

namespace oddsmith::report {
namespace {

constexpr std::size_t most_next = 10;
constexpr std::size_t most_own_columns = 12;
/// Past so many, the user's cells share one column, so that the table fits a sheet of paper.
constexpr std::size_t most_columns_apart = 4;

constexpr std::string_view style = R"(
:root { --plan: #0b62d6; }
body { overflow-wrap: break-word; print-color-adjust: exact; }
.verdict { font-size: 1.2rem; border-left: 4px solid var(--plan); padding-left: .8rem; }
svg text { font-size: 12px; text-anchor: middle; fill: var(--ink); }
figure { margin: .5rem 0; }
figcaption { font-weight: 600; }
.frame { --zoom: 1; overflow: auto; border: 1px solid var(--rule); }
#zoom3:checked ~ * .frame { --zoom: 3; max-height: 48rem; }
#zoom9:checked ~ * .frame { --zoom: 9; max-height: 48rem; }
.network { display: block; max-width: none; width: calc(100% * var(--zoom)); }
.network * { vector-effect: non-scaling-stroke; }
.network text { font-size: calc(12px / var(--zoom)); }
.node { transform-box: fill-box; transform-origin: center; scale: calc(.8 / var(--zoom) + .2); }
.network text { stroke: #fff; stroke-width: 3; paint-order: stroke; pointer-events: none; }
.edge { fill: none; stroke: #b4bcc8; stroke-width: .8; }
.arc { marker-end: url(#tip); }
marker { fill: #8792a2; }
.node { stroke: #5d6877; stroke-width: .5; }
.chosen { stroke: var(--plan); stroke-width: 2.5; stroke-linecap: round; }
.edge.chosen { stroke-width: 4; }
.key { white-space: nowrap; margin-right: .5rem; }
.swatch { display: inline-block; width: .9rem; height: .9rem; margin-right: .25rem;
          vertical-align: -.1rem; border: 1px solid var(--faint); border-radius: 50%; }
.side-by-side { display: flex; flex-wrap: wrap; gap: 0 2rem; }
.side-by-side section { flex: 1 1 24rem; min-width: 0; max-width: 38rem; }
.chart .up { text-anchor: end; }
.chart .title { text-anchor: start; }
.chart .grid { stroke: var(--rule); }
.chart polyline { fill: none; stroke: var(--plan); stroke-width: 2; }
.chart .before, .chart .bound { stroke: var(--faint); stroke-width: 1.5; stroke-dasharray: 5 3; }
.chart .band { fill: var(--plan); opacity: .18; }
.chart circle { fill: var(--plan); stroke: var(--plan); }
.chart .open { fill: #fff; }
@page { margin: 15mm; }
@media print {
  body { font-size: 10pt; margin: 0; max-width: none; }
  section, .frame { overflow: visible; }
  .frame { --zoom: 1 !important; max-height: none !important; }
  .zoom { display: none; }
  .side-by-side section { flex-basis: 45%; }
  h2, figcaption, .note:not(:last-child) { break-after: avoid; }
  figure, tr, .side-by-side section { break-inside: avoid; }
  .network { max-height: 105mm; }
}
)";

constexpr std::string_view zoom_buttons = R"(<span class="note zoom">Zoom</span>
<input class="zoom" type="radio" name="zoom" id="zoom1" checked><label class="zoom" for="zoom1">1×</label>
<input class="zoom" type="radio" name="zoom" id="zoom3"><label class="zoom" for="zoom3">3×</label>
<input class="zoom" type="radio" name="zoom" id="zoom9"><label class="zoom" for="zoom9">9×</label>
)";

std::string note(const std::string& html) { return "<p class=\"note\">" + html + "</p>\n"; }

std::string list_section(std::string_view heading, const std::vector<std::string>& items) {
  std::string html;
  for (const std::string& text : items) html += "<li>" + escape_html(text) + "</li>\n";
  return items.empty() ? "" : html_section(heading, "<ul>\n" + html + "</ul>\n");
}

std::string named(const Pick& pick) {
  std::string text;
  for (std::size_t end = 0; end < pick.nodes.size(); ++end) {
    text += (end > 0 ? " – " : "") + pick.nodes[end];
    if (!pick.labels[end].empty()) text += " (" + pick.labels[end] + ")";
  }
  return text;
}

class NetworkPage {
 public:
  NetworkPage(const NetworkResult& result, NetworkTask task, const Picture& picture)
      : result_(result),
        task_(task),
        picture_(picture),
        wording_(wording_of(task)),
        importance_(result.importance.empty() ? picture.importance : result.importance) {}

  [[nodiscard]] std::string html() const {
    const std::string file = std::filesystem::path(picture_.file).filename().string();
    Page page{fmt::format("{} {}", wording_.title, file), {}, {}, std::string(style)};
    page.body = "<p class=\"verdict\">" + escape_html(verdict(result_, task_, picture_)) +
                "</p>\n" + list_section("Assumptions", assumptions(result_, task_, picture_)) +
                plan() +
                table_section("Requirements", {"Requirement", "Reached", "Asked", ""},
                              requirement_rows(result_)) +
                table_section("Seed sets", {"Seeds"}, solution_rows(result_)) + maps() +
                "<div class=\"side-by-side\">\n" + distribution() + curve() + next_in_line() +
                comparison() + "</div>\n" +
                table_section("The solver's summary", {"", ""}, network_summary(result_, task_)) +
                list_section("How the file was read", result_.notes);
    return html_page(page);
  }

 private:
  [[nodiscard]] std::string worth_cell(double effect) const {
    return result_.importance_is_sampled ? amount_text(effect, 2) : amount_text(effect);
  }

  [[nodiscard]] std::string plan() const {
    if (result_.plan.empty()) return "";
    std::map<std::pair<std::uint64_t, std::string>, double> effects;
    for (const auto& [item, chosen, effect] : importance_) {
      if (chosen) effects[{item.row, item.nodes[0]}] = effect;
    }
    std::vector<std::string> own;
    for (const Picture::Cells& cells : picture_.cells) {
      for (const auto& [name, cell] : cells) {
        if (std::ranges::count(own, name) == 0) own.push_back(name);
      }
    }
    const bool are_apart = own.size() <= most_columns_apart;
    std::vector<std::string> header{result_.has_ends ? "Edge or node" : "Node"};
    if (result_.has_ends) header.emplace_back("Row");
    if (result_.has_upgrades) header.emplace_back("Upgrade");
    header.emplace_back("Cost");
    if (!effects.empty()) header.emplace_back("Worth");
    for (const std::string& name : are_apart ? own : std::vector<std::string>{"In your table"})
      header.push_back(name);
    const auto worth = [&](std::size_t place) {
      const auto found = effects.find({result_.plan[place].row, result_.plan[place].nodes[0]});
      return found == effects.end() ? 0 : found->second;
    };
    std::vector<std::size_t> places(result_.plan.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, std::greater(), worth);
    Rows rows;
    for (const std::size_t place : places) {
      const Pick& pick = result_.plan[place];
      const Picture::Cells cells =
          place < picture_.cells.size() ? picture_.cells[place] : Picture::Cells();
      std::vector<std::string>& row = rows.emplace_back(1, named(pick));
      if (result_.has_ends) row.push_back(pick.row > 0 ? std::to_string(pick.row) : "");
      if (result_.has_upgrades) row.push_back(pick.upgrade);
      row.push_back(amount_text(pick.cost, 10));
      if (!effects.empty()) row.push_back(worth_cell(worth(place)));
      row.resize(header.size());
      for (std::size_t index = 0; index < std::min(cells.size(), most_own_columns); ++index) {
        const auto& [name, cell] = cells[index];
        if (are_apart) *(row.end() - (own.end() - std::ranges::find(own, name))) = cell;
        if (!are_apart)
          row.back() += fmt::format("{}{}\u00A0{}", index > 0 ? "; " : "", name, cell);
      }
    }
    return table_section("The plan", header, std::move(rows)) +
           (effects.empty()
                ? ""
                : note(fmt::format(
                      "An item's worth is what the plan would lose without it, in {}{}. Items may "
                      "back each other up, or need each other, so the worths need not add up.",
                      task_ == NetworkTask::reliability ? "probability"
                                                        : escape_html(unit_of(picture_)),
                      result_.importance_is_sampled ? ", estimated roughly" : "")));
  }

  [[nodiscard]] std::string maps() const {
    const RiskScale scale(picture_);
    const std::vector<Picture::Point> points = lay_out(picture_);
    const bool has_before =
        !result_.plan.empty() && std::ranges::any_of(picture_.nodes, [](const Picture::Node& node) {
          return node.before > 0;
        });
    std::string html(zoom_buttons);
    if (result_.worth) html += note(fmt::format("Chance of {}: {}", wording_.risk, scale.legend()));
    for (const bool with_plan : {false, true}) {
      if (!with_plan && !has_before) continue;
      html += fmt::format("<figure>{}<div class=\"frame\">{}</div></figure>\n",
                          !has_before ? ""
                          : with_plan ? "<figcaption>After</figcaption>"
                                      : "<figcaption>Before</figcaption>",
                          network_svg(picture_, points, scale, with_plan));
    }
    std::string words = fmt::format("{} Point at a node for its name.", wording_.marks);
    if (result_.worth && result_.worth->sampled)
      words += " The colours are from samples, and rough where chances are small.";
    if (picture_.nodes.size() < result_.nodes || picture_.edges.size() < result_.edges) {
      words +=
          fmt::format(" Shown are {} of {} nodes and {} of {} edges, from the plan outwards.",
                      picture_.nodes.size(), result_.nodes, picture_.edges.size(), result_.edges);
    }
    return html_section("Map", html + note(words));
  }

  [[nodiscard]] std::string distribution() const {
    if (picture_.losses_before.empty() || picture_.losses_after.empty()) return "";
    std::array losses{picture_.losses_before, picture_.losses_after};
    // Seeds are about what they reach.
    for (std::size_t side = 0; side < 2 && task_ == NetworkTask::spread; ++side) {
      for (double& loss : losses[side]) loss = std::max(0.0, picture_.total - loss);
      std::ranges::reverse(losses[side]);
    }
    const bool is_reach = task_ == NetworkTask::spread || task_ == NetworkTask::block;
    return html_section(
        is_reach ? "How far it may reach" : "How large the loss may be",
        exceedance_svg(losses[0], losses[1],
                       fmt::format("{} {}", axis_unit(), is_reach ? "reached" : wording_.loss)) +
            note(fmt::format(
                "Dashed is without the plan, and blue with it, each from {} random worlds.",
                amount_text(static_cast<double>(losses[1].size()), 9))));
  }

  [[nodiscard]] std::string axis_unit() const {
    const std::string unit = unit_of(picture_);
    return unit.size() <= 30 ? unit : "weight";
  }

  /// Where most is reached anyway, the loss shows far more than the value does.
  [[nodiscard]] std::string curve() const {
    if (result_.curve.empty()) return "";
    std::vector<CurvePoint> points = result_.curve;
    const bool by_loss = task_ != NetworkTask::spread && task_ != NetworkTask::block;
    for (auto& [budget, best, bound] : points) {
      if (!by_loss) break;
      const auto lost = [&own = best](double value) {
        return std::max(0.0, own.loss - (value - own.value));
      };
      bound = lost(bound);
      if (best.sampled)
        std::tie(best.sampled->low, best.sampled->high) =
            std::pair(lost(best.sampled->high), lost(best.sampled->low));
      best.value = best.loss;
    }
    const std::string of =
        task_ == NetworkTask::reliability
            ? "chance of not being connected"
            : fmt::format("{} {} {}", picture_.tail < 1 ? "in the worst cases," : "expected",
                          axis_unit(), by_loss ? wording_.loss : "reached");
    return html_section(
        "What each budget buys",
        curve_svg(points, of) +
            note("A filled point is proved to be the best. A hollow one is the best that a short "
                 "search found, with a band for its interval if it is sampled. No plan passes the "
                 "dashed line. A budget has no point if no plan was found that does what is "
                 "asked."));
  }

  [[nodiscard]] std::string next_in_line() const {
    Rows rows;
    for (const auto& [item, chosen, effect] : importance_) {
      if (chosen || effect <= 0 || rows.size() == most_next) continue;
      rows.push_back({named(item) + (item.upgrade.empty() ? "" : ": " + item.upgrade),
                      amount_text(item.cost, 10), worth_cell(effect)});
    }
    return table_section("What would come next", {"Choice", "Cost", "Would add"}, std::move(rows));
  }

  [[nodiscard]] std::string lead_over(const Worth& own, const Worth& rival) const {
    const double lead = task_ == NetworkTask::block ? rival.value - own.value
                        : own.loss < own.value      ? rival.loss - own.loss
                                                    : own.value - rival.value;
    if (std::abs(lead) <= 1e-9 * std::min(own.value, own.loss)) return "none";
    const bool overlap = own.sampled && rival.sampled && own.sampled->low <= rival.sampled->high &&
                         rival.sampled->low <= own.sampled->high;
    return fmt::format("{:+.4g}{}", lead, overlap ? ", within sampling error" : "");
  }

  [[nodiscard]] std::string comparison() const {
    if (picture_.rivals.empty() || !result_.worth) return "";
    const Worth& own = *result_.worth;
    Rows rows{{"This plan", amount_text(own.value, 7), ""}};
    bool has_greedy = false;
    for (const auto& [name, worth] : picture_.rivals) {
      rows.push_back({name, amount_text(worth.value, 7), lead_over(own, worth)});
      has_greedy |= name == "Greedy";
    }
    const std::string greedy = has_greedy
                                   ? "Greedy takes, again and again, what adds most for its cost."
                                   : "There was no time for a greedy plan.";
    return html_section("Other ways to spend the budget",
                        html_table({"Plan", "Value", "Lead of this plan"}, rows) +
                            note(greedy + " By degree takes the nodes, or the edges between the "
                                          "nodes, with the most neighbours."));
  }

  const NetworkResult& result_;
  NetworkTask task_;
  const Picture& picture_;
  const Wording& wording_;
  const std::vector<Importance>& importance_;
};

}  // namespace

std::string network_html(const NetworkResult& result, NetworkTask task, const Picture& picture) {
  return NetworkPage(result, task, picture).html();
}

}  // namespace oddsmith::report

#include "report/network/report.hpp"

#include <fmt/core.h>

#include <array>
#include <filesystem>

#include "report/network/figures.hpp"
#include "report/result_page.hpp"

namespace oddsmith::report {
namespace {

constexpr std::string_view style = R"(
svg text { font-size: 12px; text-anchor: middle; fill: var(--ink); }
.frame { --zoom: 1; overflow: auto; max-height: 48rem; border: 1px solid var(--rule); }
#zoom3:checked ~ .frame { --zoom: 3; }
#zoom9:checked ~ .frame { --zoom: 9; }
.network { display: block; max-width: none; width: calc(100% * var(--zoom)); }
.network * { vector-effect: non-scaling-stroke; }
.network text { font-size: calc(12px / var(--zoom)); }
.node { transform-box: fill-box; transform-origin: center; scale: calc(.8 / var(--zoom) + .2); }
.network text { stroke: #fff; stroke-width: 3; paint-order: stroke; pointer-events: none; }
.edge { fill: none; stroke: #a9b2bf; stroke-width: .9; }
.arc { marker-end: url(#tip); }
marker { fill: #8792a2; }
.node { stroke: #5d6877; stroke-width: .6; }
.chosen { stroke: var(--accent); stroke-width: 3; stroke-linecap: round; }
.edge.chosen { stroke-width: 4; }
.scale { display: inline-block; width: 7rem; height: .7rem; }
.side-by-side { display: flex; flex-wrap: wrap; gap: 0 2rem; }
.side-by-side section { flex: 1 1 24rem; max-width: 38rem; }
.side-by-side td { white-space: nowrap; }
.curve .up { text-anchor: end; }
.curve .grid { stroke: var(--rule); }
.curve polyline { fill: none; stroke: var(--accent); stroke-width: 2; }
.curve circle { fill: var(--accent); stroke: var(--accent); }
.curve .open { fill: #fff; }
)";

constexpr std::string_view zoom_buttons = R"(<span class="note">Zoom</span>
<input type="radio" name="zoom" id="zoom1" checked><label for="zoom1">1×</label>
<input type="radio" name="zoom" id="zoom3"><label for="zoom3">3×</label>
<input type="radio" name="zoom" id="zoom9"><label for="zoom9">9×</label>
)";

struct Wording {
  const char* title;
  const char* marks;
};
constexpr std::array<Wording, 4> wordings{{
    {"Seeds for", "Ringed nodes are the seeds."},
    {"Edges to reinforce in", "Thick edges are reinforced, and squares are sources."},
    {"Edges to keep in", "Thick edges are kept, and squares are the ends of pairs."},
    {"Frequent seed sets of", "Ringed nodes are in some set."},
}};

std::string note(const std::string& html) { return "<p class=\"note\">" + html + "</p>\n"; }

std::string legend(const NetworkResult& result, const Picture& picture, const Wording& wording) {
  std::string html = wording.marks;
  if (result.worth) {
    html += fmt::format(
        R"html( Chance of being reached: 0 <span class="scale" style="background: linear-gradient(90deg, {}, {}, {})"></span> 1.)html",
        chance_colour(0), chance_colour(0.5), chance_colour(1));
  }
  html += " Point at a node for its name.";
  if (picture.nodes.size() < result.nodes || picture.edges.size() < result.edges) {
    html += fmt::format(" Shown are {} of {} nodes and {} of {} edges, from the plan outwards.",
                        picture.nodes.size(), result.nodes, picture.edges.size(), result.edges);
  }
  return note(html);
}

std::string gain_text(const Worth& own, const Worth& rival) {
  const double gain = own.loss < own.value ? rival.loss - own.loss : own.value - rival.value;
  if (std::abs(gain) <= 1e-9 * std::min(own.value, own.loss)) return "none";
  std::string text = fmt::format("{:+.4g}", gain);
  if (rival.value > 0) text += fmt::format(" ({:+.3g}%)", 100 * gain / rival.value);
  const bool overlap = own.sampled && rival.sampled && own.sampled->low <= rival.sampled->high &&
                       rival.sampled->low <= own.sampled->high;
  return overlap ? text + ", within sampling error" : text;
}

std::string comparison(const Worth& own, const Picture& picture) {
  if (picture.rivals.empty()) return "";
  Rows rows{{"This plan", worth_text(own), ""}};
  bool has_greedy = false;
  for (const auto& [name, worth] : picture.rivals) {
    rows.push_back({name, worth_text(worth), gain_text(own, worth)});
    has_greedy |= name == "Greedy";
  }
  const std::string greedy = has_greedy
                                 ? "Greedy takes, again and again, what adds most for its cost."
                                 : "There was no time for a greedy plan.";
  return html_section("Other ways to spend the budget",
                      html_table({"Plan", "Value", "Gain of this plan"}, rows) +
                          note(greedy + " By degree takes the nodes, or the edges between the "
                                        "nodes, with the most neighbours."));
}

}  // namespace

std::string network_html(const NetworkResult& result, NetworkTask task, const Picture& picture) {
  const Wording& wording = wordings[static_cast<std::size_t>(task)];
  const std::string file = std::filesystem::path(picture.file).filename().string();
  Page page = summary_page(fmt::format("{} {}", wording.title, file), network_summary(result));
  page.style = style;
  page.body =
      html_section("Network", fmt::format("{}<div class=\"frame\">{}</div>\n{}", zoom_buttons,
                                          network_svg(picture), legend(result, picture, wording)));
  page.body += "<div class=\"side-by-side\">\n";
  if (!result.curve.empty()) {
    page.body +=
        html_section("Best value by budget",
                     curve_svg(result.curve) + note("A filled point is proved to be the best."));
  }
  if (result.worth) page.body += comparison(*result.worth, picture);
  page.body += "</div>\n";
  const Rows plan = plan_rows(result, task);
  page.body += table_section("Plan", plan[0], {plan.begin() + 1, plan.end()});
  page.body += table_section("Seed sets", {"Seeds"}, solution_rows(result));
  std::string notes;
  for (const std::string& text : result.notes) notes += "<li>" + escape_html(text) + "</li>\n";
  if (!notes.empty())
    page.body += html_section("How the file was read", "<ul>\n" + notes + "</ul>\n");
  return html_page(page);
}

}  // namespace oddsmith::report

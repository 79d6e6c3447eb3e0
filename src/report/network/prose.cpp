#include "report/network/prose.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "read/problem/scenarios.hpp"
#include "read/table/text.hpp"
#include "report/network/figures.hpp"

namespace oddsmith::report {
namespace {

std::string bought(const NetworkResult& result) {
  const auto nodes = static_cast<std::size_t>(std::ranges::count(result.plan, 0, &Pick::row));
  std::vector<std::string> parts;
  if (nodes < result.plan.size())
    parts.push_back(network::counted(result.plan.size() - nodes, "edge"));
  if (nodes > 0) parts.push_back(network::counted(nodes, "node"));
  return fmt::format("{}", fmt::join(parts, " and "));
}

std::string change(const Worth& worth, const Gain& gain, NetworkTask task, const Picture& picture) {
  const bool by_value = task == NetworkTask::block || task == NetworkTask::spread;
  const double after = by_value ? worth.value : worth.loss;
  const double before = by_value ? gain.baseline : worth.loss + gain.value;
  // Enough digits to show the difference.
  const int digits =
      gain.value > 0
          ? std::clamp(static_cast<int>(std::log10(std::max(before, after) / gain.value)) + 3, 3,
                       10)
          : 4;
  const char* about = worth.sampled ? "about " : "";
  if (task == NetworkTask::reliability) {
    return fmt::format(
        "lowers the chance that the terminals are not all connected from {0}{1}% to {0}{2}%", about,
        amount_text(100 * before, digits), amount_text(100 * after, digits));
  }
  const std::string mean =
      picture.tail < 1 ? fmt::format("mean {} in the worst {} of cases",
                                     by_value ? "reach" : "loss", percent_text(picture.tail))
                       : fmt::format("expected {}", by_value ? "reach" : "loss");
  return fmt::format("{0} the {1} from {7}{2} to {6}{3} of {4} {5}",
                     task == NetworkTask::spread ? "raises" : "lowers", mean,
                     amount_text(before, digits), amount_text(after, digits),
                     amount_text(picture.total, 6), unit_of(picture), about,
                     before > 0 ? about : "");
}

/// The plans that a proof or a bound speaks of.
std::string rival_plan(const NetworkResult& result, const NetworkCase::Stated& stated) {
  const auto is_requirement = [](const ConstraintResult& each) {
    return each.name.starts_with("require");
  };
  return fmt::format("{}plan{}", stated.forced + stated.forbidden > 0 ? "allowed " : "",
                     std::ranges::any_of(result.constraints, is_requirement)
                         ? " that meets the requirements"
                         : "");
}

std::string certainty(const NetworkResult& result, const Gain& gain, const std::string& plan) {
  const bool seeks_cheapest =
      std::ranges::count(result.constraints, "value", &ConstraintResult::name) > 0;
  const std::string confidence =
      result.sampled ? fmt::format("with {} confidence ", percent_text(result.sampled->confidence))
                     : "";
  const std::string figures =
      gain.sampled ? fmt::format("{}the difference is between {} and {}", confidence,
                                 amount_text(gain.sampled->low), amount_text(gain.sampled->high))
                   : "these figures are exact";
  if (result.status == Status::infeasible) return figures + ", but the plan breaks a constraint";
  if (result.status == Status::optimal)
    return seeks_cheapest
               ? fmt::format("{}, and no cheaper {} reaches the value asked for", figures, plan)
               : fmt::format("{}, and within the budget no {} does better", figures, plan);
  const std::string lead = gain.sampled ? "" : confidence;
  if (seeks_cheapest && result.bound)
    return fmt::format("{}, and {}no {} reaches the value for under {}", figures, lead, plan,
                       amount_text(*result.bound));
  if (!gain.bound) return figures + "; the plan was given, and no better one was looked for";
  return fmt::format("{}, and {}within the budget no {} makes a difference of over {}{}", figures,
                     lead, plan, amount_text(*gain.bound),
                     gain.sampled ? "" : ", against this one's " + amount_text(gain.value));
}

std::string chance_text(const std::string& stated, const Picture& picture) {
  if (stated.empty()) return "the probability in its row";
  if (table::folded(stated) == "weightedcascade")
    return "a probability of 1 over the number of edges into its end";
  if (varies_by_scenario(stated) && !picture.scenarios.empty())
    return "the probability in its scenario's column, such as " +
           in_scenario(stated, picture.scenarios[0]);
  return table::is_number(stated) ? "a probability of " + stated
                                  : "the probability in the column " + stated;
}

}  // namespace

const Wording& wording_of(NetworkTask task) {
  static constexpr std::array<Wording, 6> wordings{{
      {"Seeds for", "Seeding", "Ringed nodes are the seeds.", "being reached", "not reached"},
      {"What to reinforce in", "Reinforcing",
       "Blue edges and rings are the plan, and squares are sources or the ends of pairs.",
       "being cut off", "cut off"},
      {"Edges to keep in", "Keeping",
       "Blue edges and rings are the plan, and squares are the ends of pairs.", "being cut off",
       "cut off"},
      {"Frequent seed sets of", "", "Ringed nodes are in some set.", "", ""},
      {"Reliability of", "Reinforcing",
       "Blue edges and rings are the plan, and squares are terminals, unless all are.",
       "being cut off from the best connected terminal", ""},
      {"What to remove from", "Removing",
       "Blue edges and rings are removed, and squares are sources.", "being reached", "reached"},
  }};
  return wordings.at(static_cast<std::size_t>(task));
}

std::string unit_of(const Picture& picture) {
  return !picture.stated.weight.empty() ? picture.stated.weight
         : picture.has_pairs            ? "pairs"
                                        : "nodes";
}

std::string verdict(const NetworkResult& result, NetworkTask task, const Picture& picture) {
  if (result.solutions)
    return fmt::format("The search found {}.",
                       network::counted(result.solutions->size(), "seed set"));
  if (!result.worth) {
    return fmt::format(
        "{}{}{}.",
        result.status == Status::infeasible ? "No plan does what is asked" : "No plan was found",
        result.reason.empty() ? "" : ": ", result.reason);
  }
  const Worth& worth = *result.worth;
  if (!result.gain) {
    return fmt::format(
        "The terminals are all connected with a chance of {}; {}.", percent_text(worth.value),
        worth.sampled
            ? fmt::format("with {} confidence it is between {} and {}",
                          percent_text(worth.sampled->confidence), percent_text(worth.sampled->low),
                          percent_text(worth.sampled->high))
            : fmt::format("the chance that they are not is exactly {}%",
                          amount_text(100 * worth.loss, 6)));
  }
  const auto budget = std::ranges::find(result.constraints, "budget", &ConstraintResult::name);
  return fmt::format("{} costs {}{} and {}; {}.",
                     result.plan.empty()
                         ? "Choosing nothing"
                         : fmt::format("{} {}", wording_of(task).verb, bought(result)),
                     amount_text(result.cost, 10),
                     budget == result.constraints.end()
                         ? ""
                         : " of a budget of " + amount_text(budget->upper.value_or(0), 10),
                     change(worth, *result.gain, task, picture),
                     certainty(result, *result.gain, rival_plan(result, picture.stated)));
}

std::vector<std::string> assumptions(const NetworkResult& result, NetworkTask task,
                                     const Picture& picture) {
  const NetworkCase::Stated& stated = picture.stated;
  const bool is_cascade = chooses_seeds(task) || task == NetworkTask::block;
  std::vector<std::string> found{fmt::format(
      "The network has {} and {}, and is {}.", network::counted(result.nodes, "node"),
      network::counted(result.edges, "edge"), result.directed ? "directed" : "undirected")};
  found.push_back(fmt::format(
      "{}{}{}.",
      picture.has_thresholds ? "An edge weighs on its end's random threshold with "
      : is_cascade           ? "An edge passes the cascade on with "
                             : "An edge holds with ",
      chance_text(stated.probability, picture),
      result.has_upgrades ? ", or with that of its upgrade"
      : stated.reinforced.empty()
          ? ""
          : ", or if it is reinforced with " + chance_text(stated.reinforced, picture)));
  if (stated.adoption < 1)
    found.push_back(fmt::format("A seed takes with a probability of {}.", stated.adoption));
  found.push_back(stated.node_probability.empty()
                      ? "Nodes never fail."
                      : fmt::format("A node stands with {}{}. One that fails passes nothing on, "
                                    "and counts as not reached.",
                                    chance_text(stated.node_probability, picture),
                                    stated.node_reinforced.empty()
                                        ? ""
                                        : ", or if it is reinforced with " +
                                              chance_text(stated.node_reinforced, picture)));
  std::vector<std::string> scenarios;
  for (const auto& [name, chance] : picture.scenarios)
    scenarios.push_back(fmt::format("{} ({})", name, percent_text(chance)));
  found.push_back(
      scenarios.size() > 1
          ? fmt::format("One scenario happens: {}. Within it, all edges and nodes are independent.",
                        fmt::join(scenarios, ", "))
          : fmt::format("All edges and nodes are independent. A common cause{} makes large "
                        "outcomes likelier than is shown here.",
                        is_cascade ? "" : ", such as a storm,"));
  if (stated.forced + stated.forbidden > 0) {
    found.push_back(
        fmt::format("Before the search, {} had to be in the plan, and {} ruled out.",
                    network::counted(stated.forced, "choice"),
                    stated.forbidden == 1 ? "1 was" : fmt::format("{} were", stated.forbidden)));
  }
  if (result.weight_at_sources.value_or(0) > 0)
    found.push_back(fmt::format("The sources themselves, with a weight of {}, are not counted.",
                                amount_text(*result.weight_at_sources, 6)));
  found.emplace_back(is_cascade ? "The model is connectivity, not flow or time: a node counts once "
                                  "the cascade can get to it, however late."
                                : "The model is connectivity, not flow: any surviving path will "
                                  "do. Capacities, voltages and repair times play no part.");
  found.emplace_back(
      "Every figure, and every proof, holds for these probabilities, and is no surer than they "
      "are.");
  return found;
}

}  // namespace oddsmith::report

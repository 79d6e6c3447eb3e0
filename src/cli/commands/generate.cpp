// The random problems that are logic programs.
#include <memory>

#include "cli/commands/commands.hpp"
#include "cli/session.hpp"
#include "methods/reference/incremental/families.hpp"

namespace oddsmith::cli {
namespace {

Command family_command(Family family, std::string name, std::string summary, std::uint32_t size) {
  const auto recipe = std::make_shared<FamilyRecipe>(FamilyRecipe{.family = family, .size = size});
  return {std::move(name),
          std::move(summary),
          "--size 10 --threshold 0.35 --seed 1",
          {number_flag<std::uint32_t>(
               "--size", "N", "Decisions (default: " + std::to_string(size) + ")", recipe->size),
           number_flag<double>("--threshold", "P", "The bound on each probability (default: 0.4)",
                               recipe->threshold),
           number_flag<std::uint32_t>("--constraints", "N", "Bounded probabilities (default: 1)",
                                      recipe->constraints),
           text_flag("--setting", "NAME",
                     "What to optimise (default: maxProb); max goes with upper bounds, min with "
                     "lower ones",
                     recipe->setting)
               .one_of({"maxProb", "maxSet", "minProb", "minSet"})},
          [recipe](Session& session) {
            recipe->seed = session.options.seed;
            session.emit_text(generate_program(*recipe));
          }};
}

}  // namespace

void add_program_families(std::vector<Command>& families) {
  families.push_back(family_command(Family::messages, "messages",
                                    "Open links so that a message reaches some and not others",
                                    20));
  families.push_back(family_command(Family::tell_your_friends, "tell-your-friends",
                                    "Choose which friends to tell a piece of news", 10));
  families.push_back(family_command(Family::friends_and_smokers, "friends-and-smokers",
                                    "Choose friendships along which smoking spreads", 20));
}

}  // namespace oddsmith::cli

#include "oddsmith/oddsmith.hpp"

#include "oddsmith/itemsets.hpp"
#include "read/strategy_file.hpp"
#include "solve/methods/pipeline.hpp"
#include "solve/solve.hpp"

namespace oddsmith {
namespace {

Error nothing_to_do(const Model& model, const std::string& message) {
  return input_error("NothingToOptimise", message, {model.name, 1, 1});
}

}  // namespace

Result solve(const Source& program, const Options& options) {
  return within_memory([&] {
    const Job job(options);
    logic::Request request;
    request.every_decision = options.all;
    const logic::Loaded loaded = job.load({&program, 1}, request);
    const Model& model = loaded.model;
    if (!loaded.declares_decisions) {
      throw nothing_to_do(model,
                          "there is nothing to optimise, as the program declares no decisions; "
                          "declare one as ?::atom, or use infer");
    }
    if (!model.objective && !options.all) {
      throw nothing_to_do(model,
                          "there is nothing to optimise; add #maximize or #minimize, utility/2 "
                          "facts, or queries");
    }
    return optimise(model, job);
  });
}

Result evaluate(const Source& program, const Source& strategy, const Options& options) {
  return within_memory([&] {
    const Job job(options);
    const std::vector<NamedEvent> atoms = read_strategy(strategy);
    if (strategy.text.empty())
      job.warn({strategy.name, 1, 1}, "the strategy file is empty, so every decision is false");
    logic::Request request;
    request.named_decisions = atoms;
    const logic::Loaded loaded = job.load({&program, 1}, request);
    if (!loaded.model.objective && loaded.model.constraints.empty()) {
      throw nothing_to_do(loaded.model,
                          "there is nothing to evaluate; add #maximize or #minimize, utility/2 "
                          "facts, or queries");
    }
    Strategy values(loaded.model.formula.decisions().size());
    for (const std::uint32_t decision : loaded.named_decisions) values[decision] = 1;
    return measure(loaded.model, values, job);
  });
}

Result frequent_strategies(const Source& program,
                           const std::vector<std::vector<std::string>>& transactions,
                           std::size_t min_support, const Options& options) {
  return within_memory([&] {
    const Job job(options);
    std::vector<NamedEvent> atoms;
    std::map<std::string, std::uint32_t> numbers;
    Itemsets itemsets{{}, min_support};
    for (const std::vector<std::string>& transaction : transactions) {
      std::vector<std::uint32_t>& items = itemsets.transactions.emplace_back();
      const Location where{"transactions", static_cast<int>(itemsets.transactions.size()), 1};
      for (const std::string& item : transaction) {
        const auto [found, is_new] = numbers.try_emplace(item, atoms.size());
        if (is_new) atoms.push_back({item, {}, where});
        items.push_back(found->second);
      }
    }
    logic::Request request;
    request.every_decision = true;
    request.named_decisions = atoms;
    const logic::Loaded loaded = job.load({&program, 1}, request);
    for (std::vector<std::uint32_t>& items : itemsets.transactions) {
      for (std::uint32_t& item : items) item = loaded.named_decisions[item];
    }
    Workspace space(Problem(loaded.model, job.limits()), job, job.limits());
    const auto fit = [&](Run& run) { return fit_mining(run, itemsets); };
    return named_result(solve(space, {.lists = true, .fit = fit}), space);
  });
}

}  // namespace oddsmith

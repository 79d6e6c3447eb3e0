#include "oddsmith/itemsets.hpp"

#include <map>

#include "api/mine.hpp"

namespace oddsmith {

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
    return mine(loaded.model, itemsets, job);
  });
}

}  // namespace oddsmith

#pragma once

#include <cstddef>

/// Every number that `auto` goes by. Work is counted, not timed, so that one input gives one
/// answer; `second` is about what one thread does in that time. A width is given as a multiple of
/// the option `sampling.max-width`, up to which a circuit is to be expected.
namespace oddsmith::threshold {

constexpr double second = 1e9;

// Circuit or samples

/// However narrow the network, a search of so many links and choices gets nowhere.
constexpr std::size_t most_links_with_many_choices = 100'000;
constexpr std::size_t many_choices = 2000;
/// With few choices it is the circuit itself that takes too long.
constexpr std::size_t most_links = 1'000'000;
/// Linear thresholds need a decision diagram, which grows far faster than a network's circuit.
constexpr std::size_t most_links_under_thresholds = 80;
/// Where most links are certain, the width overrates the work. So few coins have a small diagram.
constexpr double few_coins_a_width = 4;
/// Up to this width a circuit may be small after all, as where the links lead one way. It gets a
/// short trial.
constexpr double trial_width = 2;
constexpr double trial_work = 0.1 * second;
/// Where samples are the other choice, larger circuits are too slow to search.
constexpr std::size_t most_products = 40'000'000;
constexpr std::size_t most_nodes = 200'000;
/// Compiling may take this share of a time limit, which leaves the rest for sampling.
constexpr double compiling_share = 0.6;
/// Without a time limit, the exact search of a wide network ends after this, since samples would
/// have answered in a second.
constexpr double patience = 3 * second;

// Clusters

constexpr std::size_t most_cluster_links = 30'000;
/// Seeds narrow a network, so the method goes wider than circuits do.
constexpr double cluster_width = 4.0 / 3;
/// A circuit is as quick up to this plain width, and with fewer products than these for a bond.
constexpr int widest_quick_circuit = 5;
constexpr double fewest_products_a_bond = 3000;
/// Where a circuit may be had, the clusters first get so much for each of its products.
constexpr double cluster_work_a_product = 2000;
/// Of a time limit, for finding out whether they are worth having.
constexpr double survey_share = 0.25;

// The lazy search

/// A threshold is sometimes settled by a corner of a program that takes long to compile. So the
/// compiler gets this much, and if that is not enough, so does the lazy search.
constexpr double shortcut_work = 0.01 * second;

// Searches of a circuit

/// Where two methods may suit, they take slices in turn, and the likelier gets the larger ones.
constexpr double first_slice = 0.01 * second;
constexpr double slice_growth = 3;
constexpr double likelier = 3;
/// Past this work for one dive, a greedy strategy comes first.
constexpr double slow_dive_products = 5e6;
/// Fronts are the clear choice where their tiers stay few: with one row of over `small_row`
/// decisions, and few other rows and decisions that switch links far apart.
constexpr std::size_t small_row = 8;
constexpr std::size_t few_tier_factors = 5;
/// On what is all but a tree they seldom fail, so the bound from gains only gets a first try.
constexpr double products_a_link_of_a_tree = 15;
constexpr double work_for_sources_on_a_tree = 0.1 * second;
/// The thresholds search shares its time with the fronts up to this slice, and then gives way.
constexpr double last_shared_slice = 0.2 * second;
/// Pricing the rows only proves a strategy that no uncertain row holds back, so it comes after
/// a slice of these sizes, and is soon ended.
constexpr double slice_before_pricing = 0.02 * second;
constexpr double thresholds_slice_before_pricing = 2 * second;
constexpr double pricing_work = 5 * second;
/// Once the fronts are out of memory, a less likely search goes on only if it is all but done.
constexpr double last_chance = 0.3 * second;
/// A search that has taken this long gets a plan from samples, at a share of their usual effort,
/// if the circuit is so large, or if there are so many choices and a gain takes a whole path.
constexpr double work_before_sampled_start = 0.05 * second;
constexpr double sampled_start_share = 0.3;
constexpr std::size_t products_worth_sampling = 3'000'000;
constexpr std::size_t choices_worth_sampling = 24;

// Raising edges

/// The bound from one sweep is tight where links fail at most this often, on average. On smaller
/// circuits than these the fronts are as quick.
constexpr double seldom = 0.25;
constexpr std::size_t products_worth_sweeping = 20'000;
/// From this size on an exact search may take long for its first bound. So samples come first, for
/// so much work a product, or for longer if a gap is all that is asked.
constexpr std::size_t products_to_sample_first = 100'000;
constexpr double sampling_work_a_product = 500;
constexpr double most_work_to_sample_first = 0.5 * second;
constexpr double work_to_sample_for_a_gap = 6 * second;
/// An exact search that has not ended by this share of a time limit leaves the rest to samples,
/// whose bound is often far tighter.
constexpr double exact_share = 0.7;
/// It keeps all the time if its gap is down to this share of what the first samples left.
constexpr double lead_to_go_on = 0.55;
/// Without a time limit, the samples get so much once it gives up.
constexpr double work_to_sample_last = 3 * second;
constexpr double gap_of_samples = 0.005;

}  // namespace oddsmith::threshold

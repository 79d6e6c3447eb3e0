#include "diagram/sdd/vtree.hpp"

#include <algorithm>
#include <stdexcept>

namespace oddsmith::sdd {
namespace {

Place join_halves(Place first, Place count, std::size_t variables,
                  std::vector<Vtree::Join>& joins) {
  if (count == 1) return first;
  const Place half = count / 2;
  const Place left = join_halves(first, half, variables, joins);
  const Place right = join_halves(first + half, count - half, variables, joins);
  joins.push_back({left, right});
  return static_cast<Place>(variables + joins.size() - 1);
}

}  // namespace

Vtree::Vtree(std::size_t variables, std::span<const Join> joins) : nodes_(variables) {
  if (joins.size() + 1 != std::max<std::size_t>(variables, 1))
    throw std::invalid_argument("a vtree needs one join fewer than it has variables");
  const auto is_free = [&](Place place) { return place < size() && parent(place) == nowhere; };
  for (const auto [left, right] : joins) {
    if (left == right || !is_free(left) || !is_free(right))
      throw std::invalid_argument("a join needs two earlier nodes that have no parent yet");
    nodes_.emplace_back();
    adopt(static_cast<Place>(size() - 1), left, right);
  }
  if (variables == 0) return;
  root_ = static_cast<Place>(size() - 1);
  renumber(root_, 0);
}

Vtree Vtree::balanced(std::size_t variables) {
  std::vector<Join> joins;
  if (variables > 0) join_halves(0, static_cast<Place>(variables), variables, joins);
  return {variables, joins};
}

Vtree Vtree::right_linear(std::size_t variables) {
  std::vector<Join> joins;
  for (std::size_t i = 1; i < variables; ++i)
    joins.push_back({static_cast<Place>(variables - 1 - i), static_cast<Place>(variables - 2 + i)});
  return {variables, joins};
}

std::vector<Place> Vtree::postorder(Place top) const {
  std::vector<Place> order;
  for (std::vector<Place> stack(top == nowhere ? 0 : 1, top); !stack.empty();) {
    const Place place = order.emplace_back(stack.back());
    stack.pop_back();
    if (!is_leaf(place)) stack.insert(stack.end(), {left(place), right(place)});
  }
  std::ranges::reverse(order);
  return order;
}

bool Vtree::allows(Move move, Place place) const {
  if (place >= size() || is_leaf(place)) return false;
  return move == Move::swap || !is_leaf(move == Move::rotate_left ? right(place) : left(place));
}

Place Vtree::apply(Move move, Place place) {
  const Node old = nodes_[place];
  if (move == Move::swap) {
    adopt(place, old.right, old.left);
    renumber(place, old.first);
    return place;
  }
  const Place rising = move == Move::rotate_left ? old.right : old.left;
  if (move == Move::rotate_left) {
    adopt(place, old.left, left(rising));
    adopt(rising, place, right(rising));
  } else {
    adopt(place, right(rising), old.right);
    adopt(rising, left(rising), place);
  }
  nodes_[rising].parent = old.parent;
  if (old.parent == nowhere) {
    root_ = rising;
  } else {
    Node& above = nodes_[old.parent];
    (above.left == place ? above.left : above.right) = rising;
  }
  return rising;
}

void Vtree::adopt(Place place, Place left, Place right) {
  Node& node = nodes_[place];
  node.left = left;
  node.right = right;
  node.first = nodes_[left].first;
  node.last = nodes_[right].last;
  nodes_[left].parent = nodes_[right].parent = place;
}

void Vtree::renumber(Place top, std::uint32_t first) {
  for (const Place place : postorder(top)) {
    Node& node = nodes_[place];
    if (is_leaf(place)) {
      node.rank = node.first = node.last = first;
      first += 2;
    } else {
      adopt(place, node.left, node.right);
      node.rank = nodes_[node.left].last + 1;
    }
  }
}

}  // namespace oddsmith::sdd

#include "logic/programs.hpp"

namespace oddsmith::logic::testing {
namespace {

constexpr const char* marketing = R"(
person(a). person(b). person(c). person(d).
0.4::directed(a,b). 0.8::directed(a,c). 0.1::directed(b,c). 0.3::directed(c,d).
trusts(X,Y) :- directed(X,Y).
trusts(X,Y) :- directed(Y,X).
?::marketed(P) :- person(P).
buys(X) :- marketed(X).
buys(X) :- trusts(X,Y), buys(Y).
{ marketed(P) => 1 :- person(P). } 2.
#maximize{buys(d). => 1 :- person(d). }
)";

TEST(Decisions, ViralMarketingUnderANamedStrategy) {
  const NamedEvent seed{"marketed( 'a' )", always, {}};
  Request request;
  request.named_decisions = {&seed, 1};
  const Loaded loaded = load_text(marketing, request);
  Strategy strategy(loaded.model.decision_names.size());
  strategy[loaded.named_decisions.at(0)] = 1;
  EXPECT_EQ(loaded.model.decision_names[loaded.named_decisions[0]], "marketed(a)");
  expect_near(probabilities(loaded.model, strategy), {{"buys(d)", 0.2424}});
  EXPECT_EQ(loaded.model.constraints.at(0).upper, 2);
}

}  // namespace
}  // namespace oddsmith::logic::testing

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>

#include "methods/lp/integer.hpp"
#include "methods/lp/poller.hpp"

namespace oddsmith::lp {
namespace {

class NodePoller final : public CbcEventHandler {
 public:
  explicit NodePoller(const std::function<bool()>& must_stop) : must_stop_(&must_stop) {}

  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override {
    return which == node && (*must_stop_)() ? stop : noAction;
  }
  [[nodiscard]] CbcEventHandler* clone() const override { return new NodePoller(*this); }

 private:
  const std::function<bool()>* must_stop_;
};

/// The solver minimises.
void load(const IntegerProgram& program, OsiClpSolverInterface& solver) {
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<double> weights;
  std::vector<double> ceilings;
  for (const Row& row : program.rows) {
    columns.insert(columns.end(), row.columns.begin(), row.columns.end());
    weights.insert(weights.end(), row.weights.begin(), row.weights.end());
    rows.resize(columns.size(), static_cast<int>(ceilings.size()));
    ceilings.push_back(row.upper);
  }
  std::vector<double> costs;
  for (const double gain : program.objective) costs.push_back(-gain);
  CoinPackedMatrix matrix(true, rows.data(), columns.data(), weights.data(),
                          static_cast<CoinBigIndex>(weights.size()));
  matrix.setDimensions(static_cast<int>(ceilings.size()), static_cast<int>(costs.size()));
  solver.loadProblem(matrix, program.lowers.data(), program.uppers.data(), costs.data(),
                     program.floors.data(), ceilings.data());
  for (int column = 0; column < solver.getNumCols(); ++column) solver.setInteger(column);
}

}  // namespace
}  // namespace oddsmith::lp

void oddsmith_solve_integer(const oddsmith::lp::IntegerProgram& program, int most_nodes,
                            const std::function<bool()>& must_stop, oddsmith::lp::Claim& claim) {
  using namespace oddsmith::lp;
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  load(program, solver);
  solver.setDblParam(OsiDualTolerance, 1e-9);
  const Poller poller(must_stop);
  solver.getModelPtr()->passInEventHandler(&poller);
  solver.resolve();
  claim = {solver.isProvenPrimalInfeasible(), {}, COIN_DBL_MAX, 0};
  if (must_stop() || !solver.isProvenOptimal()) return;
  claim.bound = -solver.getObjValue();

  CbcModel model(solver);
  const NodePoller node_poller(must_stop);
  model.passInEventHandler(&node_poller);
  model.setLogLevel(0);
  model.setMaximumNodes(most_nodes);
  model.setCutoffIncrement(1e-9);
  model.branchAndBound();
  claim.nodes = model.getNodeCount();
  if (const double* best = model.bestSolution())
    claim.values.assign(best, best + solver.getNumCols());
  // A run of the simplex method that was cut short may have been taken for a dead end.
  if (must_stop()) return;
  claim.is_final = model.isProvenOptimal() || model.isProvenInfeasible();
  if (claim.is_final && !claim.values.empty()) claim.bound = -model.getObjValue();
}

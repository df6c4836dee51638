// Package learn trains and runs policies that choose Benders cuts, after Monemi and Gelareh, "A Neural Benders
// Decomposition for the Hub Location Routing Problem".
//
// A subproblem usually has many optimal duals u at the master's point x̄. They form the optimal face, and each
// gives a cut
//
//	θ ≥ Q(x̄) − uᵀA(x − x̄),
//
// where A links the subproblem's rows to the master's variables. A graph network reads the master and poses a
// problem over that face, whose solution is the dual to use.
//
//   - [MagnantiWong] predicts a point q and takes the cut that is highest there: it minimizes uᵀA(q − x̄). It imitates
//     the rule of Magnanti and Wong without their pool of master solutions.
//   - [LastIterationDual] also predicts a matrix P of five columns, and adds ½‖PᵀAᵀu‖² to that objective. It imitates
//     an expert who knows the dual at which the solve will end, and takes the nearest one on the face.
//
// [Collect] solves instances with the expert and saves samples. [Open] finds them again, and [Train] fits a
// [Policy], with gradients that flow through the problem over the face. [Policy.Selector] puts it to work.
//
// A [Scout] is not the paper's. It is a smaller network for location problems, which reads the instance instead of the
// master, as a [Survey], and predicts the sites that will be open. A solver that asks [Policy.PredictSites] can look
// for its first solution among those, and make its first cut there. One collection and one trainer serve all three kinds.
//
// The scout serves problems that need no tree. For others, and for days of one network, a policy of that kind is a
// [benders.Advisor]. It remembers the duals and solutions of earlier days, and a graph network that reads the root once ranks
// them and gives the tree its core point. [Policy.Measure] times it against no policy and against controls, and
// [Policy.Apply] puts any policy to work.
//
// A policy only chooses among valid cuts and checked solutions. Bad weights may cost time, but never the optimum.
package learn

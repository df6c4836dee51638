// Package study runs the experiment of Monemi and Gelareh, "A Neural Benders Decomposition for the Hub Location
// Routing Problem", with classical rivals and controls added. docs/hub-study.md describes the method and the results.
//
// A [Plan] says what to measure. [Run] carries out one of its stages in a directory:
//
//	collect   samples/     the expert solves the training and validation instances
//	train     policies/    a policy of each kind is fitted for each routing
//	validate  validate/    each strategy solves validation instances at each aggregation, to find its best
//	test      test/        each strategy solves the test instances
//	report    runs.csv, summary.md and figures/
//
// The plan [Families] has the same stages, and asks when a user should train. It fits two policies for each family, one
// for days of a network and one for new instances. Its stage validate measures oracles, and test the policies' controls.
//
// Work is saved in one file for each instance, and a stage does only what is missing. A study therefore resumes, and
// its shards may share a directory or fill their own. [Submit] hands the stages to Slurm.
package study

// Tsp finds the shortest tour of some random cities, by the formulation of Dantzig, Fulkerson and Johnson (1954).
//
// Each pair of cities has a binary variable, and each city must touch two chosen edges. That alone allows
// several small loops. A row that forbids a loop exists for every set of cities, far too many to write down,
// so a lazy callback adds only those that a candidate solution breaks.
//
//	go run ./examples/tsp -cities 60
package main

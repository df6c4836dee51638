// Farmer solves the farmer's problem of Birge and Louveaux, "Introduction to Stochastic Programming", by the L-shaped
// method. The land is planted first. Then the weather sets the yields, and crops are bought or sold.
package main

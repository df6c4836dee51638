// Package family makes the instances of the study of families: facility location, stochastic network design, and hubs
// with capacities. Each comes as a new instance, as another day of one network, or from a public file.
package family

// Package facility reads, generates and models facility location instances, for tests, benchmarks and examples.
package facility

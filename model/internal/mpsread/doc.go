// Package mpsread parses the MPS format, both for package mps and for the core files of package smps.
package mpsread

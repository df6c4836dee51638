// Package card splits the lines of MPS and SMPS files into fields.
//
// The formats date from punched cards. In the fixed layout each field has its columns, so that a name
// may hold blanks; in the free layout blanks separate the fields. A file does not say which it uses:
// [Either] tries both.
package card

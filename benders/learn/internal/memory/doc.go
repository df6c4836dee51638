// Package memory holds what earlier solves of one network have found: their best solutions, and the duals that were
// best at the points which they visited. Each solve is a day.
//
// Nothing here is believed. A solution is checked and costed on today's data, and a dual is completed on it.
//
// Policy and sample files hold these types as gobs, under the names of their fields.
package memory

// Package enum names the values of enumerations.
package enum

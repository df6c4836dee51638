// Package chart draws panels of lines and dots as SVG. It leaves text to the viewer, and so links no fonts.
package chart

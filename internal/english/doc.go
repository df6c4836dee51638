// Package english words the counts in summaries and messages.
package english

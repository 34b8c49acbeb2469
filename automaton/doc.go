// Package automaton finds fixed patterns in a stream of bytes, in memory that
// depends only on the patterns.
//
// [Compile] turns patterns into a [Set], which is immutable and safe to share.
// Each stream has its own [Matcher], which takes the stream in pieces of any
// size and reports every match, overlapping and nested ones too, as soon as the
// input settles it. For bytes that are all in memory, [Set.All], [Set.Contains]
// and [Set.Count] need no matcher. The package does no reading; package stream
// drives a matcher over an [io.Reader].
//
// The engines are the classical ones: Knuth-Morris-Pratt, Boyer-Moore,
// Aho-Corasick, and a ring of counters for wildcards. Exact search is linear in
// the worst case. Unless [Options.Algorithm] names an engine, a vector skip
// carries it over the text in which no match can start.
package automaton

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
// # Algorithms
//
// Compile picks the simplest engine that serves the patterns. Each begins in the
// file that is named here.
//
//	one exact pattern   Knuth-Morris-Pratt    kmp.go
//	or, on request      Boyer-Moore           boyermoore.go
//	several             Aho-Corasick          ahocorasick.go, trie.go
//	very many           a hashed trie         list.go
//	wildcards           a ring of counters    wildcard.go
//	substitutions       mismatch counting     mismatch.go, motif.go
//	edits               Myers's bit vectors   edits.go
//
// Exact search is linear in the worst case. Unless [Options.Algorithm] names an
// engine, a vector skip (skip_plan.go) carries it over the text in which no match
// can start. Neither the engine nor the skip ever changes a result.
package automaton

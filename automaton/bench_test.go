package automaton

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func randomText(random *rand.Rand, letters string, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = letters[random.IntN(len(letters))]
	}
	return string(text)
}

func randomWords(random *rand.Rand, letters string, count, shortest, longest int) []string {
	words := make([]string, count)
	for i := range words {
		words[i] = randomText(random, letters, shortest+random.IntN(longest-shortest+1))
	}
	return words
}

const lowerLetters = "abcdefghijklmnopqrstuvwxyz"

// benchSearch times the whole job: compiling, and a scan in chunks.
func benchSearch(b *testing.B, name string, s search) {
	b.Run(name, func(b *testing.B) {
		text, matches := []byte(s.text), 0
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			matches = 0
			m := mustCompile(b, s.patterns, s.opt).NewMatcher(func(Match) bool { matches++; return true })
			for chunk := range slices.Chunk(text, 64<<10) {
				m.Feed(chunk)
			}
			m.End()
		}
		b.ReportMetric(float64(matches), "matches")
	})
}

// Text of one letter makes a naive search quadratic.
func BenchmarkFind(b *testing.B) {
	text, half := strings.Repeat("a", 5_000_000), strings.Repeat("a", 7_499)
	for algorithm, name := range []string{Auto: "auto", KMP: "kmp", BoyerMoore: "boyer-moore", AhoCorasick: "aho-corasick"} {
		for _, shape := range []string{"a~~a", "b~~a", "~ab~", "a~~b"} {
			pattern := strings.ReplaceAll(shape, "~", half)
			benchSearch(b, name+"/"+shape, search{[]string{pattern}, Options{Algorithm: Algorithm(algorithm)}, text})
		}
	}
}

func BenchmarkRotation(b *testing.B) {
	run := strings.Repeat("a", 4_999_999)
	from, to := run+"b", "b"+run
	for b.Loop() {
		Rotation(from, to)
	}
}

func BenchmarkSet(b *testing.B) {
	random := newRandom()
	benchSearch(b, "random", search{randomWords(random, "ACGTN", 3000, 1, 75), Options{}, randomText(random, "ACGTN", 100_000)})
	var nested []string
	for length := 75; length > 0; length-- {
		nested = append(nested, strings.Repeat("A", length))
	}
	benchSearch(b, "nested", search{nested, Options{}, strings.Repeat("A", 100_000)})
}

func BenchmarkWildcard(b *testing.B) {
	random := newRandom()
	benchSearch(b, "random", search{[]string{randomText(random, "ACGT?", 40)}, wild, randomText(random, "ACGTN", 100_000)})
	benchSearch(b, "periodic", search{[]string{strings.Repeat("A?", 20)}, wild, strings.Repeat("A", 100_000)})
}

func BenchmarkMismatches(b *testing.B) {
	random := newRandom()
	text, opt := randomText(random, "ACGT", 5_000_000), Options{Kind: Sequence, Strand: Both, Mismatches: 2}
	for _, count := range []int{1, 1000} {
		benchSearch(b, fmt.Sprint(count), search{randomWords(random, "ACGT", count, 24, 30), opt, text})
	}
}

func BenchmarkCompile(b *testing.B) {
	for _, count := range []int{1000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			words := randomWords(newRandom(), lowerLetters, count, 4, 12)
			b.ReportAllocs()
			for b.Loop() {
				mustCompile(b, words, Options{})
			}
		})
	}
}

// End and Reset should cost the same, whatever the size of the set.
func BenchmarkReset(b *testing.B) {
	for _, letters := range []string{lowerLetters, lowerLetters + "?"} {
		for _, count := range []int{10, 100_000} {
			b.Run(fmt.Sprintf("wildcards=%t/%d", letters != lowerLetters, count), func(b *testing.B) {
				m := mustCompile(b, randomWords(newRandom(), letters, count, 8, 12), wild).NewMatcher(func(Match) bool { return true })
				for b.Loop() {
					m.End()
					m.Reset(0)
				}
			})
		}
	}
}

// A secret scanner or a log shipper searches many short texts.
func BenchmarkAll(b *testing.B) {
	random := newRandom()
	text := []byte(strings.Join(randomWords(random, lowerLetters, 1<<16, 1, 9), " "))
	for _, count := range []int{1, 5, 200} {
		set := mustCompile(b, randomWords(random, lowerLetters, count, 4, 12), Options{})
		for _, size := range []int{100, 16_000} {
			b.Run(fmt.Sprintf("%d words/%d bytes", count, size), func(b *testing.B) {
				b.ReportAllocs()
				b.SetBytes(int64(size))
				for at := 0; b.Loop(); at = (at + size) % (len(text) - size) {
					for range set.All(text[at : at+size]) {
					}
				}
			})
		}
	}
}

func BenchmarkCount(b *testing.B) {
	text := []byte(randomText(newRandom(), lowerLetters+"    \n", 256<<10))
	for _, patterns := range []string{"e", "th", "a e i o u", "a an and"} {
		m := mustCompile(b, strings.Fields(patterns), Options{}).NewMatcher(nil)
		for name, count := range map[string]func([]byte) int{"matches": m.Count, "lines": m.CountLines} {
			b.Run(patterns+"/"+name, func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					count(text)
				}
			})
		}
	}
}

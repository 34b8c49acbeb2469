// Package bases holds the IUPAC nucleotide codes.
package bases

import "slices"

// meanings gives the bases that each code stands for.
var meanings = ['Z' + 1]string{
	'A': "A", 'C': "C", 'G': "G", 'T': "T",
	'R': "AG", 'Y': "CT", 'S': "CG", 'W': "AT", 'K': "GT", 'M': "AC",
	'B': "CGT", 'D': "AGT", 'H': "ACT", 'V': "ACG", 'N': "ACGT",
}

// opposites pairs the codes across the strands. S, W and N are their own.
var opposites = ['Z' + 1]byte{
	'A': 'T', 'C': 'G', 'G': 'C', 'T': 'A', 'U': 'A',
	'R': 'Y', 'Y': 'R', 'K': 'M', 'M': 'K', 'B': 'V', 'V': 'B', 'D': 'H', 'H': 'D',
}

const lowerCase = 'a' - 'A'

// Normal returns c in upper case, with U as T.
func Normal(c byte) byte {
	if 'a' <= c && c <= 'z' {
		c -= lowerCase
	}
	if c == 'U' {
		return 'T'
	}
	return c
}

// Of returns the bases that a code stands for, or "" if c is no code.
func Of(c byte) string {
	if c = Normal(c); c > 'Z' {
		return ""
	}
	return meanings[c]
}

// ReverseComplement turns sequence into its other strand, in place. Case is
// kept, and so is any byte that is no nucleotide code.
func ReverseComplement(sequence []byte) {
	slices.Reverse(sequence)
	for i, c := range sequence {
		if upper := c &^ lowerCase; upper <= 'Z' && opposites[upper] != 0 {
			sequence[i] = opposites[upper] | c&lowerCase
		}
	}
}

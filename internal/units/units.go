// Package units reads and writes sizes and counts as people do.
//
// The usual library for this brings regexp and math/big with it, which adds
// 150 KiB to the resident memory of every search.
package units

import (
	"math"
	"strconv"
	"strings"
)

const prefixes = "KMGTPE"

// ParseSize reads a number of bytes such as 4096, 64MiB, 1.5 gb or 2,000k, and
// reports whether it is one. A size beyond an int64 becomes the largest.
func ParseSize(s string) (size int64, ok bool) {
	unit := strings.TrimLeft(s, "0123456789.,")
	number, err := strconv.ParseFloat(strings.ReplaceAll(s[:len(s)-len(unit)], ",", ""), 64)
	if err != nil {
		return 0, false
	}
	unit = strings.TrimSuffix(strings.ToUpper(strings.TrimSpace(unit)), "B")
	if unit != "" {
		base := 1000.0
		if unit[1:] == "I" {
			base, unit = 1024, unit[:1]
		}
		power := strings.Index(prefixes, unit)
		if power < 0 || len(unit) > 1 {
			return 0, false
		}
		for range power + 1 {
			number *= base
		}
	}
	if number >= math.MaxInt64 {
		return math.MaxInt64, true
	}
	return int64(number), true
}

// Size writes a number of bytes to two digits or more: 512 B, 1.5 KiB, 64 MiB.
func Size(bytes int64) string {
	if bytes < 1024 {
		return strconv.FormatInt(bytes, 10) + " B"
	}
	number, power := float64(bytes)/1024, 0
	for ; number >= 1024; power++ {
		number /= 1024
	}
	decimals := 0
	if number < 9.95 {
		decimals = 1
	}
	return strconv.FormatFloat(number, 'f', decimals, 64) + " " + prefixes[power:power+1] + "iB"
}

// Count writes a number that is not negative, with commas between its thousands.
func Count(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

package units_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/kmpgrep/kmpgrep/internal/units"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "4096": 4096, "7B": 7, "7 b": 7, "2k": 2000, "2kB": 2000, "2Ki": 2048, "64MiB": 64 << 20, "64 mib": 64 << 20,
		"1.5GB": 1_500_000_000, ".5GiB": 1 << 29, "1,024MiB": 1 << 30, "1t": 1e12, "1PiB": 1 << 50, "1EiB": 1 << 60,
		"9EiB": math.MaxInt64, "1.9": 1,
	} {
		size, ok := units.ParseSize(text)
		assert.True(t, ok, text)
		assert.Equal(t, want, size, text)
	}
	for _, text := range []string{"", "MiB", "-1", "1.2.3", "1e3", "1x", "1KM", "1iB", "1KiiB", "1BB", " 1", "1 K B", "inf", "1é"} {
		_, ok := units.ParseSize(text)
		assert.False(t, ok, text)
	}
}

func TestSize(t *testing.T) {
	for size, want := range map[int64]string{
		0: "0 B", 1023: "1023 B", 1024: "1.0 KiB", 1536: "1.5 KiB", 10_200: "10 KiB", 64 << 20: "64 MiB", 1 << 30: "1.0 GiB",
		math.MaxInt64: "8.0 EiB",
	} {
		assert.Equal(t, want, units.Size(size))
	}
}

func TestCount(t *testing.T) {
	for n, want := range map[int64]string{0: "0", 999: "999", 1000: "1,000", 123456: "123,456", 1234567: "1,234,567"} {
		assert.Equal(t, want, units.Count(n))
	}
}

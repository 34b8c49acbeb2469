//go:build !unix

package simd

import "testing"

// guarded returns size bytes. Only on Unix does an access beyond them fault.
func guarded(_ testing.TB, size int) []byte { return make([]byte, size) }

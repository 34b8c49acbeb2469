package source

import (
	"context"
	"io"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The writer waits for each piece to be read, so a read that held bytes back
// would never return.
func TestALongPipeGivesEveryByteAtOnce(t *testing.T) {
	for _, interruptible := range []bool{false, true} {
		r, w, err := os.Pipe()
		require.NoError(t, err)
		var file File
		require.NoError(t, file.Reset(context.Background(), r))
		if interruptible {
			file.AllowInterrupt()
		}
		source := rand.NewChaCha8([32]byte{})
		random := rand.New(source)
		for total := 0; total < 4<<20; {
			piece := make([]byte, 1+random.IntN(2<<random.IntN(21)))
			_, _ = source.Read(piece)
			go func() { _, _ = w.Write(piece) }()
			for rest := piece; len(rest) > 0; {
				got := make([]byte, 1+random.IntN(2<<random.IntN(20)))
				n, err := file.Read(got)
				require.NoError(t, err)
				require.True(t, string(got[:n]) == string(rest[:n]), "after %d bytes", total)
				rest, total = rest[n:], total+n
			}
		}

		want := io.EOF
		if interruptible {
			want = context.Canceled
			go file.Interrupt()
		} else {
			require.NoError(t, w.Close())
		}
		_, err = file.Read(make([]byte, 1))
		assert.Equal(t, want, err)
		file.Close()
		_, _ = w.Close(), r.Close()
	}
}

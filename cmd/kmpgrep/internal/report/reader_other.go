//go:build !unix

package report

import (
	"context"
	"os"
)

// awaitHangup cannot tell here. The next result shows that the reader has left.
func awaitHangup(context.Context, *os.File) bool { return false }

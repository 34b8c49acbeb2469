package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"
)

// The lists hold the first so many addresses and checksums.
const (
	listedAddresses = 100_000
	listedChecksums = 1_000_000
)

// address returns the nth of all IPv4 addresses, in a scattered order.
func address(n int) string {
	a := uint32(n+1) * 2654435761 // odd, so no two are alike
	return fmt.Sprintf("%d.%d.%d.%d", a>>24, a>>16&255, a>>8&255, a&255)
}

func checksum(n int) string { return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, n))) }

func listOf(item func(int) string, count int) (list []byte) {
	for n := range count {
		list = append(append(list, item(n)...), '\n')
	}
	return list
}

// accessLog returns a made-up log of downloads. About one line in 200 has a
// listed address, and as many end in a listed checksum.
func accessLog(random *rand.Rand, lines int) (log []byte) {
	draw := func(listed int) int {
		if random.IntN(200) == 0 {
			return random.IntN(listed)
		}
		return listed + random.IntN(2*listed)
	}
	clients := []string{"curl/8.5.0", "Wget/1.21.3", "Go-http-client/2.0", "Mozilla/5.0 (Windows NT 10.0; Win64; x64)"}
	failures := []int{302, 403, 404, 503}
	now := time.Date(2024, time.March, 1, 0, 0, 0, 0, time.UTC)
	for range lines {
		now = now.Add(time.Duration(random.IntN(100)) * time.Millisecond)
		status := 200
		if random.IntN(10) == 0 {
			status = failures[random.IntN(len(failures))]
		}
		log = fmt.Appendf(log, "%s - - [%s] \"GET /files/%s.tar HTTP/1.1\" %d %d %q %s\n",
			address(draw(listedAddresses)), now.Format("02/Jan/2006:15:04:05 -0700"), appendRandom(nil, random, letters, 8),
			status, 1000+random.IntN(1<<20), clients[random.IntN(len(clients))], checksum(draw(listedChecksums)))
	}
	return log
}

// makeRotatedLogs makes 400 gzipped logs.
func makeRotatedLogs(_ context.Context, path string) error {
	const servers, generations, lines = 16, 25, 2000
	random := seeded()
	for server := range servers {
		dir := filepath.Join(path, fmt.Sprint("web", server))
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return err
		}
		for generation := range generations {
			name := filepath.Join(dir, fmt.Sprintf("access.log.%d.gz", generation+1))
			if err := os.WriteFile(name, compress(accessLog(random, lines)), 0o666); err != nil {
				return err
			}
		}
	}
	return nil
}

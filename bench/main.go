// Bench races kmpgrep against the other search tools that are installed,
// checks that their answers agree, and prints a Markdown table.
//
// Usage:
//
//	go run ./bench [flags] [RACE...]
//
// A RACE is a prefix of the races' names; without one, all of them run. The
// inputs are made from Debian's data packages on first use, which needs apt-get
// and dpkg-deb but not root, and about 4 GB of disk.
//
// Where there is micromamba, the newest ripgrep, ugrep, GNU grep and igzip are
// installed beside the inputs, from conda-forge. Otherwise they are taken from
// PATH, as are seqkit, bgzip, cutadapt, edlib and mawk. Hyperscan takes part if
// cc can link with it. Memory is measured with GNU time.
//
// With -scale, bench instead shows how kmpgrep's time and memory grow with its
// input and its patterns. That needs no download.
//
// The exit status is 1 if a command failed or an answer was wrong.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/kmpgrep/kmpgrep/internal/units"
)

var (
	binaryFlag  = flag.String("binary", "", "measure this `file` instead of building kmpgrep")
	chartFlag   = flag.String("chart", "", "also draw the races in this SVG `file`")
	dataFlag    = flag.String("data", "", "keep the inputs in this `directory` instead of the user's cache")
	drainFlag   = flag.Bool("drain", false, "only read the named files or standard input: the table's bare read")
	prepareFlag = flag.Bool("prepare", false, "only make the races' inputs and install the peers")
	runsFlag    = flag.Int("runs", 7, "take the best of up to `n` runs")
	scaleFlag   = flag.Bool("scale", false, "show how time and memory grow, instead of racing")
	sizeFlag    = flag.String("size", "100MB", "the smaller input `size` of -scale")
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	flag.Usage = usage
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func usage() {
	fmt.Fprintln(os.Stderr, "usage: go run ./bench [flags] [RACE...]")
	flag.PrintDefaults()
	fmt.Fprintln(os.Stderr, "A RACE is a prefix of one or more of:")
	for _, r := range races {
		fmt.Fprintln(os.Stderr, " ", r.name)
	}
}

func run(args []string) error {
	if *drainFlag {
		return drain(args)
	}
	if *runsFlag < 1 {
		return errors.New("-runs must be at least 1")
	}
	if *scaleFlag && (len(args) > 0 || *chartFlag != "" || *prepareFlag) {
		return errors.New("-scale takes no races, -chart or -prepare")
	}
	size, ok := units.ParseSize(*sizeFlag)
	if !ok || size == 0 || size > 1e12 {
		return fmt.Errorf("-size %s: want a size such as 100MB, up to 1TB", *sizeFlag)
	}
	chosen, err := selectRaces(args)
	if err != nil {
		return err
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if *prepareFlag {
		_, err := prepare(ctx, chosen)
		return err
	}
	scratch, err := os.MkdirTemp("", "kmpgrep-bench-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	m, err := newMeter(ctx, scratch, *runsFlag)
	if err != nil {
		return err
	}
	kmpgrep, err := findKmpgrep(ctx, *binaryFlag, m.scratch)
	if err != nil {
		return err
	}
	if *scaleFlag {
		return reportScale(ctx, m, kmpgrep, size)
	}
	return reportRaces(ctx, m, kmpgrep, chosen)
}

// prepare sees to what the races need, and returns where it is.
func prepare(ctx context.Context, chosen []race) (corpus, error) {
	data, err := dataDirectory(*dataFlag)
	if err != nil {
		return "", err
	}
	for _, r := range chosen {
		for _, name := range r.files() {
			if err := data.ensure(ctx, name); err != nil {
				return "", err
			}
		}
	}
	if err := installPeers(ctx, data); err != nil {
		log.Printf("using the peers in PATH: %v", err)
	}
	return data, nil
}

func reportRaces(ctx context.Context, m *meter, kmpgrep program, chosen []race) error {
	data, err := prepare(ctx, chosen)
	if err != nil {
		return err
	}
	t := track{meter: m, data: data, kmpgrep: kmpgrep, peers: findPeers(ctx, data, m.scratch)}
	var results []result
	for _, r := range chosen {
		log.Print(r.name)
		res, err := t.run(ctx, r)
		if ctx.Err() != nil {
			return errors.New("interrupted")
		}
		if err != nil {
			log.Printf("%s: %v", r.name, err)
			continue
		}
		results = append(results, res)
	}

	fmt.Println(describeMachine(ctx, kmpgrep, t.peers))
	fmt.Print(raceReport(results, m.runs))
	if *chartFlag != "" {
		if err := os.WriteFile(*chartFlag, []byte(chart(results)), 0o666); err != nil {
			return err
		}
	}
	failed := len(chosen) - len(results)
	for _, res := range results {
		if len(res.faults) > 0 {
			failed++
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d races had a failed command or answers that differ", failed, len(chosen))
	}
	return nil
}

func dataDirectory(dir string) (corpus, error) {
	if dir == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return "", fmt.Errorf("%w; name a directory with -data", err)
		}
		dir = filepath.Join(cache, "kmpgrep", "bench")
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	return corpus(dir), os.MkdirAll(dir, 0o777)
}

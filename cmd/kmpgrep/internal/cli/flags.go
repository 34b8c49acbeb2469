package cli

import (
	"slices"
	"strings"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/task"
	"github.com/kmpgrep/kmpgrep/stream"
)

const (
	// maxAround bounds the history that is kept behind the read position.
	maxAround = 1 << 20
	// The most mismatches and edits that the automaton package takes.
	maxMismatches, maxEdits = 16, 64
	// maxPositions is the length of the longest pattern.
	maxPositions = 16 << 20
	// maxThreads bounds the blocks in flight, and so the memory.
	maxThreads = 256
	// maxCount stands for any larger count, as in grep. No input has so many
	// lines, and adding a line number to it cannot overflow.
	maxCount = 1 << 62
)

// A flag is one option.
type flag struct {
	spellings string // parted by spaces, short ones first
	value     value
	summary   string // for the help and the completions
	detail    string // what the man page adds, in whole sentences
}

// names returns every spelling of f, dashes included.
func (f *flag) names() []string { return strings.Fields(f.spellings) }

// name returns the first spelling of f, by which the rules know it.
func (f *flag) name() string {
	name, _, _ := strings.Cut(f.spellings, " ")
	return name
}

// A group is the flags under one heading. Without a title they are parsed but
// not listed.
type group struct {
	title string
	flags []flag
}

// flagTable returns every option. Each stores its value in o, or in l if its
// effect depends on others. The rules in rules.go say which go together.
func flagTable(o *Options, l *loose) []group {
	return []group{
		{"Patterns", []flag{
			{"-e --regexp", source("PATTERN", &o.Patterns, false), "search for PATTERN, literally; may repeat",
				"A pattern may hold a newline. An empty one, or one of only wildcards, is an error."},
			{"-f --file", source(fileArgument, &o.Patterns, true), "read patterns from FILE: lines, FASTA or a sheet",
				"May repeat. FASTA headers name their patterns. For sequences, a table saved as CSV or TSV gives its primers and their names. " +
					"Blank lines are skipped, and an empty list matches nothing. " +
					"The file may be compressed, may be UTF-16, and may end its lines in LF, CRLF or CR."},
			{"-i --ignore-case", on(&o.Search.IgnoreCase), "ignore case, in any script",
				"This is Unicode simple case folding, among letters of equal UTF-8 length."},
			{"-W --wildcard", character(&o.Search.Wildcard), "let CHAR in a pattern stand for any character",
				"That includes a newline. It is one byte in raw input, and one position in a sequence."},
			{"--hex", on(&o.Report.Hex), "read patterns as hex bytes, ?? for any byte",
				"Spaces, colons, commas, 0x and \\x may part the bytes. Implies --input raw, and matches print as hex."},
			{"-w --word-regexp", on(&l.wholeWord), "match only whole words",
				"No letter, digit or underscore may touch the match."},
			{"-x --line-regexp", on(&l.wholeLine), "match only whole lines",
				"A CR before the LF, and a leading byte order mark, are no part of the line."},
			{"--no-overlap", assign(&o.Scan.Overlap, stream.KeepApart), "keep leftmost-longest matches, as grep -o does", ""},
			{"--intersecting", assign(&o.Scan.Overlap, stream.KeepIntersecting), "keep only matches that overlap another", ""},
		}},
		{"Near matches", []flag{
			{"-k --mismatches", number(&o.Search.Mismatches, 0, maxMismatches, ""), "allow up to N substitutions",
				"N is at most 16, and less than the number of positions that are not wildcards. In text a position is a character."},
			{"--edits", number(&o.Search.Edits, 0, maxEdits, ""), "allow insertions and deletions too, N in all",
				"N is at most 64, and a pattern has up to 1,024 positions. " +
					"A stretch within N edits is reported unless a better one has the same start or the same end."},
		}},
		{"Input", []flag{
			{"--input", oneOf("KIND", &o.Input.Format, stream.Auto, "auto", "text", "raw", "fasta", "fastq"), "read the input as KIND",
				"The default, auto, tells FASTA and FASTQ from text by the first 64 KiB. " +
					"Raw input is neither decompressed nor decoded, and there -i and -w know only ASCII."},
			{"--encoding", encoding(&o.Input.Encoding), "decode text from LABEL, such as latin1",
				"Other labels are utf-8, utf-16le, utf-16be and those of single-byte code pages, such as windows-1251. " +
					"Output is UTF-8, and offsets count the input's own bytes."},
		}},
		{"Directories", []flag{
			{"-r --recursive", on(&o.Walk.Recursive), "search the files under each directory",
				"Without a FILE, that is the current one. Hidden files are searched, and no ignore file is read. " +
					"The output is that of searching them one by one, depth first and sorted by name."},
			{"-R --dereference-recursive", on(&o.Walk.Links), "the same, and follow symbolic links", ""},
			{"--include", texts("GLOB", &l.include), "search only files whose base name matches GLOB", "May repeat."},
			{"--exclude", texts("GLOB", &l.exclude), "pass over files whose base name matches GLOB", "May repeat, and wins over --include."},
			{"--exclude-dir", texts("GLOB", &l.excludeDir), "pass over such directories", "May repeat."},
			{"-I", on(&o.Select.SkipBinary), "pass over binary files",
				"Those are the regular files with a NUL in their first 64 KiB, after decompression and decoding."},
		}},
		{"Sequences (FASTA and FASTQ)", []flag{
			{"--strand", oneOf("STRAND", &o.Search.Strand, automaton.Forward, "forward", "reverse", "both"), "search this strand",
				"The default is forward. Reverse hits have forward coordinates, and a palindrome is a hit on each strand."},
			{"--iupac", on(&o.Search.IUPAC), "read R Y S W K M B D H V N as ambiguity codes",
				"Such a code in the input then matches only a wildcard. Without this option N is just the letter N."},
			{"--exact-start", number(&o.Search.ExactStart, 0, maxPositions, ""), "allow no difference in the first N positions",
				"That is for a guide whose PAM comes first. An insertion beside them is allowed."},
			{"--exact-end", number(&o.Search.ExactEnd, 0, maxPositions, ""), "allow no difference in the last N positions",
				"That is for a guide's PAM or a primer's 3' end. An insertion beside them is allowed."},
			{"--circular", on(&o.Scan.Circular), "let a match run over the end into the start",
				"Its end is then greater than the length of the record. No match is longer than its record."},
			{"--records", noted(), "print the records that hold a match",
				"They are copied byte for byte. With -v, those that hold none. With --count-by-pattern, how many hold each pattern."},
			{"--in", oneOf("FIELD", &o.Scan.In, stream.InSequence, "sequence", "name", "header"), "select records by this part of them",
				"The default is sequence. The others imply --records, and their patterns are text. A name must match whole, " +
					"with or without a last /1 or /2; in a list it is a line's first word, less a leading @ or >."},
			{"--paired", noted(), "select pairs of reads by a match in either",
				"Implies --records. The FILEs are taken two at a time, or a single one is interleaved. " +
					"The names of mates must agree, less a last /1, /2, .1 or .2."},
		}},
		{"Output", []flag{
			{"--format", oneOf("FORMAT", &o.Report.Format, report.Text, "text", "offsets", "json", "bed"), "print rows as FORMAT",
				"The default is bed for sequences without --around, else text. See ROWS."},
			{"--output", texts(fileArgument, &o.Outputs), "write to FILE; compressed if it is .gz or .zst",
				"With --paired it may come twice, for first and second mates. A FILE that is an input is refused before it is touched."},
			{"--around", number(&o.Scan.Flank, 0, maxAround, " (1 MiB)"), "show N bytes or bases on each side of a match",
				"They are cut to whole characters, and stop at the ends of a record."},
			{"-n --line-number", on(&o.Report.LineNumbers), "print line numbers, from 1", ""},
			{"-c --count", noted(), "count matches (or selected lines or records)",
				"There is one count for each file."},
			{"--count-by-pattern", noted(), "count the matches of each pattern",
				"A row is a name, a tab and the count over all files, zeros too."},
			{"-m --max-count", number(&o.Select.MaxCount, -1, maxCount, ""), "stop reading a file after N of what -c counts", "With -1 there is no limit."},
			{"-q --quiet --silent", noted(), "print nothing, and stop at the first match", ""},
			{"-l --files-with-matches", assign(&l.listing, ListMatching), "print only the names of files with a match", ""},
			{"-L --files-without-match", assign(&l.listing, ListOthers), "print only the names of files without one", ""},
			{"-H --with-filename", assign(&l.names, report.Always), "print the file name, even for one file",
				"In bed it is a seventh column."},
			{"-h --no-filename", assign(&l.names, report.Never), "leave out the file name", ""},
			{"-Z --null", on(&o.Report.Null), "end a file name with a NUL, for xargs -0", ""},
			{"-s --no-messages", on(&o.Select.NoMessages), "say nothing of missing or unreadable files", ""},
			{"--color --colour", when(&o.Report.Color, report.Auto), "highlight matches",
				"The default is auto: on a terminal, unless NO_COLOR is set. The value may also be the next argument."},
		}},
		{"Lines", []flag{
			{"--lines", noted(), "print whole lines, as grep does",
				"A match must then lie within one line."},
			{"-v --invert-match", on(&o.Scan.Invert), "print the lines (or records) without a match",
				"Implies --lines, unless --records is given."},
			{"-A --after-context", number(&o.Scan.After, 0, maxCount, ""), "print N more lines after each selected line", "Implies --lines."},
			{"-B --before-context", number(&o.Scan.Before, 0, maxCount, ""), "print N more lines before each selected line", "Implies --lines."},
			{"-C --context", number(&l.context, 0, maxCount, ""), "print N more lines on both sides (-3 is -C 3)", "Implies --lines. A side that -A or -B sets keeps that number."},
			{"-o --only-matching", noted(), "with --lines, print only the matches in them",
				"Without --lines it does nothing, as a row shows only its match anyway."},
			{"-b --byte-offset", on(&o.Report.ByteOffsets), "print the offset of each line",
				"A row for a match always has its offset."},
		}},
		{"Running", []flag{
			{"--follow", follow(&o.Follow), "keep reading files as they grow and rotate",
				"They are read from their start, or with new from their present end. With -r, new files are taken up. A file may be renamed and made again, " +
					"be truncated, or not be there yet. Offsets start again with each new file."},
			{"--state", path(&o.State), "go on from where the last run with FILE ended",
				"FILE remembers how far each input has been searched, and knows a log by its content, through rotation and compression. " +
					"With --follow=new, only a first run skips what is there."},
			{"--timeout", duration(&o.Timeout), "stop reading after DURATION, such as 30s or 5m",
				"The exit status says whether anything matched."},
			{"-j --threads", number(&o.Scan.Threads, 1, maxThreads, ""), "search N parts at once",
				"The default uses threads only where they pay, four at most."},
			{"--shard", fraction(&o.Scan.Shard, &o.Scan.Shards), "search only part I of K equal parts of a file",
				"The file must be uncompressed, or FASTA or FASTQ in BGZF. The K outputs in order are exactly the whole output: " +
					"a match, line or record belongs to the part in which it starts."},
			{"--max-memory", size(&o.MaxMemory), "keep within SIZE; the default is 1GiB",
				"In a container with a lower limit, that is the default. A set that cannot fit is refused before the search. " +
					"SIZE covers tables, threads and the windows of decompressors together."},
			{"--algorithm", oneOf("NAME", &o.Search.Algorithm, automaton.Auto, "auto", "kmp", "boyer-moore", "aho-corasick"), "search by this algorithm",
				"A named one runs as in the textbook, without the vector skip. Both kmp and boyer-moore take one exact pattern."},
			{"--progress", when(&o.Progress, report.Always), "show how far the search has come",
				"The default is auto: on a terminal, in the foreground, if standard output is no pipe, and once 16 MiB have been read."},
			{"--stats", on(&o.Stats), "print sizes, counts and speed on standard error", ""},
			{"--trace", on(&o.Trace), "explain every step on standard error", ""},
			{"--dot", on(&o.Dot), "print the automaton for Graphviz and exit", ""},
		}},
		{"Classical problems", []flag{
			{"--task", oneOf("TASK", &o.Task, task.Find, "find", "rotation", "set", "wildcard"), "solve the problem that the input states", "See TASKS."},
			{"--rotation", on(&o.Rotation), "tell whether FILE_A is a cyclic shift of FILE_B",
				"Each is plain text less its final line end, or one FASTA record. " +
					"Prints the first index in FILE_A at which FILE_B starts, or -1 with exit status 1."},
		}},
		{"Accepted from grep, and always so", []flag{
			{"-F --fixed-strings", noted(), "patterns are literal", ""},
			{"-a --text", noted(), "binary input is searched", ""},
			{"--line-buffered", noted(), "output is flushed before waiting for input", ""},
		}},
		{"About kmpgrep", []flag{
			{"--help", assign(&o.Topic, TopicHelp), "print a summary of the options", ""},
			{"-V --version", assign(&o.Topic, TopicVersion), "print the version", ""},
			{"--generate", oneOf("WHAT", &o.Topic, TopicMan, "man", "bash", "zsh", "fish"), "print the man page or a completion script", ""},
		}},
		{"", refusals()},
	}
}

// listedGroups returns the groups that the help, the man page and the
// completions show.
func listedGroups() []group {
	return slices.DeleteFunc(flagTable(new(Options), new(loose)), func(g group) bool { return g.title == "" })
}

package cli

// refusals are the options of GNU grep that kmpgrep lacks, each with what to do
// instead. They are parsed but not listed.
func refusals() []flag {
	const literal = "patterns are literal text: give each alternative with -e, or use --wildcard"
	return []flag{
		refused("-E --extended-regexp", literal),
		refused("-G --basic-regexp", literal),
		refused("-P --perl-regexp", literal),
		refused("-y", "write -i"),
		refused("--no-ignore-case", "case counts by default: leave out -i"),
		refused("-z --null-data", `lines end in a newline: pipe the input through tr '\0' '\n', or leave out --lines`),
		refused("-T --initial-tab", "fields are not aligned: use --format json, or pipe the output through column -t -s:"),
		refused("-U --binary", "bytes are never changed but to decode them: leave it out, or use --input raw"),
		refused("-u --unix-byte-offsets", "offsets always count the input's own bytes: leave it out"),
		refused("--binary-files", "binary files are searched as text: leave it out, or use -I to pass over them"),
		refused("-d --directories", "use -r to search directories, or -s to pass over them in silence"),
		refused("-D --devices", "devices and FIFOs are read if they are named, and passed over by -r: leave it out"),
		refused("--exclude-from", "give each glob with --exclude"),
		refused("--label", "standard input has a fixed name: leave out -H, or put the name in with sed"),
		refused("--group-separator", "groups are always parted by --: change that with sed 's/^--$/TEXT/'"),
		refused("--no-group-separator", "groups are always parted by --: drop that with kmpgrep -vx -e --"),
	}
}

package patterns

// A Source is one pattern, or the name of a file of them.
type Source struct {
	Value  string
	IsFile bool
}

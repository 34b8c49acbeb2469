package automaton

// historyStep is the least input that a history takes between two slides.
const historyStep = 16 << 10

// A history holds the latest input, for the engines that look at a whole
// alignment at once.
type history struct {
	text  []byte
	start int64 // the offset of text[0]
	size  int   // the most that text holds; its capacity may be more
}

// historySize leaves room for as much new input as a slide may move, so that
// sliding costs O(1) for each byte.
func historySize(span int) int { return 2*span + historyStep }

func newHistory(span, padding int) history {
	size := historySize(span)
	return history{text: make([]byte, 0, size+padding), size: size}
}

func (h *history) end() int64 { return h.start + int64(len(h.text)) }

// since returns the input from an offset on.
func (h *history) since(offset int64) []byte { return h.text[offset-h.start:] }

// take appends some of text, and returns how much. It may drop the input before
// offset keep, which is within a span of the end.
func (h *history) take(text []byte, keep int64) int {
	if len(h.text) == h.size {
		h.text = h.text[:copy(h.text, h.since(keep))]
		h.start = keep
	}
	n := min(len(text), h.size-len(h.text))
	h.text = append(h.text, text[:n]...)
	return n
}

func (h *history) restart(at int64) {
	h.text, h.start = h.text[:0], at
}

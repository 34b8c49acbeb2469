package stream

import "sync"

// headSize is as much as is looked at to tell what a text is.
const headSize = 64 << 10

// A head is the start of a text. One worker may add to it while another looks.
type head struct {
	mu    sync.Mutex
	text  []byte // in room, unless it is borrowed
	room  []byte
	whole bool
	fault error
}

func (h *head) reset() { h.text, h.whole, h.fault = nil, false, nil }

// add takes the next bytes and any error after them, and reports whether the
// head is whole.
func (h *head) add(text []byte, err error) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.text == nil {
		h.text = h.emptyRoom()
	}
	h.set(append(h.text, text[:min(len(text), headSize-len(h.text))]...), err)
	return h.whole
}

// borrow makes the head of a whole text, whose bytes must stay as they are until
// own or reset.
func (h *head) borrow(text []byte, err error) { h.set(text[:min(len(text), headSize)], err) }

func (h *head) own() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if len(h.text) > 0 {
		h.text = append(h.emptyRoom(), h.text...)
	}
}

func (h *head) emptyRoom() []byte {
	if h.room == nil {
		h.room = make([]byte, 0, headSize)
	}
	return h.room
}

func (h *head) set(text []byte, err error) {
	if h.text = text; len(text) < headSize && !isEnd(err) {
		h.fault = err
	}
	h.whole = len(text) == headSize || err != nil
}

func (h *head) get() (text []byte, whole bool, fault error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.text, h.whole, h.fault
}

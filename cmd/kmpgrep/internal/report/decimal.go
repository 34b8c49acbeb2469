package report

import "encoding/binary"

// appendDecimal appends n, which is not negative. It takes half the time of
// strconv.AppendInt, which would be the dearest part of a row.
func appendDecimal(buf []byte, n int64) []byte {
	const limit, zeros = 1e8, '0' * 0x0101010101010101
	if n >= limit {
		high, low := uint64(n)/limit, uint64(n)%limit
		switch { // a digit or two are not worth working out eight
		case high < 10:
			buf = append(buf, '0'+byte(high))
		case high < 100:
			buf = append(buf, '0'+byte(high/10), '0'+byte(high%10))
		default:
			buf = appendDecimal(buf, int64(high))
		}
		return binary.LittleEndian.AppendUint64(buf, eightDigits(low)|zeros)
	}
	// The CPU foresees this count, and so need not wait for the digits to go on.
	leading := 7
	for power := int64(10); power <= n; power *= 10 {
		leading--
	}
	buf = binary.LittleEndian.AppendUint64(buf, (eightDigits(uint64(n))|zeros)>>(8*leading&63))
	return buf[:len(buf)-leading]
}

// An odometer writes numbers that follow each other closely. It keeps all their
// digits but the last four.
type odometer struct {
	base   int64  // a multiple of odometerRange; 0 for none
	digits uint64 // those that are kept, the first lowest
	length int
}

const odometerRange = 10_000

// follows reports whether put can write n.
func (o *odometer) follows(n int64) bool { return o.base > 0 && uint64(n-o.base) < odometerRange }

// set makes the numbers around n follow, if they have 5 to 12 digits.
func (o *odometer) set(n int64) {
	if high := n / odometerRange; !o.follows(n) && high < 1e8 {
		var digits [8]byte
		o.base, o.length = high*odometerRange, len(appendDecimal(digits[:0], high))
		o.digits = binary.LittleEndian.Uint64(digits[:])
	}
}

// put writes n at the start of row, and returns its length.
func (o *odometer) put(row *[rowRoom]byte, n int64) int {
	low, at := uint32(n-o.base), o.length&15
	twos := low/100 | low%100<<16
	tens := twos * 103 >> 10 & 0x000f000f
	binary.LittleEndian.PutUint64(row[:], o.digits)
	binary.LittleEndian.PutUint32(row[at:], tens|(twos-10*tens)<<8|0x30303030)
	return at + 4
}

// eightDigits returns the digits of n < 1e8, one in each byte, the first lowest.
// It halves all the groups at once, dividing by a multiplication and a shift.
func eightDigits(n uint64) uint64 {
	fours := n/10000 | n%10000<<32
	high := fours * 10486 >> 20 & 0x0000007f0000007f
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f000f000f000f
	return high | (twos-10*high)<<8
}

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

// eightDigits returns the digits of n < 1e8, one in each byte, the first lowest.
// It halves all the groups at once, dividing by a multiplication and a shift.
func eightDigits(n uint64) uint64 {
	fours := n/10000 | n%10000<<32
	high := fours * 10486 >> 20 & 0x0000007f0000007f
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f000f000f000f
	return high | (twos-10*high)<<8
}

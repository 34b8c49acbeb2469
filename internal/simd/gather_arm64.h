// NEON cannot move one bit of each byte to a register. Instead each byte is cut
// down to the bit for its place among eight, and neighbours are added up.

// PLACES sets V31 to those bits, by way of a scratch register.
#define PLACES(scratch) \
	MOVD $0x8040201008040201, scratch; \
	VDUP scratch, V31.D2

// GATHER turns the 128 bytes of V0 to V7, each 0 or 0xff, into the bits of V0.
#define GATHER \
	VAND  V31.B16, V0.B16, V0.B16; \
	VAND  V31.B16, V1.B16, V1.B16; \
	VAND  V31.B16, V2.B16, V2.B16; \
	VAND  V31.B16, V3.B16, V3.B16; \
	VAND  V31.B16, V4.B16, V4.B16; \
	VAND  V31.B16, V5.B16, V5.B16; \
	VAND  V31.B16, V6.B16, V6.B16; \
	VAND  V31.B16, V7.B16, V7.B16; \
	VADDP V1.B16, V0.B16, V0.B16;  \
	VADDP V3.B16, V2.B16, V2.B16;  \
	VADDP V5.B16, V4.B16, V4.B16;  \
	VADDP V7.B16, V6.B16, V6.B16;  \
	VADDP V2.B16, V0.B16, V0.B16;  \
	VADDP V6.B16, V4.B16, V4.B16;  \
	VADDP V4.B16, V0.B16, V0.B16

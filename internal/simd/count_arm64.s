//go:build arm64 && !purego

#include "go_asm.h"
#include "textflag.h"

// EACH applies step to the eight vectors of text and their sums.
#define EACH(step) \
	step(V16, V0); \
	step(V17, V1); \
	step(V18, V2); \
	step(V19, V3); \
	step(V20, V4); \
	step(V21, V5); \
	step(V22, V6); \
	step(V23, V7)

#define CLEAR(bytes, sums) VMOVI $0, sums.B16

// An equal byte gives -1.
#define COUNT(bytes, sums) \
	VCMEQ V24.B16, bytes.B16, bytes.B16; \
	VSUB  bytes.B16, sums.B16, sums.B16

// WIDEN adds the bytes of some sums to R2.
#define WIDEN(bytes, sums) \
	VUADDLV sums.B16, V25; \
	VMOV    V25.D[0], R3;  \
	ADD     R3, R2

// func countVector(text []byte, b byte) int
TEXT ·countVector(SB), NOSPLIT, $0-40
	MOVD  text_base+0(FP), R0
	MOVD  text_len+8(FP), R1
	MOVBU b+24(FP), R2
	VDUP  R2, V24.B16
	EACH(CLEAR)

group:
	VLD1.P 64(R0), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1.P 64(R0), [V20.B16, V21.B16, V22.B16, V23.B16]
	EACH(COUNT)
	SUB    $const_Group, R1
	CBNZ   R1, group

	MOVD ZR, R2
	EACH(WIDEN)
	MOVD R2, ret+32(FP)
	RET

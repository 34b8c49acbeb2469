//go:build arm64 && !purego

#include "go_asm.h"
#include "textflag.h"

// func isASCIIVector(text []byte) bool
TEXT ·isASCIIVector(SB), NOSPLIT, $0-25
	MOVD text_base+0(FP), R0
	MOVD text_len+8(FP), R1

	// The last step comes first, as it may overlap the one before it.
	ADD  R0, R1
	SUB  $const_asciiStep, R1
	VLD1 (R1), [V0.B16, V1.B16, V2.B16, V3.B16]

step:
	VLD1.P const_asciiStep(R0), [V4.B16, V5.B16, V6.B16, V7.B16]
	VORR   V4.B16, V0.B16, V0.B16
	VORR   V5.B16, V1.B16, V1.B16
	VORR   V6.B16, V2.B16, V2.B16
	VORR   V7.B16, V3.B16, V3.B16
	CMP    R1, R0
	BLO    step

	VORR V1.B16, V0.B16, V0.B16
	VORR V3.B16, V2.B16, V2.B16
	VORR V2.B16, V0.B16, V0.B16
	VMOV V0.D[0], R2
	VMOV V0.D[1], R3
	ORR  R3, R2
	TST  $0x8080808080808080, R2
	CSET EQ, R2
	MOVB R2, ret+24(FP)
	RET

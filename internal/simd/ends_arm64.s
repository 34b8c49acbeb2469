//go:build arm64 && !purego

#include "go_asm.h"
#include "textflag.h"
#include "gather_arm64.h"

// 0xff for each line end, and 0 where no data is given. VTBL maps a byte past
// the table to 0.
DATA lineEnds<>+0x0a(SB)/1, $0xff
DATA lineEnds<>+0x0d(SB)/1, $0xff
GLOBL lineEnds<>(SB), RODATA|NOPTR, $16

// TAKE moves the lowest bit of R4 to memory as an index. With no bit left, it
// writes a value that is not counted.
#define TAKE \
	RBIT   R4, R6;     \
	CLZ    R6, R6;     \
	ADD    R5, R6;     \
	MOVW.P R6, 4(R7);  \
	SUB    $1, R4, R6; \
	AND    R6, R4

// func lineEndsVector(ends []int32, text []byte) (n, read int)
//
// A step writes two indexes whether or not it has so many, as a branch on
// their number would often be mispredicted.
//
//	R5	the index of the step's first byte
//	R1	where its first line end goes
//	R2, R3	the last values of R5 and R1 that leave room for a step
TEXT ·lineEndsVector(SB), NOSPLIT, $0-64
	MOVD ends_base+0(FP), R1
	MOVD ends_len+8(FP), R3
	MOVD text_base+24(FP), R0
	MOVD text_len+32(FP), R2
	SUB  $const_endsStep, R2
	SUB  $const_endsStep, R3
	ADD  R3<<2, R1, R3
	MOVD ZR, R5
	MOVD $lineEnds<>(SB), R6
	VLD1 (R6), [V28.B16]
	PLACES(R6)

step:
	VLD1.P 64(R0), [V0.B16, V1.B16, V2.B16, V3.B16]
	VTBL   V0.B16, [V28.B16], V0.B16
	VTBL   V1.B16, [V28.B16], V1.B16
	VTBL   V2.B16, [V28.B16], V2.B16
	VTBL   V3.B16, [V28.B16], V3.B16

	// The half of GATHER that serves 64 bytes.
	VAND    V31.B16, V0.B16, V0.B16
	VAND    V31.B16, V1.B16, V1.B16
	VAND    V31.B16, V2.B16, V2.B16
	VAND    V31.B16, V3.B16, V3.B16
	VADDP   V1.B16, V0.B16, V0.B16
	VADDP   V3.B16, V2.B16, V2.B16
	VADDP   V2.B16, V0.B16, V0.B16
	VADDP   V0.B16, V0.B16, V0.B16
	VMOV    V0.D[0], R4
	VCNT    V0.B8, V0.B8
	VUADDLV V0.B8, V0
	VMOV    V0.H[0], R6
	MOVD    R1, R7
	ADD     R6<<2, R1

two:
	TAKE
	TAKE
	CBNZ R4, two

	ADD $64, R5
	CMP R2, R5
	BHI done
	CMP R3, R1
	BLS step

done:
	MOVD ends_base+0(FP), R3
	SUB  R3, R1
	LSR  $2, R1
	MOVD R1, n+48(FP)
	MOVD R5, read+56(FP)
	RET

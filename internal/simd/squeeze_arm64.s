//go:build arm64 && !purego

#include "go_asm.h"
#include "textflag.h"
#include "gather_arm64.h"

// The tables hold 0xff for each byte of a class, and are 0 where no data is
// given. VTBL maps a byte past its table to 0.
DATA lineEnds<>+0x0a(SB)/1, $0xff
DATA lineEnds<>+0x0d(SB)/1, $0xff
GLOBL lineEnds<>(SB), RODATA|NOPTR, $16

// The bytes that are not copied: up to the blank, then '!', '#', '+', ';' and '>'.
DATA special<>+0x00(SB)/8, $-1
DATA special<>+0x08(SB)/8, $-1
DATA special<>+0x10(SB)/8, $-1
DATA special<>+0x18(SB)/8, $-1
DATA special<>+0x20(SB)/1, $0xff
DATA special<>+0x21(SB)/1, $0xff
DATA special<>+0x23(SB)/1, $0xff
DATA special<>+0x2b(SB)/1, $0xff
DATA special<>+0x3b(SB)/1, $0xff
DATA special<>+0x3e(SB)/1, $0xff
GLOBL special<>(SB), RODATA|NOPTR, $64

#define BLOCK [V16.B16, V17.B16, V18.B16, V19.B16]
#define SPECIAL [V24.B16, V25.B16, V26.B16, V27.B16]

#define CLASSIFY(bytes, ends, special) \
	VTBL bytes, [V28.B16], ends; \
	VTBL bytes, SPECIAL, special

#define TRAILING_ZEROS(from, to) \
	RBIT from, to; \
	CLZ  to, to

// func squeezeVector(dst, src []byte) (written, read int)
//
// Each step copies a block of 64 bytes, then copies what follows each run of
// line ends over that run. So no block's address waits for the block before it.
//
//	R0	the block
//	R1	where its first byte goes, less the line ends removed from it
//	R2, R3	the last values of R0 and R1 that leave room for a step
//	R4	a bit for each line end that is still to be removed
//	R5	a bit for each byte to stop at
TEXT ·squeezeVector(SB), NOSPLIT, $0-64
	MOVD src_base+24(FP), R0
	MOVD dst_base+0(FP), R1
	MOVD src_len+32(FP), R2
	MOVD dst_len+8(FP), R3
	ADD  R0, R2
	ADD  R1, R3
	SUB  $const_squeezeRoom, R2
	SUB  $const_squeezeRoom, R3
	MOVD $special<>(SB), R6
	VLD1 (R6), SPECIAL
	MOVD $lineEnds<>(SB), R6
	VLD1 (R6), [V28.B16]
	PLACES(R6)

block:
	VLD1 (R0), BLOCK
	VST1 BLOCK, (R1)
	CLASSIFY(V16.B16, V0.B16, V4.B16)
	CLASSIFY(V17.B16, V1.B16, V5.B16)
	CLASSIFY(V18.B16, V2.B16, V6.B16)
	CLASSIFY(V19.B16, V3.B16, V7.B16)
	GATHER
	VMOV V0.D[0], R4
	VMOV V0.D[1], R5
	EOR  R4, R5
	SUB  $1, R5, R6
	AND  R6, R4     // line ends past a stop stay unread

run:
	// Adding its lowest bit clears the first run, and carries to its end. With
	// no run, both counts are 64 and the copy lands past the block.
	NEG  R4, R6
	AND  R4, R6
	ADD  R4, R6
	TRAILING_ZEROS(R4, R7)
	TRAILING_ZEROS(R6, R8)
	ADD  R7, R1, R9
	ADD  R8, R0, R10
	VLD1 (R10), BLOCK
	VST1 BLOCK, (R9)
	SUB  R8, R9, R1
	AND  R6, R4
	CBNZ R4, run

	CBNZ R5, stop
	ADD  $64, R0
	ADD  $64, R1
	CMP  R2, R0
	BHI  done
	CMP  R3, R1
	BLS  block
	B    done

stop:
	TRAILING_ZEROS(R5, R5)
	ADD R5, R0
	ADD R5, R1

done:
	MOVD dst_base+0(FP), R2
	MOVD src_base+24(FP), R3
	SUB  R2, R1
	SUB  R3, R0
	MOVD R1, written+48(FP)
	MOVD R0, read+56(FP)
	RET

//go:build arm64 && !purego

#include "go_asm.h"
#include "textflag.h"

// A vector of Bits takes two registers, a half of the lanes in each.

// CLASSIFY looks up the classes of 16 bytes at R5, and moves it to the next lane.
#define CLASSIFY(v) \
	VLD1  (R5), [v];                 \
	ADD   R3, R5;                    \
	VUSHR $4, v, V8.B16;             \
	VAND  V27.B16, v, v;             \
	VTBL  v, [V30.B16], v;           \
	VTBL  V8.B16, [V31.B16], V8.B16; \
	VAND  V8.B16, v, v

// SWAP trades the bits of b under the low mask for those of a under the high
// one. Three rounds of it transpose the eight bits of a byte of eight vectors.
#define SWAP(n, low, high, a, b) \
	VUSHR $n, a, V8.B16;  \
	VSHL  $n, b, V9.B16;  \
	VBIT  low, V8.B16, b; \
	VBIT  high, V9.B16, a

#define SWAP4(a, b) SWAP(4, V27.B16, V26.B16, a, b)
#define SWAP2(a, b) SWAP(2, V25.B16, V24.B16, a, b)
#define SWAP1(a, b) SWAP(1, V23.B16, V22.B16, a, b)

// STORE_FOUR does the last two rounds for four planes, and moves R5 past them.
#define STORE_FOUR(a, b, c, d) \
	SWAP2(a, c);    \
	SWAP2(b, d);    \
	SWAP1(a, b);    \
	SWAP1(c, d);    \
	VST1 [a], (R5); \
	ADD  R1, R5;    \
	VST1 [b], (R5); \
	ADD  R1, R5;    \
	VST1 [c], (R5); \
	ADD  R1, R5;    \
	VST1 [d], (R5); \
	ADD  R1, R5

// func classifyVector(planes *Bits, columns int, text *byte, stride int, classes *Classes, count int)
//
//	R0, R1	the planes, and the bytes of one
//	R2, R3	the text of eight lanes, and the bytes from a lane to the next
//	R4	the count
//	R6	the group of eight lanes
//	R7, R8	their place and their text in the tile in hand
//	R9	the columns that are left
TEXT ·classifyVector(SB), NOSPLIT, $0-48
	MOVD  planes+0(FP), R0
	MOVD  columns+8(FP), R1
	LSL   $5, R1
	MOVD  text+16(FP), R2
	MOVD  stride+24(FP), R3
	MOVD  classes+32(FP), R5
	VLD1  (R5), [V30.B16, V31.B16]
	MOVD  count+40(FP), R4
	VMOVI $0x0f, V27.B16
	VMOVI $0xf0, V26.B16
	VMOVI $0x33, V25.B16
	VMOVI $0xcc, V24.B16
	VMOVI $0x55, V23.B16
	VMOVI $0xaa, V22.B16
	MOVD  $0, R6

group:
	AND  $15, R6, R5
	ADD  R5<<5, R0, R7
	AND  $16, R6, R5
	ADD  R5, R7
	MOVD R2, R8
	MOVD columns+8(FP), R9

tile:
	MOVD R8, R5
	CLASSIFY(V0.B16)
	CLASSIFY(V1.B16)
	CLASSIFY(V2.B16)
	CLASSIFY(V3.B16)
	CLASSIFY(V4.B16)
	CLASSIFY(V5.B16)
	CLASSIFY(V6.B16)
	CLASSIFY(V7.B16)
	SWAP4(V0.B16, V4.B16)
	SWAP4(V1.B16, V5.B16)
	SWAP4(V2.B16, V6.B16)
	SWAP4(V3.B16, V7.B16)
	MOVD R7, R5
	STORE_FOUR(V0.B16, V1.B16, V2.B16, V3.B16)
	CMP  $4, R4
	BLE  next
	STORE_FOUR(V4.B16, V5.B16, V6.B16, V7.B16)

next:
	ADD  $(32*const_SliceStep), R7
	ADD  $const_SliceStep, R8
	SUB  $const_SliceStep, R9
	CBNZ R9, tile

	ADD R3<<3, R2
	ADD $1, R6
	CMP $(const_Lanes/8), R6
	BNE group
	RET

// EACH_ROW applies step to the sixteen vectors of half a tile.
#define EACH_ROW(step) \
	step(0, F0);   step(1, F1);   step(2, F2);   step(3, F3);   \
	step(4, F4);   step(5, F5);   step(6, F6);   step(7, F7);   \
	step(8, F8);   step(9, F9);   step(10, F10); step(11, F11); \
	step(12, F12); step(13, F13); step(14, F14); step(15, F15)

#define LOAD_ROW(i, f) FMOVQ (32*i)(R0), f
#define STORE_ROW(i, f) FMOVQ f, (32*i)(R0)

#define ZIP(a, b, low, high) \
	VZIP1 b.B16, a.B16, low.B16; \
	VZIP2 b.B16, a.B16, high.B16

// SHUFFLE_TWICE does two perfect shuffles of the bytes of V0 to V15. Four of them
// are a transposition.
#define SHUFFLE_TWICE \
	ZIP(V0, V8, V16, V17);   ZIP(V1, V9, V18, V19);   \
	ZIP(V2, V10, V20, V21);  ZIP(V3, V11, V22, V23);  \
	ZIP(V4, V12, V24, V25);  ZIP(V5, V13, V26, V27);  \
	ZIP(V6, V14, V28, V29);  ZIP(V7, V15, V30, V31);  \
	ZIP(V16, V24, V0, V1);   ZIP(V17, V25, V2, V3);   \
	ZIP(V18, V26, V4, V5);   ZIP(V19, V27, V6, V7);   \
	ZIP(V20, V28, V8, V9);   ZIP(V21, V29, V10, V11); \
	ZIP(V22, V30, V12, V13); ZIP(V23, V31, V14, V15)

#define TRANSPOSE_HALF \
	EACH_ROW(LOAD_ROW); \
	SHUFFLE_TWICE;      \
	SHUFFLE_TWICE;      \
	EACH_ROW(STORE_ROW)

// func transposeVector(tiles []Bits)
TEXT ·transposeVector(SB), NOSPLIT, $0-24
	MOVD tiles_base+0(FP), R0
	MOVD tiles_len+8(FP), R1

tile:
	TRANSPOSE_HALF
	ADD  $16, R0
	TRANSPOSE_HALF
	ADD  $(32*const_SliceStep-16), R0
	SUB  $const_SliceStep, R1
	CBNZ R1, tile
	RET

// CELL is alignCell for half a column. It spoils eq, and puts the new notPv and
// mv in the next two. The assembler has no AND NOT, so subsets are taken away by
// exclusive or.
#define CELL(eq, ph, mh, notPv, mv, nextNotPv, nextMv) \
	VORR mv.B16, eq.B16, eq.B16;               \
	VORR mh.B16, eq.B16, eq.B16;               \
	VORR ph.B16, eq.B16, nextNotPv.B16;        \
	VEOR mh.B16, nextNotPv.B16, nextNotPv.B16; \
	VAND ph.B16, eq.B16, nextMv.B16;           \
	VAND notPv.B16, eq.B16, ph.B16;            \
	VEOR ph.B16, eq.B16, mh.B16;               \
	VEOR notPv.B16, ph.B16, ph.B16;            \
	VORR mv.B16, ph.B16, ph.B16

// EACH_HALF applies step to ph and mh of each half of four columns, last first,
// with the register that holds that half of a vector of the counter.
#define EACH_HALF(step) \
	step(V6, V14, V16); \
	step(V7, V15, V17); \
	step(V4, V12, V16); \
	step(V5, V13, V17); \
	step(V2, V10, V16); \
	step(V3, V11, V17); \
	step(V0, V8, V16);  \
	step(V1, V9, V17)

#define LEVEL(ph, mh, bit) \
	VMOVI $0, ph.B16; \
	VMOVI $0, mh.B16

#define FIRST_CARRY(ph, mh, bit) VORR mh.B16, ph.B16, ph.B16

// COUNT adds a column's carry to a bit of the counter, or takes it away where the
// last row fell.
#define COUNT(carry, mh, bit) \
	VEOR mh.B16, bit.B16, V20.B16;    \
	VEOR carry.B16, bit.B16, bit.B16; \
	VAND V20.B16, carry.B16, carry.B16

// SIGN replaces the carry into the sign by the sign that follows from it.
#define SIGN(carry, mh, bit) \
	VEOR carry.B16, bit.B16, bit.B16; \
	VMOV bit.B16, carry.B16

// ANY gathers the signs of four columns in the first.
#define ANY(a, b, c, d) \
	VORR b.B16, a.B16, a.B16; \
	VORR d.B16, c.B16, c.B16; \
	VORR c.B16, a.B16, a.B16

// func alignVector(near, planes []Bits, columns int, rows []uint8, state []Bits)
//
// V0 to V7 hold ph of four columns as the rows go by, and V8 to V15 hold mh.
//
//	R0, R1	the step's vector of near, and the steps that are left
//	R2, R3	the step's columns in the first plane, and the bytes of a plane
//	R4, R5	the state, and the counter's sign in it
//	R6, R7	the row, and the rows that are left
//	R8	the row's state
TEXT ·alignVector(SB), NOSPLIT, $0-104
	MOVD near_base+0(FP), R0
	MOVD near_len+8(FP), R1
	MOVD planes_base+24(FP), R2
	SUB  $1, R1, R9
	ADD  R9<<5, R0
	ADD  R9<<7, R2
	MOVD columns+48(FP), R3
	LSL  $5, R3
	MOVD state_base+80(FP), R4
	MOVD state_len+88(FP), R5
	SUB  $1, R5
	ADD  R5<<5, R4, R5

step:
	EACH_HALF(LEVEL)
	MOVD rows_base+56(FP), R6
	MOVD rows_len+64(FP), R7
	MOVD R4, R8

row:
	MOVBU.P 1(R6), R9
	MADD    R3, R2, R9, R9
	VLD1.P  64(R9), [V24.B16, V25.B16, V26.B16, V27.B16]
	VLD1    (R9), [V28.B16, V29.B16, V30.B16, V31.B16]
	VLD1    (R8), [V16.B16, V17.B16, V18.B16, V19.B16]
	CELL(V30, V6, V14, V16, V18, V20, V22)
	CELL(V31, V7, V15, V17, V19, V21, V23)
	CELL(V28, V4, V12, V20, V22, V16, V18)
	CELL(V29, V5, V13, V21, V23, V17, V19)
	CELL(V26, V2, V10, V16, V18, V20, V22)
	CELL(V27, V3, V11, V17, V19, V21, V23)
	CELL(V24, V0, V8, V20, V22, V16, V18)
	CELL(V25, V1, V9, V21, V23, V17, V19)
	VST1.P  [V16.B16, V17.B16, V18.B16, V19.B16], 64(R8)
	SUB     $1, R7
	CBNZ    R7, row

	EACH_HALF(FIRST_CARRY)

count:
	VLD1   (R8), [V16.B16, V17.B16]
	CMP    R8, R5
	BEQ    sign
	EACH_HALF(COUNT)
	VST1.P [V16.B16, V17.B16], 32(R8)
	B      count

sign:
	EACH_HALF(SIGN)
	VST1 [V16.B16, V17.B16], (R8)
	ANY(V0, V2, V4, V6)
	ANY(V1, V3, V5, V7)
	VST1 [V0.B16, V1.B16], (R0)
	SUB  $32, R0
	SUB  $(32*const_AlignStep), R2
	SUB  $1, R1
	CBNZ R1, step
	RET

//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// FILL sets every byte of a vector, given by both its names.
#define FILL(value, x, y) \
	MOVL         $value, AX; \
	VMOVD        AX, x;      \
	VPBROADCASTB x, y

// CLASSIFY looks up the classes of 16 bytes at AX, and of those 128 lanes on.
// It moves AX to the next lane.
#define CLASSIFY(x, y) \
	VMOVDQU     (AX), x;              \
	VINSERTI128 $1, (AX)(R9*1), y, y; \
	ADDQ        R8, AX;               \
	VPSRLW      $4, y, Y8;            \
	VPAND       Y13, y, y;            \
	VPAND       Y13, Y8, Y8;          \
	VPSHUFB     y, Y14, y;            \
	VPSHUFB     Y8, Y15, Y8;          \
	VPAND       Y8, y, y

// SWAP trades the bits of b under a mask for the bits of a that lie n higher.
// Three rounds of it transpose the eight bits of a byte of eight vectors.
#define SWAP(n, mask, a, b) \
	VPSRLW $n, a, Y8;    \
	VPXOR  b, Y8, Y8;    \
	VPAND  mask, Y8, Y8; \
	VPXOR  Y8, b, b;     \
	VPSLLW $n, Y8, Y8;   \
	VPXOR  Y8, a, a

// STORE_FOUR does the last two rounds for four planes, and moves AX past them.
#define STORE_FOUR(a, b, c, d) \
	SWAP(2, Y12, a, c);     \
	SWAP(2, Y12, b, d);     \
	SWAP(1, Y11, a, b);     \
	SWAP(1, Y11, c, d);     \
	VMOVDQU a, (AX);        \
	VMOVDQU b, (AX)(DX*1);  \
	LEAQ    (AX)(DX*2), AX; \
	VMOVDQU c, (AX);        \
	VMOVDQU d, (AX)(DX*1);  \
	LEAQ    (AX)(DX*2), AX

// func classifyVector(planes *Bits, columns int, text *byte, stride int, classes *Classes, count int)
//
//	DI, SI	the first tile's vector and the text of eight lanes
//	BX, CX	the same for the tile in hand
//	DX	the bytes of a plane
//	R8, R9	the bytes from a lane to the next, and to that in the upper half
//	R10	the count
//	R11, R12	the groups of lanes and the columns that are left
TEXT ·classifyVector(SB), NOSPLIT, $0-48
	MOVQ           planes+0(FP), DI
	MOVQ           columns+8(FP), DX
	SHLQ           $5, DX
	MOVQ           text+16(FP), SI
	MOVQ           stride+24(FP), R8
	MOVQ           R8, R9
	SHLQ           $7, R9
	MOVQ           classes+32(FP), AX
	VBROADCASTI128 Classes_Low(AX), Y14
	VBROADCASTI128 Classes_High(AX), Y15
	MOVQ           count+40(FP), R10
	FILL(0x0f, X13, Y13)
	FILL(0x33, X12, Y12)
	FILL(0x55, X11, Y11)
	MOVQ           $16, R11

group:
	MOVQ DI, BX
	MOVQ SI, CX
	MOVQ columns+8(FP), R12

tile:
	MOVQ CX, AX
	CLASSIFY(X0, Y0)
	CLASSIFY(X1, Y1)
	CLASSIFY(X2, Y2)
	CLASSIFY(X3, Y3)
	CLASSIFY(X4, Y4)
	CLASSIFY(X5, Y5)
	CLASSIFY(X6, Y6)
	CLASSIFY(X7, Y7)
	SWAP(4, Y13, Y0, Y4)
	SWAP(4, Y13, Y1, Y5)
	SWAP(4, Y13, Y2, Y6)
	SWAP(4, Y13, Y3, Y7)
	MOVQ BX, AX
	STORE_FOUR(Y0, Y1, Y2, Y3)
	CMPQ R10, $4
	JLE  next
	STORE_FOUR(Y4, Y5, Y6, Y7)

next:
	ADDQ $(32*const_SliceStep), BX
	ADDQ $const_SliceStep, CX
	SUBQ $const_SliceStep, R12
	JNZ  tile

	ADDQ $32, DI
	LEAQ (SI)(R8*8), SI
	DECQ R11
	JNZ  group
	VZEROUPPER
	RET

// PAIR interleaves the bytes of vectors i and i+1 of the tile.
#define PAIR(i, low, high) \
	VMOVDQU    (32*i)(DI), high;         \
	VPUNPCKLBW (32*i+32)(DI), high, low; \
	VPUNPCKHBW (32*i+32)(DI), high, high

// WEAVE interleaves a and b into low and b, which frees a.
#define WEAVE(lower, upper, a, b, low) \
	lower b, a, low; \
	upper b, a, b

// EIGHT transposes eight vectors from the ith on. Each of r0 to r7 gets two
// columns of them. It spoils t.
#define EIGHT(i, r0, r1, r2, r3, r4, r5, r6, r7, t) \
	PAIR(i, r0, r4);                           \
	PAIR((i+2), r2, r6);                       \
	PAIR((i+4), t, r5);                        \
	WEAVE(VPUNPCKLWD, VPUNPCKHWD, r0, r2, r1); \
	WEAVE(VPUNPCKLWD, VPUNPCKHWD, r4, r6, r0); \
	PAIR((i+6), r3, r7);                       \
	WEAVE(VPUNPCKLWD, VPUNPCKHWD, t, r3, r4);  \
	WEAVE(VPUNPCKLWD, VPUNPCKHWD, r5, r7, t);  \
	VPUNPCKHDQ t, r0, r5;                      \
	VPUNPCKLDQ t, r0, t;                       \
	VPUNPCKLDQ r4, r1, r0;                     \
	VPUNPCKHDQ r4, r1, r1;                     \
	VMOVDQA    t, r4;                          \
	WEAVE(VPUNPCKLDQ, VPUNPCKHDQ, r2, r3, t);  \
	VMOVDQA    t, r2;                          \
	WEAVE(VPUNPCKLDQ, VPUNPCKHDQ, r6, r7, t);  \
	VMOVDQA    t, r6

// COLUMNS joins the halves of columns i and i+1, and stores them.
#define COLUMNS(i, first, second) \
	VPUNPCKLQDQ second, first, Y0; \
	VMOVDQU     Y0, (32*i)(DI);    \
	VPUNPCKHQDQ second, first, Y0; \
	VMOVDQU     Y0, (32*i+32)(DI)

// func transposeVector(tiles []Bits)
//
// The registers are one short, so the first two columns wait in the tile.
TEXT ·transposeVector(SB), NOSPLIT, $0-24
	MOVQ tiles_base+0(FP), DI
	MOVQ tiles_len+8(FP), CX

tile:
	EIGHT(0, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8)
	VMOVDQU Y0, (DI)
	EIGHT(8, Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15, Y0)
	COLUMNS(2, Y1, Y9)
	COLUMNS(4, Y2, Y10)
	COLUMNS(6, Y3, Y11)
	COLUMNS(8, Y4, Y12)
	COLUMNS(10, Y5, Y13)
	COLUMNS(12, Y6, Y14)
	COLUMNS(14, Y7, Y15)
	VMOVDQU (DI), Y1
	COLUMNS(0, Y1, Y8)
	ADDQ    $(32*const_SliceStep), DI
	SUBQ    $const_SliceStep, CX
	JNZ     tile
	VZEROUPPER
	RET

// CELL is alignCell for a column. It puts the new notPv and mv in the next two.
#define CELL(column, ph, mh, notPv, mv, nextNotPv, nextMv) \
	VPOR   (32*column)(SI)(AX*1), mv, Y12; \
	VPOR   mh, Y12, Y12;                   \
	VPOR   ph, Y12, nextNotPv;             \
	VPANDN nextNotPv, mh, nextNotPv;       \
	VPAND  ph, Y12, nextMv;                \
	VPANDN Y12, notPv, mh;                 \
	VPANDN notPv, Y12, ph;                 \
	VPOR   mv, ph, ph

// COUNT adds a column's carry to the counter's bit in Y8, or takes it away where
// the last row fell.
#define COUNT(carry, mh) \
	VPXOR mh, Y8, Y9;    \
	VPXOR carry, Y8, Y8; \
	VPAND Y9, carry, carry

// func alignVector(near, planes []Bits, columns int, rows []uint8, state []Bits)
//
// Y0 to Y7 hold ph and mh of four columns, as the rows go by.
//
//	DI, CX	the step's vector of near, and the steps that are left
//	SI, DX	the step's columns in the first plane, and the bytes of a plane
//	R8, R9	the end of the rows, and minus their number
//	R10, R11	the state, and the counter's sign in it
//	BX, R12	the row, and its state
TEXT ·alignVector(SB), NOSPLIT, $0-104
	MOVQ near_len+8(FP), CX
	LEAQ -1(CX), DI
	SHLQ $5, DI
	MOVQ planes_base+24(FP), SI
	LEAQ (SI)(DI*const_AlignStep), SI
	ADDQ near_base+0(FP), DI
	MOVQ columns+48(FP), DX
	SHLQ $5, DX
	MOVQ rows_base+56(FP), R8
	MOVQ rows_len+64(FP), R9
	ADDQ R9, R8
	NEGQ R9
	MOVQ state_base+80(FP), R10
	MOVQ state_len+88(FP), R11
	SHLQ $5, R11
	LEAQ -32(R10)(R11*1), R11

step:
	VPXOR   Y0, Y0, Y0
	VPXOR   Y1, Y1, Y1
	VPXOR   Y2, Y2, Y2
	VPXOR   Y3, Y3, Y3
	VPXOR   Y4, Y4, Y4
	VPXOR   Y5, Y5, Y5
	VPXOR   Y6, Y6, Y6
	VPXOR   Y7, Y7, Y7
	MOVQ    R9, BX
	MOVQ    R10, R12
	PCALIGN $32

row:
	MOVBQZX (R8)(BX*1), AX
	IMULQ   DX, AX
	VMOVDQU (R12), Y8
	VMOVDQU 32(R12), Y9
	CELL(3, Y6, Y7, Y8, Y9, Y10, Y11)
	CELL(2, Y4, Y5, Y10, Y11, Y8, Y9)
	CELL(1, Y2, Y3, Y8, Y9, Y10, Y11)
	CELL(0, Y0, Y1, Y10, Y11, Y8, Y9)
	VMOVDQU Y8, (R12)
	VMOVDQU Y9, 32(R12)
	ADDQ    $64, R12
	INCQ    BX
	JNZ     row

	VPOR Y7, Y6, Y6
	VPOR Y5, Y4, Y4
	VPOR Y3, Y2, Y2
	VPOR Y1, Y0, Y0
	CMPQ R12, R11
	JEQ  sign

count:
	VMOVDQU (R12), Y8
	COUNT(Y6, Y7)
	COUNT(Y4, Y5)
	COUNT(Y2, Y3)
	COUNT(Y0, Y1)
	VMOVDQU Y8, (R12)
	ADDQ    $32, R12
	CMPQ    R12, R11
	JNE     count

sign:
	// A lane is near in some column if it is in the first, or changes later.
	VPXOR   (R11), Y6, Y6
	VPOR    Y4, Y6, Y9
	VPOR    Y2, Y9, Y9
	VPOR    Y0, Y9, Y9
	VMOVDQU Y9, (DI)
	VPXOR   Y4, Y6, Y6
	VPXOR   Y2, Y6, Y6
	VPXOR   Y0, Y6, Y6
	VMOVDQU Y6, (R11)
	SUBQ    $32, DI
	SUBQ    $(32*const_AlignStep), SI
	DECQ    CX
	JNZ     step
	VZEROUPPER
	RET

//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// LOAD_TABLE takes up a Hasher and a table. ANDN wants its masks inverted.
//
//	R8, R9	the bits of a gram's two words that do not count
//	R10	the multiplier
//	R11	the table
//	R12	the bits that an index does not have
#define LOAD_TABLE(hasher, table) \
	MOVQ (hasher+Hasher_first)(AX), R8;  \
	MOVQ (hasher+Hasher_second)(AX), R9; \
	NOTQ R8;                             \
	NOTQ R9;                             \
	MOVQ $const_mix, R10;                \
	MOVQ table(AX), R11;                 \
	MOVQ (table+8)(AX), R12;             \
	NEGQ R12

// SUM is Hasher.sum of the text at an index from SI, into AX. It spoils DX.
#define SUM(at) \
	ANDNQ  (SI)(at*1), R8, AX;  \
	ANDNQ  8(SI)(at*1), R9, DX; \
	RORXQ  $36, DX, DX;         \
	XORQ   DX, AX;              \
	IMULQ  R10, AX;             \
	BSWAPQ AX

// SHORT_SUM is SUM if the second word does not count.
#define SHORT_SUM(at) \
	ANDNQ  (SI)(at*1), R8, AX; \
	IMULQ  R10, AX;            \
	BSWAPQ AX

// SAMPLE shifts the starts that the gram at BX allows into R13, and steps back
// by the stride, CX.
#define SAMPLE \
	SUM(BX);                 \
	RORXQ   $24, AX, DX;     \
	ANDL    $63, DX;         \
	XORQ    AX, DX;          \
	ANDNQ   AX, R12, AX;     \
	ANDNQ   DX, R12, DX;     \
	MOVBLZX (R11)(AX*1), AX; \
	ANDB    (R11)(DX*1), AX; \
	SHLXQ   CX, R13, R13;    \
	ORQ     AX, R13;         \
	SUBQ    CX, BX

// func narrowGramsVector(starts []uint64, text []byte, grams *Grams, samples int)
TEXT ·narrowGramsVector(SB), NOSPLIT, $0-64
	MOVQ starts_base+0(FP), DI
	MOVQ starts_len+8(FP), R14
	MOVQ text_base+24(FP), SI
	MOVQ grams+48(FP), AX
	MOVQ Grams_Stride(AX), CX
	LOAD_TABLE(Grams_Hasher, Grams_Slots)

	MOVQ samples+56(FP), R15

word:
	POPCNTQ (DI), AX
	CMPQ    AX, R15
	JGT     narrow

next:
	ADDQ $8, DI
	ADDQ $64, SI
	DECQ R14
	JNZ  word
	RET

narrow:
	MOVL $63, BX

sample:
	SAMPLE
	SAMPLE
	SAMPLE
	SAMPLE
	JGE  sample
	ANDQ R13, (DI)
	JMP  next

// LIST writes the place of the first start in AX, from R13 on, and clears it.
#define LIST(slot) \
	TZCNTQ AX, DX;  \
	BLSRQ  AX, AX;  \
	ADDL   R13, DX; \
	MOVW   DX, slot

// PLACES tests the places from BX to DI, marks at R13 those that pass, and
// returns. Few pass the first of their two bits.
#define PLACES(sum, place, next, known) \
	PCALIGN $32;             \
place:                           \
	MOVWLZX (BX), CX;        \
	sum(CX);                 \
	ANDNQ   AX, R12, DX;     \
	MOVQ    (R11)(DX*8), DX; \
	SHRQ    $24, AX;         \
	BTQ     AX, DX;          \
	JCS     known;           \
next:                            \
	ADDQ    $2, BX;          \
	CMPQ    BX, DI;          \
	JB      place;           \
	RET;                     \
known:                           \
	SHRQ    $8, AX;          \
	SHRXQ   AX, DX, AX;      \
	ANDL    $1, AX;          \
	SHLXQ   CX, AX, AX;      \
	SHRL    $6, CX;          \
	ORQ     AX, (R13)(CX*8); \
	JMP     next

// func markPrefixesVector(marks, starts []uint64, text []byte, p *Prefixes)
//
// It lists the starts in its frame, and then marks those that pass. The
// frame has room for 64*MaxGramWords places, and for four that are not used.
TEXT ·markPrefixesVector(SB), 0, $8200-80
	MOVQ starts_base+24(FP), SI
	MOVQ starts_len+32(FP), CX
	MOVQ SP, DI
	XORL R13, R13

word:
	MOVQ    (SI), AX
	MOVQ    DI, BX
	POPCNTQ AX, DX
	LEAQ    (DI)(DX*2), DI

four:
	LIST(0(BX))
	LIST(2(BX))
	LIST(4(BX))
	LIST(6(BX))
	ADDQ $8, BX
	CMPQ BX, DI
	JB   four
	ADDQ $8, SI
	ADDL $64, R13
	DECQ CX
	JNZ  word

	MOVQ text_base+48(FP), SI
	MOVQ p+72(FP), AX
	LOAD_TABLE(Prefixes_Hasher, Prefixes_Words)
	MOVQ marks_base+0(FP), R13
	MOVQ SP, BX
	CMPQ BX, DI
	JEQ  done
	CMPQ R9, $-1
	JNE  long
	PLACES(SHORT_SUM, short, shortNext, shortKnown)
	PLACES(SUM, long, longNext, longKnown)

done:
	RET

// KEEP_PAIRS keeps those of the marks at DI that have another a step on, given
// in next the word after each. The step is in right, and 64 less that in left.
#define KEEP_PAIRS(marks, next, kept, right, left) \
	VMOVDQU (DI), marks;        \
	VPSRLVQ right, marks, kept; \
	VPSLLVQ left, next, next;   \
	VPOR    next, kept, kept;   \
	VPAND   marks, kept, kept;  \
	VMOVDQU kept, (DI)

// func keepPairsVector(marks []uint64, step int)
TEXT ·keepPairsVector(SB), NOSPLIT, $0-32
	MOVQ         marks_base+0(FP), DI
	MOVQ         marks_len+8(FP), CX
	MOVQ         step+24(FP), AX
	VMOVQ        AX, X4
	VPBROADCASTQ X4, Y4
	NEGQ         AX
	ADDQ         $64, AX
	VMOVQ        AX, X5
	VPBROADCASTQ X5, Y5
	JMP          next

twoGroups:
	VMOVDQU 8(DI), Y1
	KEEP_PAIRS(Y0, Y1, Y2, Y4, Y5)
	ADDQ    $32, DI
	SUBQ    $4, CX

next:
	CMPQ    CX, $4
	JGT     twoGroups
	JLT     last
	VMOVDQU 8(DI), X1
	KEEP_PAIRS(X0, X1, X2, X4, X5)
	ADDQ    $16, DI

last:
	VPCMPEQB X1, X1, X1
	VPALIGNR $8, (DI), X1, X1
	KEEP_PAIRS(X0, X1, X2, X4, X5)
	VZEROUPPER
	RET

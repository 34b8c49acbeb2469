//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// By low nibble, the greatest byte that is not copied. All lesser bytes with
// that nibble are not copied either; '>' is left out, as '.' is copied.
DATA ceilings<>+0(SB)/16, $"\x20!\x12#\x14\x15\x16\x17\x18\x19\x1a;\x1c\x1d\x1e\x1f"
GLOBL ceilings<>(SB), RODATA|NOPTR, $16

// By low nibble, the line end, or else a byte with another nibble.
DATA lineEnds<>+0(SB)/16, $"\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\n\x00\x00\r\x00\x00"
GLOBL lineEnds<>(SB), RODATA|NOPTR, $16

// BITS joins the top bits of Y2 and Y3 into a word, by way of DX.
#define BITS(word) \
	VPMOVMSKB Y2, word; \
	VPMOVMSKB Y3, DX;   \
	SHLQ      $32, DX;  \
	ORQ       DX, word

// VPSHUFB maps a byte above 0x7f to 0.
#define LINE_ENDS(bytes, result) \
	VPSHUFB  bytes, Y8, result; \
	VPCMPEQB bytes, result, result

#define NOT_COPIED(bytes, result) \
	VPSHUFB  bytes, Y9, result;  \
	VPMAXUB  bytes, result, Y4;  \
	VPCMPEQB result, Y4, result; \
	VPCMPEQB bytes, Y10, Y4;     \
	VPOR     Y4, result, result

// func squeezeVector(dst, src []byte) (written, read int)
//
// Each step copies a block of 64 bytes, then copies what follows each run of
// line ends over that run. So no block's address waits for the block before it.
//
//	SI	the block
//	DI	where its first byte goes, less the line ends removed from it
//	R8, R9	the last values of SI and DI that leave room for a step
//	AX	a bit for each line end that is still to be removed
//	BX	a bit for each byte to stop at
TEXT ·squeezeVector(SB), NOSPLIT, $0-64
	MOVQ           dst_base+0(FP), DI
	MOVQ           dst_len+8(FP), R9
	MOVQ           src_base+24(FP), SI
	MOVQ           src_len+32(FP), R8
	LEAQ           -const_squeezeRoom(SI)(R8*1), R8
	LEAQ           -const_squeezeRoom(DI)(R9*1), R9
	VBROADCASTI128 lineEnds<>(SB), Y8
	VBROADCASTI128 ceilings<>(SB), Y9
	MOVL           $'>', AX
	VMOVD          AX, X10
	VPBROADCASTB   X10, Y10
	PCALIGN        $32

block:
	VMOVDQU 0(SI), Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU Y0, 0(DI)
	VMOVDQU Y1, 32(DI)
	LINE_ENDS(Y0, Y2)
	LINE_ENDS(Y1, Y3)
	BITS(AX)

	// Mostly all the other bytes are letters, which one comparison shows.
	VPCMPGTB  Y10, Y0, Y4
	VPCMPGTB  Y10, Y1, Y5
	VPOR      Y2, Y4, Y4
	VPOR      Y3, Y5, Y5
	VPAND     Y4, Y5, Y4
	VPMOVMSKB Y4, BX
	INCL      BX
	JNZ       classify

run:
	// Adding its lowest bit clears the first run, and carries to its end. With
	// no run, both counts are 64 and the copy lands past the block.
	BLSIQ   AX, DX
	ADDQ    AX, DX
	TZCNTQ  AX, R10
	TZCNTQ  DX, R11
	VMOVDQU 0(SI)(R11*1), Y0
	VMOVDQU 32(SI)(R11*1), Y1
	VMOVDQU Y0, 0(DI)(R10*1)
	VMOVDQU Y1, 32(DI)(R10*1)
	SUBQ    R10, R11
	SUBQ    R11, DI
	ANDQ    DX, AX
	JNZ     run

	TESTQ BX, BX
	JNZ   stop
	ADDQ  $64, SI
	ADDQ  $64, DI
	CMPQ  SI, R8
	JHI   done
	CMPQ  DI, R9
	JLS   block
	JMP   done

classify:
	NOT_COPIED(Y0, Y2)
	NOT_COPIED(Y1, Y3)
	BITS(BX)
	XORQ    AX, BX
	BLSMSKQ BX, CX
	ANDQ    CX, AX // line ends past a stop stay unread
	JMP     run

stop:
	TZCNTQ BX, BX
	ADDQ   BX, SI
	ADDQ   BX, DI

done:
	SUBQ dst_base+0(FP), DI
	SUBQ src_base+24(FP), SI
	MOVQ DI, written+48(FP)
	MOVQ SI, read+56(FP)
	VZEROUPPER
	RET

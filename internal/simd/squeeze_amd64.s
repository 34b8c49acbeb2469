//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// By low nibble, the greatest byte that is not copied. All lesser bytes with
// that nibble are not copied either; '>' is left out, as '.' is copied.
DATA ceilings<>+0(SB)/16, $"\x20\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a;\x1c\x1d\x1e\x1f"
GLOBL ceilings<>(SB), RODATA|NOPTR, $16

// By low nibble, the line end, or else a byte with another nibble.
DATA lineEnds<>+0(SB)/16, $"\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\n\x00\x00\r\x00\x00"
GLOBL lineEnds<>(SB), RODATA|NOPTR, $16

// CLASSIFY sets a bit of ends for each CR or LF in bytes, and a bit of special
// for each byte that is not copied. VPSHUFB maps a byte above 0x7f to 0.
#define CLASSIFY(bytes, ends, special) \
	VPSHUFB   bytes, Y8, Y2;  \
	VPCMPEQB  bytes, Y2, Y2;  \
	VPMOVMSKB Y2, ends;       \
	VPSHUFB   bytes, Y9, Y2;  \
	VPMAXUB   bytes, Y2, Y3;  \
	VPCMPEQB  Y2, Y3, Y2;     \
	VPCMPEQB  bytes, Y10, Y3; \
	VPOR      Y2, Y3, Y2;     \
	VPMOVMSKB Y2, special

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
	CLASSIFY(Y0, AX, BX)
	CLASSIFY(Y1, CX, DX)
	SHLQ    $32, CX
	SHLQ    $32, DX
	ORQ     CX, AX
	ORQ     DX, BX
	XORQ    AX, BX
	BLSMSKQ BX, CX
	ANDQ    CX, AX // line ends past a stop stay unread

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

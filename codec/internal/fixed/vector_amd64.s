//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// VPMULDQ multiplies the low 32 bits of each lane, which is why the values must fit those.

// func dotVector(x, y *int64, n int) int64
TEXT ·dotVector(SB), NOSPLIT, $0-32
	MOVQ  x+0(FP), SI
	MOVQ  y+8(FP), DI
	MOVQ  n+16(FP), CX
	VPXOR Y0, Y0, Y0

loop:
	VMOVDQU -32(SI)(CX*8), Y1
	VMOVDQU -64(SI)(CX*8), Y2
	VPMULDQ -32(DI)(CX*8), Y1, Y1
	VPMULDQ -64(DI)(CX*8), Y2, Y2
	VPADDQ  Y2, Y1, Y1
	VPADDQ  Y1, Y0, Y0
	SUBQ    $8, CX
	JG      loop

	VEXTRACTI128 $1, Y0, X1
	VPADDQ       X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPADDQ       X1, X0, X0
	VMOVQ        X0, ret+24(FP)
	VZEROUPPER
	RET

// AVX2 has no signed shift of 64 bits. So a sum starts at Y11, which rounds it and raises it
// by the limit, and is kept from 0 to Y12 before the shift. Then Y13 lowers it again.
#define START(at, sum) \
	VPMULDQ at(BX), Y10, sum; \
	VPADDQ  Y11, sum, sum

#define TAP(at, sum) \
	VPMULDQ at(R10), Y8, Y9; \
	VPADDQ  Y9, sum, sum

#define FINISH(at, sum) \
	VPCMPGTQ  sum, Y15, Y9;      \
	VPANDN    sum, Y9, sum;      \
	VPCMPGTQ  Y12, sum, Y9;      \
	VPBLENDVB Y9, Y12, sum, sum; \
	VPSRLQ    X14, sum, sum;     \
	VPSUBQ    Y13, sum, sum;     \
	VMOVDQU   sum, at(DI)

#define EACH2(DO) DO(0, Y0); DO(32, Y1)
#define EACH4(DO) EACH2(DO); DO(64, Y2); DO(96, Y3)

#define FILTER(width, EACH, block, tap, next) \
block:                           \
	CMPQ         CX, $width;     \
	JL           next;           \
	EACH(START);                 \
	MOVQ         SI, R10;        \
	XORQ         AX, AX;         \
tap:                             \
	VPBROADCASTQ (DX)(AX*8), Y8; \
	EACH(TAP);                   \
	ADDQ         $8, R10;        \
	INCQ         AX;             \
	CMPQ         AX, R8;         \
	JL           tap;            \
	EACH(FINISH);                \
	ADDQ         $(8*width), SI; \
	ADDQ         $(8*width), BX; \
	ADDQ         $(8*width), DI; \
	SUBQ         $width, CX;     \
	JMP          block;          \
next:

// func filterVector(dst, base, x, taps *int64, n, tapCount int, weight, shift, limit int64)
TEXT ·filterVector(SB), NOSPLIT, $0-72
	MOVQ         shift+56(FP), CX
	MOVQ         limit+64(FP), AX
	VMOVQ        CX, X14
	VPBROADCASTQ weight+48(FP), Y10
	VPBROADCASTQ limit+64(FP), Y13
	VPXOR        Y15, Y15, Y15
	LEAQ         1(AX)(AX*1), AX
	SHLQ         CX, AX
	SHRQ         $1, AX
	VMOVQ        AX, X11
	VPBROADCASTQ X11, Y11
	VPADDQ       Y13, Y13, Y12
	VPSLLQ       X14, Y12, Y12

	MOVQ dst+0(FP), DI
	MOVQ base+8(FP), BX
	MOVQ x+16(FP), SI
	MOVQ taps+24(FP), DX
	MOVQ n+32(FP), CX
	MOVQ tapCount+40(FP), R8
	FILTER(16, EACH4, block16, tap16, below16)
	FILTER(8, EACH2, block8, tap8, done)
	VZEROUPPER
	RET

// PAST takes the output of so many places back from the four sums in a register.
#define PAST(back, coefficients, sums) \
	VPBROADCASTQ (-8*back)(DI), Y12;     \
	VPMULDQ      coefficients, Y12, Y12; \
	VPSUBQ       Y12, sums, sums

// NEAR takes a[k] times a recent output from a sum.
#define NEAR(k, output, sum) \
	MOVQ  (8*k)(DX), AX; \
	IMULQ output, AX;    \
	SUBQ  AX, sum

#define OUTPUT(at, sum) \
	SARQ $const_Bits, sum;     \
	MOVQ sum, at(DI);          \
	LEAQ const_Limit(sum), AX; \
	CMPQ AX, $(2*const_Limit); \
	JA   giveUp

// func recurseVector(y, x *int64, a *[16]int64, n int) bool
//
// It makes four outputs at a time. The vector unit sums what the older ones add to them. The
// last two and the four themselves would come too late that way, and stay in R8 to R13.
TEXT ·recurseVector(SB), NOSPLIT, $0-33
	MOVQ         y+0(FP), DI
	MOVQ         x+8(FP), SI
	MOVQ         a+16(FP), DX
	MOVQ         n+24(FP), CX
	MOVQ         $(1<<(const_Bits-1)), AX
	VMOVQ        AX, X13
	VPBROADCASTQ X13, Y13
	VMOVDQU      16(DX), Y0
	VMOVDQU      24(DX), Y1
	VMOVDQU      32(DX), Y2
	VMOVDQU      40(DX), Y3
	VMOVDQU      48(DX), Y4
	VMOVDQU      56(DX), Y5
	VMOVDQU      64(DX), Y6
	VMOVDQU      72(DX), Y7
	VMOVDQU      80(DX), Y8
	VMOVDQU      88(DX), Y9
	MOVQ         -16(DI), R8
	MOVQ         -8(DI), R9

block:
	VMOVDQU (SI), Y10
	VPSLLQ  $const_Bits, Y10, Y10
	VPADDQ  Y13, Y10, Y10
	PAST(12, Y9, Y10); PAST(11, Y8, Y10); PAST(10, Y7, Y10); PAST(9, Y6, Y10); PAST(8, Y5, Y10)
	PAST(7, Y4, Y10); PAST(6, Y3, Y10); PAST(5, Y2, Y10); PAST(4, Y1, Y10); PAST(3, Y0, Y10)
	VEXTRACTI128 $1, Y10, X11
	VMOVQ        X10, R10
	VPEXTRQ      $1, X10, R11
	VMOVQ        X11, R12
	VPEXTRQ      $1, X11, R13

	NEAR(1, R8, R10); NEAR(0, R9, R10)
	OUTPUT(0, R10)
	NEAR(2, R8, R11); NEAR(1, R9, R11); NEAR(0, R10, R11)
	OUTPUT(8, R11)
	NEAR(3, R8, R12); NEAR(2, R9, R12); NEAR(1, R10, R12); NEAR(0, R11, R12)
	OUTPUT(16, R12)
	NEAR(4, R8, R13); NEAR(3, R9, R13); NEAR(2, R10, R13); NEAR(1, R11, R13); NEAR(0, R12, R13)
	OUTPUT(24, R13)

	MOVQ R12, R8
	MOVQ R13, R9
	ADDQ $32, SI
	ADDQ $32, DI
	SUBQ $4, CX
	JG   block

giveUp:
	TESTQ CX, CX
	SETEQ ret+32(FP)
	VZEROUPPER
	RET

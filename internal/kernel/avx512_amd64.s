//go:build !purego

#include "textflag.h"

// COMBINE makes blocks of so many outputs while they fit.
#define COMBINE(width, EACH, block, tap, next) \
block:                             \
	CMPQ         CX, $width;       \
	JL           next;             \
	EACH(ZERO);                    \
	MOVQ         SI, R10;          \
	XORQ         AX, AX;           \
tap:                               \
	VBROADCASTSS (DX)(AX*4), Z15;  \
	EACH(ACCUMULATE);              \
	ADDQ         R9, R10;          \
	INCQ         AX;               \
	CMPQ         AX, R8;           \
	JL           tap;              \
	EACH(STORE);                   \
	ADDQ         $(4*width), SI;   \
	ADDQ         $(4*width), DI;   \
	SUBQ         $width, CX;       \
	JMP          block;            \
next:

#define ZERO(at, sum) VPXORD sum, sum, sum
#define ACCUMULATE(at, sum) VFMADD231PS at(R10), Z15, sum
#define STORE(at, sum) VMOVUPS sum, at(DI)
#define EACH1(DO) DO(0, Z0)
#define EACH2(DO) EACH1(DO); DO(64, Z1)
#define EACH5(DO) EACH2(DO); DO(128, Z2); DO(192, Z3); DO(256, Z4)
#define EACH8(DO) EACH5(DO); DO(320, Z5); DO(384, Z6); DO(448, Z7)

// func combineAVX512(dst, weights, table []float32, stride int)
TEXT ·combineAVX512(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ weights_base+24(FP), DX
	MOVQ weights_len+32(FP), R8
	MOVQ table_base+48(FP), SI
	MOVQ stride+72(FP), R9
	SHLQ $2, R9
	COMBINE(128, EACH8, block128, tap128, below128)
	COMBINE(80, EACH5, block80, tap80, below80)
	COMBINE(32, EACH2, block32, tap32, below32)
	COMBINE(16, EACH1, block16, tap16, done)
	VZEROUPPER
	RET

// func covarianceAVX512(reversed, dst *float32, n int)
//
// The row below stays in Z0 to Z4, with the zeros of Z5 after it.
TEXT ·covarianceAVX512(SB), NOSPLIT, $0-24
	MOVQ    reversed+0(FP), SI
	MOVQ    dst+8(FP), DI
	MOVQ    n+16(FP), BX
	IMUL3Q  $320, BX, AX
	ADDQ    AX, DI
	MOVQ    SI, R10
	EACH5(ZERO)
	ZERO(0, Z5)

row:
	VBROADCASTSS -4(SI)(BX*4), Z15
	SUBQ         $320, DI
	VALIGND      $1, Z0, Z1, Z0
	VALIGND      $1, Z1, Z2, Z1
	VALIGND      $1, Z2, Z3, Z2
	VALIGND      $1, Z3, Z4, Z3
	VALIGND      $1, Z4, Z5, Z4
	EACH5(ACCUMULATE)
	EACH5(STORE)
	DECQ         BX
	JG           row
	VZEROUPPER
	RET
